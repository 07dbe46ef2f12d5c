package dev.thence.cli;

import dev.thence.cli.console.StoreLocation;
import dev.thence.io.write.Format;
import dev.thence.job.QueryJob;
import dev.thence.job.SparqlRequest;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "query", description = "Run a SPARQL query.")
final class QueryCommand extends SparqlCommand {
    @Option(
            names = "--format",
            paramLabel = "NAME",
            description =
                    "table (default), csv, tsv, json or xml; for graphs turtle (default), ntriples, nquads, trig, rdfxml, jsonld or compact (JSON-LD with prefixes).")
    private @Nullable Format format;

    @Option(
            names = "--plan",
            description =
                    "Run the query and show its plan, with estimated rows, actual rows and time, in place of the answer.")
    private boolean plan;

    @Option(
            names = "--named",
            paramLabel = "NAME",
            description = "Run the store's own query of this name. --bind gives its parameters.")
    private @Nullable String name;

    @Override
    @Nullable
    String named() {
        return name;
    }

    @Override
    int run(StoreLocation store, SparqlRequest sparql, List<Path> table) throws IOException {
        with(
                store,
                false,
                handle -> handle.run(
                        new QueryJob(sparql, format, plan, name != null),
                        table,
                        terminal().out()));
        return DONE;
    }
}
