package dev.thence.request;

import dev.thence.InputException;
import dev.thence.load.Syntax;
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
    JSONLD(Syntax.JSONLD, "application/ld+json", "application/json");

    static final List<Format> OF_SOLUTIONS = List.of(JSON, XML, CSV, TSV, TABLE);
    public static final List<Format> OF_TRIPLES = List.of(TURTLE, NTRIPLES, NQUADS, TRIG, RDFXML, JSONLD);
    public static final List<Format> OF_QUADS = List.of(NQUADS, TRIG, JSONLD);

    private final @Nullable Syntax syntax;

    @SuppressWarnings("ImmutableEnumChecker")
    private final List<String> mediaTypes;

    Format(@Nullable Syntax syntax, String... mediaTypes) {
        this.syntax = syntax;
        this.mediaTypes = List.of(mediaTypes);
    }

    /** Its own media type, then others that clients ask for it by. */
    public List<String> mediaTypes() {
        return mediaTypes;
    }

    @Nullable
    Syntax syntax() {
        return syntax;
    }

    public static Format parse(String name) {
        String plain = name.replaceAll("[-/]", "");
        return Arrays.stream(values())
                .filter(format -> format.name().equalsIgnoreCase(plain)
                        || (format.syntax != null
                                && format.syntax
                                        .format()
                                        .getDefaultFileExtension()
                                        .equalsIgnoreCase(plain)))
                .findFirst()
                .orElseThrow(() ->
                        new InputException("unknown format '" + name + "': use one of " + Arrays.toString(values())));
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
