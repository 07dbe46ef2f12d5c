package dev.thence.cli;

import dev.thence.query.Budget;
import dev.thence.query.Sparql;
import dev.thence.request.Remote;
import dev.thence.request.Updates;
import dev.thence.sail.ThenceConnection;
import dev.thence.sail.ThenceSail;
import dev.thence.store.Transaction;
import java.io.IOException;
import java.time.Duration;
import picocli.CommandLine.Command;

@Command(
        name = "update",
        description = "Run a SPARQL update, as one transaction. The regime applies to its WHERE parts.")
final class UpdateCommand extends SparqlCommand {
    @Override
    void run(String text, String base, ThenceSail sail, ThenceConnection connection, Remote remote) throws IOException {
        Transaction.Outcome outcome = new Updates(sail, connection, remote, new Budget(Duration.ZERO), Long.MAX_VALUE)
                .run(Sparql.update(text, base, connection.prefixes()), null);
        terminal()
                .err()
                .println("Added " + Terminal.count(outcome.added(), "triple") + " and removed "
                        + Terminal.count(outcome.removed(), "triple") + ".");
    }
}
