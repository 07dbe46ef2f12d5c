package dev.thence.cli;

import dev.thence.cli.console.StoreLocation;
import dev.thence.io.write.Format;
import dev.thence.job.QueryJob;
import dev.thence.job.SparqlRequest;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "query", description = "Run a SPARQL query.")
final class QueryCommand extends SparqlCommand {
    @Option(
            names = "--format",
            paramLabel = "NAME",
            description =
                    "table (default), csv, tsv, json or xml; for graphs turtle (default), ntriples, nquads, trig, rdfxml or jsonld.")
    private @Nullable Format format;

    @Option(
            names = "--plan",
            description =
                    "Run the query and show its plan, with estimated rows, actual rows and time, in place of the answer.")
    private boolean plan;

    @Override
    int run(StoreLocation store, SparqlRequest sparql) throws IOException {
        return submit(store, new QueryJob(sparql, format, plan));
    }
}
