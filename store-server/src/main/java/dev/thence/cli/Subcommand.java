package dev.thence.cli;

import dev.thence.Regime;
import dev.thence.sail.ThenceConnection;
import dev.thence.sail.ThenceSail;
import dev.thence.store.Store;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.ParentCommand;

/** A command, which gives its exit status. */
abstract class Subcommand implements Callable<Integer> {
    @ParentCommand
    private Thence parent;

    final Terminal terminal() {
        return parent.terminal;
    }

    /** Work with a sail. */
    interface Session {
        int run(ThenceSail sail, ThenceConnection connection) throws IOException;
    }

    /** Opens a store that exists, runs a session under a regime, and closes the store. */
    final int withStore(Path folder, Regime regime, Session session) throws IOException {
        ThenceSail sail = ThenceSail.over(Store.open(folder));
        sail.store().reportIndexingTo(new Indexing(terminal()));
        sail.setRegime(regime);
        try (ThenceConnection connection = sail.getConnection()) {
            return session.run(sail, connection);
        } finally {
            sail.shutDown();
        }
    }
}
