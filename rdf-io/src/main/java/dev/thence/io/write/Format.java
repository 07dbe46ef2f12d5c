package dev.thence.io.write;

import dev.thence.InputException;
import dev.thence.io.parse.Syntax;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The formats that answers are written in. In each group the first is the default over HTTP. */
public enum Format {
    JSON(null, "application/sparql-results+json", "application/json"),
    XML(null, "application/sparql-results+xml", "application/xml", "text/xml"),
    CSV(null, "text/csv"),
    TSV(null, "text/tab-separated-values"),
    TABLE(null, "text/plain"),
    TURTLE(Syntax.TURTLE, "text/turtle", "application/x-turtle"),
    NTRIPLES(Syntax.NTRIPLES, "application/n-triples", "text/plain"),
    NQUADS(Syntax.NQUADS, "application/n-quads", "text/x-nquads"),
    TRIG(Syntax.TRIG, "application/trig", "application/x-trig"),
    RDFXML(Syntax.RDFXML, "application/rdf+xml", "application/xml"),
    JSONLD(Syntax.JSONLD, "application/ld+json", "application/json"),
    BRF(Syntax.BINARY, "application/x-binary-rdf"),
    TRDF(Syntax.THRIFT, "application/rdf+thrift"),
    BRT(null, "application/x-binary-rdf-results-table"),
    SRT(null, "application/sparql-results+thrift"),
    BOOLEAN(null, "text/boolean"),
    /** JSON-LD that uses prefixes. A client asks for it by the profile of compacted JSON-LD. */
    COMPACT(null, "application/ld+json;profile=\"http://www.w3.org/ns/json-ld#compacted\""),
    /** Canonical N-Quads. For triples in the unnamed graph, that is canonical N-Triples. */
    CANONICAL(null, "application/n-quads");

    public static final List<Format> OF_SOLUTIONS = List.of(JSON, XML, CSV, TSV, TABLE);
    public static final List<Format> OF_TRIPLES = List.of(TURTLE, NTRIPLES, NQUADS, TRIG, RDFXML, JSONLD);
    public static final List<Format> OF_QUADS = List.of(NQUADS, TRIG, JSONLD);

    /** The binary syntaxes of RDF4J and Jena, which their clients ask for. They hold quads. */
    public static final List<Format> BINARY_RDF = List.of(BRF, TRDF);

    private final @Nullable Syntax syntax;

    @SuppressWarnings("ImmutableEnumChecker")
    private final List<String> mediaTypes;

    Format(@Nullable Syntax syntax, String... mediaTypes) {
        this.syntax = syntax;
        this.mediaTypes = List.of(mediaTypes);
    }

    public boolean hasGraphs() {
        return OF_QUADS.contains(this) || BINARY_RDF.contains(this) || this == CANONICAL || this == COMPACT;
    }

    /** Its own media type, then others that clients ask for it by. */
    public List<String> mediaTypes() {
        return mediaTypes;
    }

    @Nullable
    Syntax syntax() {
        return syntax;
    }

    /** Whether a name is its own, or the extension of its files. */
    public boolean isNamed(String name) {
        String plain = name.replaceAll("[-/]", "");
        return name().equalsIgnoreCase(plain)
                || (syntax != null && syntax.format().getDefaultFileExtension().equalsIgnoreCase(plain));
    }

    public static Format parse(String name) {
        return Arrays.stream(values())
                .filter(format -> format.isNamed(name))
                .findFirst()
                .orElseThrow(() -> new InputException(
                        "unknown format '" + name + "': use one of " + OF_SOLUTIONS + " or " + OF_TRIPLES));
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
