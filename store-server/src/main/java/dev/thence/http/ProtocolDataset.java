package dev.thence.http;

import dev.thence.io.read.ReadOptions;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.vocabulary.RDF4J;
import org.eclipse.rdf4j.query.Dataset;
import org.eclipse.rdf4j.query.impl.SimpleDataset;
import org.jspecify.annotations.Nullable;

/** The graphs that a request's parameters choose. */
final class ProtocolDataset {
    /** Jena's names for the union of the graphs, and for the unnamed one. */
    static final String UNION = "urn:x-arq:UnionGraph";

    static final String UNNAMED = "urn:x-arq:DefaultGraph";

    private ProtocolDataset() {}

    static boolean asksForUnion(Parameters given) {
        return given.all("default-graph-uri").contains(UNION)
                || Stream.of("union-default-graph", "using-union-graph")
                        .flatMap(name -> given.all(name).stream())
                        .anyMatch(value -> !value.equals("false"));
    }

    /** Null if they choose none. */
    static @Nullable Dataset ofQuery(Parameters given) {
        SimpleDataset dataset = read(given, "default-graph-uri", "named-graph-uri");
        return isEmpty(dataset) || given.all("default-graph-uri").contains(UNION) ? null : dataset;
    }

    static @Nullable Dataset ofUpdate(Parameters given) {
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
                .map(iri -> iri.equals("null") || iri.equals(UNNAMED) ? RDF4J.NIL : ReadOptions.absoluteIri(iri));
    }
}
