package dev.thence.benchmarks.peer;

import java.nio.file.Path;
import java.util.List;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.GraphMemFactory;
import org.apache.jena.reasoner.ReasonerRegistry;
import org.apache.jena.riot.RDFDataMgr;

/** Jena's OWL Micro reasoner, in memory. Its rules partly run backwards, so the closure is there once it has been listed. */
final class JenaOwlMicro extends Reasoner {
    @Override
    public void load(List<Path> files) {
        Graph data = GraphMemFactory.createDefaultGraph();
        files.forEach(file -> RDFDataMgr.read(data, file.toString()));
        ReasonerRegistry.getOWLMicroReasoner().bind(data).find().forEach(triple -> {});
    }
}
