package dev.thence.cli;

import dev.thence.cli.console.StoreLocation;
import dev.thence.cli.console.Subcommand;
import dev.thence.storage.file.ReplicationState;
import dev.thence.store.Store;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "detach",
        description = "Make a primary or a replica a store of its own, which takes writes and keeps nothing for Kafka.")
final class DetachCommand extends Subcommand {
    @Parameters(paramLabel = "STORE", description = "The store's folder. Stop its server first.")
    private StoreLocation location;

    @Override
    public Integer call() {
        try (Store store = Store.open(location.folder())) {
            store.feed().setState(ReplicationState.alone());
            terminal().err().println("The store now stands alone. To publish it again, use a new topic.");
        }
        return DONE;
    }
}
