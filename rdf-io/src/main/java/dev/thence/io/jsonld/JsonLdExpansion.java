package dev.thence.io.jsonld;

import static java.util.Objects.requireNonNull;

import com.apicatalog.jsonld.JsonLdError;
import com.apicatalog.jsonld.JsonLdErrorCode;
import com.apicatalog.jsonld.JsonLdOptions;
import com.apicatalog.jsonld.context.ActiveContext;
import com.apicatalog.jsonld.document.JsonDocument;
import com.apicatalog.jsonld.expansion.Expansion;
import com.apicatalog.jsonld.processor.ProcessingRuntime;
import com.apicatalog.jsonld.uri.UriValidationPolicy;
import com.fasterxml.jackson.core.JsonParser;
import com.google.common.base.Ascii;
import dev.thence.InputException;
import dev.thence.io.parse.Document;
import dev.thence.term.validation.Iris;
import jakarta.json.JsonArray;
import jakarta.json.JsonArrayBuilder;
import jakarta.json.JsonObject;
import jakarta.json.JsonObjectBuilder;
import jakarta.json.JsonString;
import jakarta.json.JsonValue;
import java.io.IOException;
import java.net.URI;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Runs Titanium's context processing and expansion on one node at a time.
 *
 * <p>Titanium resolves with {@link URI}, which decodes percent signs, and gives the base itself for a reference that it
 * cannot parse. So in every string that it sees, the characters that {@link URI} would act on are masked by private
 * ones. What is expanded has to be {@linkplain #unmask unmasked}.
 */
final class JsonLdExpansion {
    private static final char MASKS = '\uF700';
    private static final char LONG_MASK = '\uF7FF';
    private static final int MAX_CONTEXTS = 16;

    private final Document document;
    private final JsonLdOptions options = new JsonLdOptions();
    private final URI location;
    private final Map<List<Object>, ActiveContext> contexts = new HashMap<>();
    private final Set<String> terms = new HashSet<>();

    private final Map<String, String> spellings = new HashMap<>();
    final ActiveContext initial;

    JsonLdExpansion(Document document) {
        this.document = document;
        this.location = URI.create(mask(document.location));
        options.setUriValidation(UriValidationPolicy.SchemeOnly);
        options.setUndefinedTermsPolicy(JsonLdOptions.ProcessingPolicy.Fail);
        options.setDocumentLoader((url, wanted) -> load(url));
        URI base = URI.create(mask(document.base));
        initial = new ActiveContext(base, base, ProcessingRuntime.of(options));
    }

    private JsonDocument load(URI masked) throws JsonLdError {
        String url = unmask(masked.toString());
        try (JsonParser in = JsonTrees.FACTORY.createParser(document.context(url))) {
            in.nextToken();
            if (!(mask(new JsonTrees().read(in), false) instanceof JsonObject context)) {
                throw new InputException("the JSON-LD context " + url + " is not a JSON object");
            }
            JsonDocument loaded = JsonDocument.of(context);
            loaded.setDocumentUrl(masked);
            return loaded;
        } catch (IOException e) {
            throw new JsonLdError(
                    JsonLdErrorCode.LOADING_DOCUMENT_FAILED,
                    new InputException("the JSON-LD context " + url + " is not valid JSON"));
        } catch (InputException e) {
            throw new JsonLdError(JsonLdErrorCode.LOADING_DOCUMENT_FAILED, e);
        }
    }

    /** The context that holds inside an object. The last few are kept, since each line of a file may name the same. */
    ActiveContext inside(ActiveContext outer, JsonObject object) throws JsonLdError {
        JsonValue local = object.get("@context");
        if (local == null) {
            return outer;
        }
        ActiveContext known = contexts.get(List.of(outer, local));
        if (known == null) {
            known = outer.newContext().create(mask(local, true), location);
            if (contexts.size() == MAX_CONTEXTS) {
                contexts.clear();
            }
            contexts.put(List.of(outer, local), known);
        }
        return known;
    }

    /** Expands a member of the top level or of a graph. */
    JsonValue expand(ActiveContext outer, JsonValue node) throws JsonLdError {
        ActiveContext context = outer;
        JsonValue rest = node;
        if (node instanceof JsonObject object && object.containsKey("@context") && outer.getPreviousContext() == null) {
            ActiveContext inner = inside(outer, object);
            // One that does not propagate has to be met where it stands.
            if (inner.getPreviousContext() == null) {
                context = inner;
                rest = JsonTrees.JSON
                        .createObjectBuilder(object)
                        .remove("@context")
                        .build();
            }
        }
        JsonValue masked = mask(rest, false);
        try {
            return Expansion.with(context, masked, null, location).compute();
        } catch (JsonLdError e) {
            if (e.getCode() != JsonLdErrorCode.UNDEFINED_TERM) {
                throw e;
            }
            document.tolerate(
                    0,
                    "undefined",
                    "the key '"
                            + unmask(
                                    String.valueOf(e.getMessage()).replaceFirst("(?s)^[^\\[]*\\[(.*)\\][^\\]]*$", "$1"))
                            + "' has no IRI in the context. JSON-LD drops it, and any others like it");
            options.setUndefinedTermsPolicy(JsonLdOptions.ProcessingPolicy.Ignore);
            return Expansion.with(context, masked, null, location).compute();
        }
    }

    private JsonValue mask(JsonValue value, boolean inContext) {
        if (value instanceof JsonObject object) {
            JsonObjectBuilder masked = JsonTrees.JSON.createObjectBuilder();
            if (object.containsKey("@context")) {
                masked.add("@context", mask(requireNonNull(object.get("@context")), true));
            }
            object.forEach((key, member) -> {
                if (inContext && !Iris.isAbsolute(key + ":")) {
                    terms.add(key);
                }
                noteSpelling(
                        key.equals("@language") && member instanceof JsonString tag
                                ? tag.getString()
                                : key.contains("-") ? key : "");
                if (inContext
                        && key.equals("@reverse")
                        && member instanceof JsonString iri
                        && iri.getString().contains(" ")) {
                    // With its space masked it would pass for an IRI.
                    masked.add(key, member);
                } else if (!key.equals("@context")) {
                    masked.add(mask(key), mask(member, inContext));
                }
            });
            return masked.build();
        }
        if (value instanceof JsonArray array) {
            JsonArrayBuilder masked = JsonTrees.JSON.createArrayBuilder();
            array.forEach(member -> masked.add(mask(member, inContext)));
            return masked.build();
        }
        return value instanceof JsonString text
                ? JsonTrees.JSON.createValue(inContext ? mask(text.getString()) : maskColons(text.getString()))
                : value;
    }

    private void noteSpelling(String tag) {
        if (tag.length() > 1 && tag.length() < 36 && spellings.size() < 10_000) {
            spellings.put(Ascii.toLowerCase(tag), tag);
        }
    }

    /** Titanium puts language tags in lower case. This gives one as it was last written. */
    String asWritten(String tag) {
        return spellings.getOrDefault(tag, tag);
    }

    /** A colon after what is neither a scheme nor a term is part of a relative reference. */
    private String maskColons(String text) {
        int colon = text.indexOf(':');
        boolean relative = colon >= 0
                && !Iris.isAbsolute(text)
                && !text.startsWith("_:")
                && !terms.contains(text.substring(0, colon));
        return relative ? mask(text).replace(':', (char) (MASKS + ':')) : mask(text);
    }

    private static String mask(String text) {
        StringBuilder masked = new StringBuilder();
        int fragment = text.indexOf('#');
        int done = 0;
        for (int at = 0; at < text.length(); at++) {
            char c = text.charAt(at);
            boolean ascii = c < 0x80;
            if (ascii
                    ? !Iris.isPlain((byte) c) && c != ':' && c != '@' && at != fragment
                    : c < 0xA0 || Character.isSpaceChar(c) || (c >= MASKS && c <= LONG_MASK)) {
                masked.append(text, done, at)
                        .append(ascii ? (char) (MASKS + c) : LONG_MASK)
                        .append(ascii ? "" : HexFormat.of().toHexDigits(c));
                done = at + 1;
            }
        }
        return done == 0 ? text : masked.append(text, done, text.length()).toString();
    }

    static String unmask(String text) {
        StringBuilder plain = new StringBuilder();
        int done = 0;
        for (int at = 0; at < text.length(); at++) {
            char c = text.charAt(at);
            if (c >= MASKS && c <= LONG_MASK) {
                plain.append(text, done, at)
                        .append((char) (c == LONG_MASK ? HexFormat.fromHexDigits(text, at + 1, at + 5) : c - MASKS));
                done = at + (c == LONG_MASK ? 5 : 1);
            }
        }
        return done == 0 ? text : plain.append(text, done, text.length()).toString();
    }
}
