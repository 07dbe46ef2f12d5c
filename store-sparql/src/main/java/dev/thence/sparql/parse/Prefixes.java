package dev.thence.sparql.parse;

import java.util.Map;
import java.util.function.Supplier;
import org.eclipse.rdf4j.model.vocabulary.FN;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDF4J;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.jspecify.annotations.Nullable;

/**
 * The prefixes that a request does not declare itself.
 *
 * @param usable those that it may use all the same, beside the standard ones
 * @param suggested those whose declarations an error may propose. They are fetched only then.
 */
public record Prefixes(Map<String, String> usable, Supplier<Map<String, String>> suggested) {
    public static final Prefixes NONE = usable(Map.of());

    /** RDF4J lets every query use these. */
    private static final Map<String, String> STANDARD = Map.of(
            "rdf",
            RDF.NAMESPACE,
            "rdfs",
            RDFS.NAMESPACE,
            "xsd",
            XSD.NAMESPACE,
            "owl",
            OWL.NAMESPACE,
            "fn",
            FN.NAMESPACE,
            "sesame",
            "http://www.openrdf.org/schema/sesame#",
            "rdf4j",
            RDF4J.NAMESPACE);

    public static Prefixes usable(Map<String, String> prefixes) {
        return new Prefixes(prefixes, Map::of);
    }

    public static Prefixes suggested(Supplier<Map<String, String>> prefixes) {
        return new Prefixes(Map.of(), prefixes);
    }

    @Nullable
    String namespace(String prefix) {
        return usable.getOrDefault(prefix, STANDARD.get(prefix));
    }
}
