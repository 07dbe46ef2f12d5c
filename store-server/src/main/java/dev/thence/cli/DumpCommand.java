package dev.thence.cli;

import dev.thence.Regime;
import dev.thence.cli.console.StoreLocation;
import dev.thence.cli.console.Subcommand;
import dev.thence.io.write.Format;
import dev.thence.job.DumpJob;
import java.io.IOException;
import org.eclipse.rdf4j.model.IRI;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "dump", description = "Write out a store's triples.")
final class DumpCommand extends Subcommand {
    @Parameters(paramLabel = "STORE", description = StoreLocation.DESCRIPTION)
    private StoreLocation store;

    @Option(
            names = "--regime",
            paramLabel = "NAME",
            description = "simple (default) for asserted triples; rdf, rdfs, owl-rl or rules for inferred ones too.")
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
        return submit(store, new DumpJob(regime, format, graph == null ? "" : graph.stringValue()));
    }
}
