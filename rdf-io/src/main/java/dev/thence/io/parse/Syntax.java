package dev.thence.io.parse;

import dev.thence.InputException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.rio.RDFFormat;

/** The RDF syntaxes, and how to tell them apart. */
@SuppressWarnings("ImmutableEnumChecker") // Both fields are immutable, though their types do not say so.
public enum Syntax {
    TURTLE(RDFFormat.TURTLE, "ttl", "turtle", "n3"),
    NTRIPLES(RDFFormat.NTRIPLES, "nt", "ntriples"),
    NQUADS(RDFFormat.NQUADS, "nq", "nquads"),
    TRIG(RDFFormat.TRIG, "trig"),
    RDFXML(RDFFormat.RDFXML, "rdf", "rdfxml", "owl", "rdfs", "xml"),
    JSONLD(RDFFormat.JSONLD, "jsonld", "json"),
    /** RDF4J's binary syntax. */
    BINARY(RDFFormat.BINARY, "brf"),
    /** Jena's binary syntax. */
    THRIFT(new RDFFormat("RDF Thrift", "application/rdf+thrift", null, "trdf", true, true, false), "trdf");

    private static final String SKIP = "(?:\\s++|#[^\\r\\n]*+)*+";
    private static final String TERM =
            "(?:<[^>\\s]*+>|_:\\S++|\"(?:[^\"\\\\]++|\\\\.)*+\"(?:@[\\w-]++|\\^\\^<[^>]*+>)?)[ \\t]*+";

    private static final Pattern XML = Pattern.compile("\\s*<(\\?xml|!--|!DOCTYPE|[\\w.:-]+\\s+[\\w:]+\\s*=)");
    private static final Pattern JSON = Pattern.compile("\\s*(\\[\\s*)?\\{\\s*\"|\\s*\\[\\s*]\\s*$");
    private static final Pattern DIRECTIVES =
            Pattern.compile("(?i)(" + SKIP + "@?(prefix|base)\\s[^>]*+>[ \\t]*+\\.?)++" + SKIP + "\\S");
    /** Nothing but one-line statements, the last of which may be cut off. */
    private static final Pattern LINES =
            Pattern.compile("(?:" + SKIP + "(?:" + TERM + "){3,4}\\.(?=[ \\t]*+[\\r\\n#]))++" + SKIP + "[^\\r\\n]*+");

    private static final Pattern COMPRESSION = Pattern.compile("\\.(gz|gzip|bz2|xz|zst|zstd)$");

    private final RDFFormat format;

    private final List<String> extensions;

    Syntax(RDFFormat format, String... extensions) {
        this.format = format;
        this.extensions = List.of(extensions);
    }

    public RDFFormat format() {
        return format;
    }

    /** Reads a name such as {@code turtle}, {@code N-Triples} or {@code nq}. */
    public static Syntax parse(String name) {
        return named(name.toLowerCase(Locale.ROOT).replaceAll("[-/]", ""))
                .orElseThrow(() -> new InputException(
                        "unknown format '" + name + "': use turtle, ntriples, nquads, trig, rdfxml or jsonld"));
    }

    private static Optional<Syntax> named(String name) {
        return Arrays.stream(values())
                .filter(syntax -> syntax.extensions.contains(name))
                .findFirst();
    }

    /** The syntax that a Content-Type names. Servers call anything text/plain, so that names none. */
    public static Optional<Syntax> ofMediaType(String header) {
        String type = header.split(";", 2)[0].strip().toLowerCase(Locale.ROOT);
        return type.equals("application/json")
                ? Optional.of(JSONLD)
                : Arrays.stream(values())
                        .filter(syntax -> !type.equals("text/plain") && syntax.format.hasMIMEType(type))
                        .findFirst();
    }

    /** The syntax that a file's name suggests. */
    static Optional<Syntax> ofFile(String name) {
        return named(extension(name));
    }

    /** In lower case, and without that of any compression. */
    public static String extension(String name) {
        String bare = COMPRESSION.matcher(name.toLowerCase(Locale.ROOT)).replaceFirst("");
        return bare.contains(".") ? bare.substring(bare.lastIndexOf('.') + 1) : "";
    }

    /** The binary syntax of a file that starts so, if it has one. */
    public static Optional<Syntax> detectBinary(String name, byte[] head) {
        return new String(head, StandardCharsets.ISO_8859_1).startsWith("BRDF\0")
                ? Optional.of(BINARY)
                : ofFile(name).filter(THRIFT::equals);
    }

    public boolean isBinary() {
        return this == BINARY || this == THRIFT;
    }

    /** The syntax of a text that starts so. The content overrules the name where it leaves no doubt. */
    public static Syntax detect(String name, String head) {
        if (XML.matcher(head).lookingAt()) {
            return RDFXML;
        }
        if (JSON.matcher(head).lookingAt()) {
            return JSONLD;
        }
        Syntax named = ofFile(name).orElse(null);
        boolean declares = DIRECTIVES.matcher(head).lookingAt();
        if (named == TURTLE || named == TRIG || ((named == NTRIPLES || named == NQUADS) && !declares)) {
            return named;
        }
        if (named == JSONLD && head.strip().matches("(?s)[{\\[/].*") && !head.contains("<")) {
            return JSONLD;
        }
        // N-Quads includes N-Triples, and TriG includes Turtle.
        return LINES.matcher(head).matches() ? NQUADS : TRIG;
    }
}
