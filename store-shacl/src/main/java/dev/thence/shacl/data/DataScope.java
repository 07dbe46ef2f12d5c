package dev.thence.shacl.data;

import dev.thence.Regime;
import dev.thence.dictionary.Dictionary;
import dev.thence.quad.GraphSet;
import dev.thence.sparql.data.QueryDataset;
import java.util.Collections;
import java.util.List;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.query.Dataset;
import org.eclipse.rdf4j.query.impl.SimpleDataset;
import org.jspecify.annotations.Nullable;

/**
 * Which of a store's triples make the data graph.
 *
 * @param graph the one graph to read, where {@link RDF4J#NIL} is the unnamed one, or null for the union of all
 * @param hidden graphs that the union leaves out
 */
public record DataScope(Regime regime, @Nullable IRI graph, List<IRI> hidden) {
    public DataScope under(Regime other) {
        return new DataScope(other, graph, hidden);
    }

    GraphSet graphs(Dictionary dictionary) {
        return graph == null
                ? GraphSet.ALL.hiding(dictionary, hidden)
                : GraphSet.of(dictionary, Collections.singletonList(QueryDataset.isUnnamedGraph(graph) ? null : graph));
    }

    @Nullable
    Dataset dataset() {
        if (graph == null) {
            return null;
        }
        SimpleDataset dataset = new SimpleDataset();
        dataset.addDefaultGraph(graph);
        return dataset;
    }
}
