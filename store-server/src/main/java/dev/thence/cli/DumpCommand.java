package dev.thence.cli;

import dev.thence.Regime;
import dev.thence.request.Export;
import dev.thence.request.Format;
import dev.thence.store.Snapshot;
import dev.thence.store.Store;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.eclipse.rdf4j.model.IRI;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "dump", description = "Write out a store's triples.")
final class DumpCommand extends Subcommand {
    @Parameters(paramLabel = "STORE", description = "The store's folder.")
    private Path folder;

    @Option(
            names = "--regime",
            paramLabel = "NAME",
            description = "simple (default) for asserted triples; rdf or rdfs for inferred ones too.")
    private Regime regime = Regime.SIMPLE;

    @Option(
            names = "--format",
            paramLabel = "NAME",
            description = "nquads (default), trig, jsonld, ntriples, turtle or rdfxml.")
    private Format format = Format.NQUADS;

    @Option(names = "--graph", paramLabel = "IRI", description = "Only this graph.")
    private @Nullable IRI graph;

    @Override
    public Integer call() throws IOException {
        try (Store store = Store.open(folder);
                Snapshot snapshot = store.snapshot()) {
            if (graph != null && !snapshot.hasGraph(snapshot.dictionary().id(graph))) {
                terminal().warn("the store has no graph <" + graph + ">");
            } else if (graph == null
                    && Format.OF_TRIPLES.contains(format)
                    && !Format.OF_QUADS.contains(format)
                    && snapshot.graphs().findAny().isPresent()) {
                terminal()
                        .warn(format + " has no named graphs, so this is their union. To keep them use nquads or trig");
            }
            Export.write(
                    snapshot,
                    graph == null ? null : List.of(graph),
                    regime,
                    format,
                    true,
                    terminal().out());
        }
        return Thence.DONE;
    }
}
