package dev.thence.cli;

import dev.thence.query.Sparql;
import dev.thence.request.Answers;
import dev.thence.request.Format;
import dev.thence.request.Remote;
import dev.thence.sail.ThenceConnection;
import dev.thence.sail.ThenceSail;
import java.io.IOException;
import org.eclipse.rdf4j.query.parser.ParsedGraphQuery;
import org.eclipse.rdf4j.query.parser.ParsedQuery;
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
            description = "Run the query and show its plan, with estimated and actual rows, in place of the answer.")
    private boolean plan;

    @Override
    void run(String text, String base, ThenceSail sail, ThenceConnection connection, Remote remote) throws IOException {
        ParsedQuery query = Sparql.query(text, base, connection.prefixes());
        if (plan) {
            terminal()
                    .print(connection
                            .plan(query.getTupleExpr(), query.getDataset())
                            .stripTrailing());
        } else {
            Answers.write(
                    connection,
                    query,
                    null,
                    format != null ? format : query instanceof ParsedGraphQuery ? Format.TURTLE : Format.TABLE,
                    terminal().out());
        }
    }
}
