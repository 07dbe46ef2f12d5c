package dev.thence.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thence.Regime;
import dev.thence.io.Terms;
import dev.thence.io.read.ReadOptions;
import java.net.URLDecoder;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.impl.MapBindingSet;
import org.eclipse.rdf4j.rio.helpers.NTriplesUtil;
import org.jspecify.annotations.Nullable;

/** The parameters of a request, from its address and from a form. */
final class Parameters {
    private final Map<String, List<String>> values = new LinkedHashMap<>();

    void add(@Nullable String encoded) {
        for (String pair : encoded == null || encoded.isEmpty() ? new String[0] : encoded.split("&", -1)) {
            String[] parts = pair.split("=", 2);
            values.computeIfAbsent(decode(parts[0]), name -> new ArrayList<>())
                    .add(parts.length < 2 ? "" : decode(parts[1]));
        }
    }

    private static String decode(String encoded) {
        try {
            byte[] bytes = URLDecoder.decode(
                            new String(encoded.getBytes(UTF_8), StandardCharsets.ISO_8859_1),
                            StandardCharsets.ISO_8859_1)
                    .getBytes(StandardCharsets.ISO_8859_1);
            return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (IllegalArgumentException | CharacterCodingException e) {
            throw new Refusal(400, "a parameter is not percent-encoded UTF-8");
        }
    }

    Set<String> names() {
        return values.keySet();
    }

    boolean has(String name) {
        return values.containsKey(name);
    }

    List<String> all(String name) {
        return values.getOrDefault(name, List.of());
    }

    Optional<String> one(String name) {
        if (all(name).size() > 1) {
            throw new Refusal(400, "the parameter " + name + " is given more than once");
        }
        return all(name).stream().findFirst();
    }

    String required(String name) {
        return one(name).orElseThrow(() -> new Refusal(400, "the parameter " + name + " is missing"));
    }

    /** A parameter that is a whole number. */
    Optional<Long> number(String name) {
        return one(name).map(text -> {
            if (!text.matches("\\d{1,18}")) {
                throw new Refusal(400, name + " takes a whole number");
            }
            return Long.valueOf(text);
        });
    }

    /** The regime that they ask for. */
    Optional<Regime> regime() {
        String infer = one("infer").orElse("true");
        if (!infer.matches("(?i)true|false")) {
            throw new Refusal(400, "infer is true or false");
        }
        return one("regime")
                .map(Regime::parse)
                .or(() -> infer.equalsIgnoreCase("false") ? Optional.of(Regime.SIMPLE) : Optional.empty());
    }

    /** The time limit that they ask for, or zero. Fuseki's clients may put a limit for the first row before it. */
    Duration timeout() {
        List<String> given = all("timeout");
        if (given.isEmpty()) {
            return Duration.ZERO;
        }
        String seconds = given.get(0).replaceFirst("^[\\d.]+,", "");
        if (!seconds.matches("|\\d{1,9}(\\.\\d{1,20})?|\\.\\d{1,20}")) {
            throw new Refusal(400, "timeout takes a number of seconds");
        }
        return seconds.isEmpty()
                ? Duration.ZERO
                : Duration.ofMillis((long) Math.ceil(Double.parseDouble(seconds) * 1000));
    }

    /** The name of the format that they ask for. Some clients give it under several names. */
    Optional<String> format() {
        return Stream.of("format", "output", "results")
                .flatMap(name -> all(name).stream())
                .filter(name -> !name.isEmpty())
                .findFirst();
    }

    /** A term in N-Triples, as RDF4J's clients write it. */
    @Nullable
    Value term(String name) {
        return one(name).map(text -> term(name, text)).orElse(null);
    }

    /** RDF4J's {@code context}: none means any graph, and null the unnamed one. */
    Resource[] contexts() {
        return all("context").stream()
                .map(text -> text.equals("null") ? null : as(Resource.class, "context", term("context", text)))
                .toArray(Resource[]::new);
    }

    static <T extends Value> @Nullable T as(Class<T> kind, String name, @Nullable Value term) {
        if (term != null && !kind.isInstance(term)) {
            throw new Refusal(
                    400, "the parameter " + name + " cannot be " + (term.isLiteral() ? "a literal" : "a blank node"));
        }
        return kind.cast(term);
    }

    private static Value term(String name, String text) {
        Value term;
        try {
            term = NTriplesUtil.parseValue(text, SimpleValueFactory.getInstance());
        } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
            throw new Refusal(
                    400, "the parameter " + name + " must be a term in N-Triples, such as <urn:x> or \"text\"");
        }
        if (term.isTriple()) {
            throw new Refusal(400, Terms.RDF_12);
        }
        return term;
    }

    /** RDF4J's {@code baseURI}, which may come in brackets. */
    String base(String otherwise) {
        return one("baseURI")
                .filter(text -> !text.isBlank())
                .map(text -> ReadOptions.absoluteIri(text.replaceFirst("^<(.*)>$", "$1"))
                        .stringValue())
                .orElse(otherwise);
    }

    /** RDF4J's bindings, such as {@code $x=<urn:x>}. */
    BindingSet bindings() {
        MapBindingSet bindings = new MapBindingSet();
        names().stream()
                .filter(name -> name.startsWith("$"))
                .forEach(name -> bindings.setBinding(name.substring(1), term(name)));
        return bindings;
    }
}
