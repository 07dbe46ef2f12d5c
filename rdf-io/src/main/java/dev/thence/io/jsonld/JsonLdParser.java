package dev.thence.io.jsonld;

import static java.util.Objects.requireNonNullElse;

import com.apicatalog.jsonld.JsonLdError;
import com.apicatalog.jsonld.context.ActiveContext;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.google.common.base.Throwables;
import dev.thence.InputException;
import dev.thence.io.parse.Document;
import dev.thence.term.validation.TermValidation;
import jakarta.json.JsonObject;
import jakarta.json.JsonObjectBuilder;
import jakarta.json.JsonValue;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.output.DeferredFileOutputStream;
import org.eclipse.rdf4j.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * Reads JSON-LD: any number of documents, one after another. A top-level array is taken a member at a time. So is a
 * top-level {@code @graph}, which first waits in a file, since the context and the graph's name may come after it.
 */
public final class JsonLdParser {
    private static final int HELD_BYTES = 1 << 20;

    private final Document document;
    private final JsonLdExpansion expansion;
    private final JsonLdQuads quads;
    private final JsonTrees trees = new JsonTrees();
    private boolean onlyContexts = true;

    public JsonLdParser(Document document) {
        this.document = document;
        this.expansion = new JsonLdExpansion(document);
        this.quads = new JsonLdQuads(document, expansion);
    }

    public void parse(Reader text) throws IOException {
        JsonParser in = JsonTrees.FACTORY.createParser(text);
        try (in) {
            for (long number = 0; in.nextToken() != null; number++) {
                quads.scope = number == 0 ? "" : "\u00B7" + number + "\u00B7";
                if (in.currentToken() != JsonToken.START_ARRAY) {
                    member(in, true);
                    continue;
                }
                while (in.nextToken() != JsonToken.END_ARRAY) {
                    member(in, false);
                }
            }
        } catch (JsonProcessingException e) {
            throw document.error(
                    e.getLocation() == null ? quads.line : e.getLocation().getLineNr(),
                    JsonTrees.plain(e.getOriginalMessage()));
        } catch (JsonLdError e) {
            throw document.error(quads.line, explained(e));
        } catch (StackOverflowError e) {
            throw document.error(quads.line, TermValidation.TOO_DEEP);
        } catch (IllegalArgumentException | IllegalStateException | ClassCastException | IndexOutOfBoundsException e) {
            throw e instanceof CancellationException stop
                    ? stop
                    : document.error(quads.line, "this node is not valid JSON-LD");
        }
        if (quads.quads == 0 && !onlyContexts) {
            document.tolerate(0, "empty", "this JSON yields no triples");
        }
    }

    private static String explained(JsonLdError error) {
        return Throwables.getCausalChain(error).stream()
                .filter(InputException.class::isInstance)
                .findFirst()
                .map(Throwable::getMessage)
                .orElseGet(() -> "not valid JSON-LD: "
                        + error.getCode().name().toLowerCase(Locale.ROOT).replace('_', ' '));
    }

    /** @param whole whether it is a document, and not a member of a document's array */
    private void member(JsonParser in, boolean whole) throws IOException, JsonLdError {
        quads.line = in.currentTokenLocation().getLineNr();
        trees.reset();
        if (in.currentToken() != JsonToken.START_OBJECT) {
            onlyContexts = false;
            quads.nodes(expansion.expand(expansion.initial, trees.read(in)), null);
            return;
        }
        JsonObjectBuilder object = JsonTrees.JSON.createObjectBuilder();
        Set<String> keys = new HashSet<>();
        DeferredFileOutputStream spool = null;
        try {
            for (String key = JsonTrees.nextKey(in, keys); key != null; key = JsonTrees.nextKey(in, keys)) {
                onlyContexts &= key.equals("@context");
                if (key.equals("@graph") && in.currentToken() == JsonToken.START_ARRAY) {
                    spool = DeferredFileOutputStream.builder()
                            .setThreshold(HELD_BYTES)
                            .setOutputFile(document.options.temporaries.get())
                            .get();
                    copyMembers(in, spool);
                    object.add(key, JsonValue.EMPTY_JSON_ARRAY);
                } else {
                    object.add(key, trees.read(in));
                }
            }
            finish(object.build(), whole, spool);
        } finally {
            if (spool != null && !spool.isInMemory()) {
                FileUtils.deleteQuietly(spool.getFile());
            }
        }
    }

    /** Writes each member of an array after the number of its line. */
    private static void copyMembers(JsonParser in, OutputStream spool) throws IOException {
        try (JsonGenerator out = JsonTrees.FACTORY.createGenerator(spool)) {
            for (int depth = 0; in.nextToken() != JsonToken.END_ARRAY || depth > 0; ) {
                if (depth == 0) {
                    out.writeNumber(in.currentTokenLocation().getLineNr());
                }
                out.copyCurrentEventExact(in);
                depth += in.currentToken().isStructStart()
                        ? 1
                        : in.currentToken().isStructEnd() ? -1 : 0;
            }
        }
    }

    private void finish(JsonObject object, boolean whole, @Nullable DeferredFileOutputStream spool)
            throws IOException, JsonLdError {
        if (!(expansion.expand(expansion.initial, object) instanceof JsonObject node)) {
            return;
        }
        boolean wrapper = whole && node.keySet().equals(Set.of("@graph"));
        if (wrapper || spool == null) {
            quads.nodes(wrapper ? node.get("@graph") : node, null);
        }
        Resource graph = wrapper || spool == null ? null : quads.node(node, null);
        if (spool != null && (wrapper || graph != null)) {
            ActiveContext context = expansion.inside(expansion.initial, object);
            try (InputStream members = spool.toInputStream();
                    JsonParser in = JsonTrees.FACTORY.createParser(members)) {
                while (in.nextToken() != null) {
                    quads.line = in.getLongValue();
                    in.nextToken();
                    trees.reset();
                    quads.nodes(
                            expansion.expand(requireNonNullElse(context.getPreviousContext(), context), member(in)),
                            graph);
                }
            }
        }
    }

    /** The spool's own lines mean nothing to the user. */
    private JsonValue member(JsonParser spooled) throws IOException {
        try {
            return trees.read(spooled);
        } catch (JsonProcessingException e) {
            throw document.error(quads.line, JsonTrees.plain(e.getOriginalMessage()));
        }
    }
}
