package dev.thence.sparql.data;

import dev.thence.InputException;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** The names by which queries that were written for Jena or GraphDB mean a view of the store, and not a graph in it. */
public enum PseudoGraph {
    /** The unnamed graph. */
    UNNAMED,
    /** All the named graphs as one. */
    UNION,
    /** The asserted triples of the default graph. */
    EXPLICIT,
    /** The triples of the default graph that are inferred and not asserted. */
    IMPLICIT;

    public static final String JENA_UNNAMED = "urn:x-arq:DefaultGraph";
    public static final String JENA_UNION = "urn:x-arq:UnionGraph";

    private static final String GRAPHDB = "http://www.ontotext.com/";
    private static final Map<String, PseudoGraph> BY_NAME = Map.of(
            JENA_UNNAMED,
            UNNAMED,
            "urn:x-arq:DefaultGraphNode",
            UNNAMED,
            JENA_UNION,
            UNION,
            GRAPHDB + "explicit",
            EXPLICIT,
            GRAPHDB + "implicit",
            IMPLICIT);
    /** GraphDB's other such names, each of which switches something on that Thence does not have. */
    private static final Set<String> REFUSED = Set.of(
            GRAPHDB + "disable-sameAs",
            GRAPHDB + "readwrite",
            GRAPHDB + "count",
            GRAPHDB + "distinct",
            GRAPHDB + "skip-redundant-implicit",
            GRAPHDB + "explain",
            GRAPHDB + "merge",
            GRAPHDB + "measure");

    /**
     * What a name stands for, or null if it names a graph. It does if the store has a graph of that name.
     *
     * @throws InputException if it stands for something that is not supported
     */
    public static @Nullable PseudoGraph of(Value name, Predicate<Value> isStored) {
        if (!isReserved(name) || isStored.test(name)) {
            return null;
        }
        String text = name.stringValue();
        if (REFUSED.contains(text)) {
            throw new InputException("GraphDB's special graph <" + text + "> is not supported. Leave it out");
        }
        return BY_NAME.get(text);
    }

    /** Whether a name means something special in another store. */
    public static boolean isReserved(Value name) {
        String text = name.isIRI() ? name.stringValue() : "";
        return (text.startsWith("urn:x-arq:") || text.startsWith(GRAPHDB))
                && (BY_NAME.containsKey(text) || REFUSED.contains(text));
    }
}
