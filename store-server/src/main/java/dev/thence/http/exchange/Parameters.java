package dev.thence.http.exchange;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.thence.InputException;
import dev.thence.Regime;
import dev.thence.io.parse.ReadOptions;
import dev.thence.io.write.TermScanner;
import dev.thence.term.Rdf12;
import java.nio.charset.CharacterCodingException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.rio.helpers.NTriplesUtil;
import org.jspecify.annotations.Nullable;

/** The parameters of a request, from its address and from a form. */
public final class Parameters {
    /** Fuseki's clients may put a limit for the first row before the number. */
    private static final Pattern TIMEOUT =
            Pattern.compile("(?:[\\d.]+,)?(\\d{1,9}(?:\\.\\d{1,20})?|\\.\\d{1,20}) ?(ms|s|m|min|h|)");

    private static final Map<String, Integer> MILLIS =
            Map.of("ms", 1, "", 1000, "s", 1000, "m", 60_000, "min", 60_000, "h", 3_600_000);

    private final Map<String, List<String>> values = new LinkedHashMap<>();
    private final Consumer<String> warnings;

    Parameters(Consumer<String> warnings) {
        this.warnings = warnings;
    }

    /**
     * Reads a parameter that clients of other servers may mean differently. One that is not understood is passed over,
     * with a warning, and is not seen again.
     */
    public <T> Optional<T> ifUnderstood(String name, Supplier<Optional<T>> reader) {
        try {
            return reader.get();
        } catch (HttpException | InputException e) {
            values.remove(name);
            warnings.accept("the parameter " + name + " is passed over: " + e.getMessage());
            return Optional.empty();
        }
    }

    void add(@Nullable String encoded) {
        for (String pair : encoded == null || encoded.isEmpty() ? new String[0] : encoded.split("&", -1)) {
            String[] parts = pair.split("=", 2);
            values.computeIfAbsent(decode(parts[0]), name -> new ArrayList<>())
                    .add(parts.length < 2 ? "" : decode(parts[1]));
        }
    }

    private static String decode(String encoded) {
        try {
            byte[] bytes = encoded.getBytes(UTF_8);
            int length = 0;
            for (int at = 0; at < bytes.length; at++) {
                bytes[length++] = bytes[at] == '%'
                        ? (byte) (HexFormat.fromHexDigit(bytes[++at]) << 4 | HexFormat.fromHexDigit(bytes[++at]))
                        : bytes[at] == '+' ? (byte) ' ' : bytes[at];
            }
            return RequestText.decode(bytes, length);
        } catch (IllegalArgumentException | IndexOutOfBoundsException | CharacterCodingException e) {
            throw new HttpException(400, "a parameter is not percent-encoded UTF-8");
        }
    }

    public Set<String> names() {
        return values.keySet();
    }

    public boolean has(String name) {
        return values.containsKey(name);
    }

    public List<String> all(String name) {
        return values.getOrDefault(name, List.of());
    }

    public Optional<String> one(String name) {
        if (all(name).size() > 1) {
            throw new HttpException(400, "the parameter " + name + " is given more than once");
        }
        return all(name).stream().findFirst();
    }

    public String required(String name) {
        return one(name).orElseThrow(() -> new HttpException(400, "the parameter " + name + " is missing"));
    }

    /** A parameter that is a whole number. */
    public Optional<Long> number(String name) {
        return one(name).map(text -> {
            if (!text.matches("\\d{1,18}")) {
                throw new HttpException(400, name + " takes a whole number");
            }
            return Long.valueOf(text);
        });
    }

    /** The regime that they ask for. */
    public Optional<Regime> regime() {
        String infer = one("infer").orElse("true");
        if (!infer.matches("(?i)true|false")) {
            throw new HttpException(400, "infer is true or false");
        }
        return one("regime")
                .map(Regime::parse)
                .or(() -> infer.equalsIgnoreCase("false") ? Optional.of(Regime.SIMPLE) : Optional.empty());
    }

    /** The time limit that they ask for, or zero. */
    Duration timeout() {
        return ifUnderstood(
                        "timeout",
                        () -> all("timeout").stream()
                                .findFirst()
                                .filter(text -> !text.isEmpty())
                                .map(Parameters::duration))
                .orElse(Duration.ZERO);
    }

    private static Duration duration(String text) {
        Matcher parts = TIMEOUT.matcher(text);
        if (!parts.matches()) {
            throw new HttpException(400, "it takes a number of seconds, or a time such as 500ms or 2m");
        }
        double millis = Math.ceil(Double.parseDouble(parts.group(1)) * requireNonNull(MILLIS.get(parts.group(2))));
        return Duration.ofMillis((long) Math.min(millis, 1e12));
    }

    /** The names of the formats that they ask for. Some clients give one under several names. */
    List<String> formats() {
        return Stream.of("format", "output", "results")
                .flatMap(name -> all(name).stream())
                .filter(name -> !name.isEmpty())
                .distinct()
                .toList();
    }

    /** A term in N-Triples, as RDF4J's clients write it. */
    public @Nullable Value term(String name) {
        return one(name).map(text -> term(name, text)).orElse(null);
    }

    /** RDF4J's {@code context}: none means any graph, and null the unnamed one. */
    public Resource[] contexts() {
        return all("context").stream()
                .map(text -> text.equals("null") ? null : as(Resource.class, "context", term("context", text)))
                .toArray(Resource[]::new);
    }

    public static <T extends Value> @Nullable T as(Class<T> kind, String name, @Nullable Value term) {
        if (term != null && !kind.isInstance(term)) {
            throw new HttpException(
                    400, "the parameter " + name + " cannot be " + (term.isLiteral() ? "a literal" : "a blank node"));
        }
        return kind.cast(term);
    }

    private static Value term(String name, String text) {
        Value term;
        try {
            term = text.startsWith("<<")
                    ? tripleTerm(text)
                    : NTriplesUtil.parseValue(text, SimpleValueFactory.getInstance());
        } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
            throw new HttpException(
                    400, "the parameter " + name + " must be a term in N-Triples, such as <urn:x> or \"text\"");
        }
        return term;
    }

    /** RDF4J's client leaves out the round brackets. */
    private static Value tripleTerm(String text) {
        if (text.split("<<", -1).length > 2 * Rdf12.MAX_DEPTH) {
            throw new HttpException(400, Rdf12.TOO_DEEP);
        }
        return text.startsWith("<<(")
                ? new TermScanner(" " + text + " ").term()
                : NTriplesUtil.parseValue(text, SimpleValueFactory.getInstance());
    }

    /** RDF4J's {@code baseURI}, which may come in brackets. */
    public String base(String otherwise) {
        return one("baseURI")
                .filter(text -> !text.isBlank())
                .map(text -> ReadOptions.absoluteIri(text.replaceFirst("^<(.*)>$", "$1"))
                        .stringValue())
                .orElse(otherwise);
    }
}
