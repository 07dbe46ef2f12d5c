package dev.thence.http.sparql;

import dev.thence.http.exchange.Parameters;
import dev.thence.io.parse.ReadOptions;
import dev.thence.sparql.data.PseudoGraph;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.vocabulary.RDF4J;
import org.eclipse.rdf4j.query.Dataset;
import org.eclipse.rdf4j.query.impl.SimpleDataset;
import org.jspecify.annotations.Nullable;

/** The graphs that a request's parameters choose. */
public final class ProtocolDataset {

    private ProtocolDataset() {}

    static boolean asksForUnion(Parameters given) {
        return given.all("default-graph-uri").contains(PseudoGraph.JENA_UNION)
                || Stream.of("union-default-graph", "using-union-graph")
                        .flatMap(name -> given.all(name).stream())
                        .anyMatch(value -> !value.equals("false"));
    }

    /** Null if they choose none. */
    static @Nullable Dataset ofQuery(Parameters given) {
        SimpleDataset dataset = read(given, "default-graph-uri", "named-graph-uri");
        return isEmpty(dataset) || given.all("default-graph-uri").contains(PseudoGraph.JENA_UNION) ? null : dataset;
    }

    public static @Nullable Dataset ofUpdate(Parameters given) {
        SimpleDataset dataset = read(given, "using-graph-uri", "using-named-graph-uri");
        graphs(given, "remove-graph-uri").forEach(dataset::addDefaultRemoveGraph);
        graphs(given, "insert-graph-uri").forEach(dataset::setDefaultInsertGraph);
        return isEmpty(dataset) ? null : dataset;
    }

    private static boolean isEmpty(Dataset dataset) {
        return dataset.getDefaultGraphs().isEmpty()
                && dataset.getNamedGraphs().isEmpty()
                && dataset.getDefaultRemoveGraphs().isEmpty()
                && dataset.getDefaultInsertGraph() == null;
    }

    private static SimpleDataset read(Parameters given, String defaults, String named) {
        SimpleDataset dataset = new SimpleDataset();
        graphs(given, defaults).forEach(dataset::addDefaultGraph);
        graphs(given, named).forEach(dataset::addNamedGraph);
        return dataset;
    }

    /** Query forms in web pages send the fields that were left empty too. */
    private static Stream<IRI> graphs(Parameters given, String name) {
        return given.all(name).stream()
                .filter(iri -> !iri.isEmpty())
                .map(iri -> iri.equals("null") || iri.equals(PseudoGraph.JENA_UNNAMED)
                        ? RDF4J.NIL
                        : ReadOptions.absoluteIri(iri));
    }
}
