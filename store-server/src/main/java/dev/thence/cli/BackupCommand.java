package dev.thence.cli;

import dev.thence.journal.Backup;
import dev.thence.store.Snapshot;
import dev.thence.store.Store;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "backup", description = "Copy a store as of its latest commit, even while a server has it open.")
final class BackupCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "STORE", description = "The store's folder.")
    private Path folder;

    @Parameters(index = "1", paramLabel = "DEST", description = "A new or empty folder, which becomes a store.")
    private Path destination;

    @Override
    public Integer call() {
        Backup.copy(folder, destination);
        try (Store copy = Store.open(destination);
                Snapshot snapshot = copy.snapshot()) {
            terminal()
                    .err()
                    .println("Copied " + Terminal.count(snapshot.summary().asserted(), "triple") + ", as of commit "
                            + copy.lastCommit() + ", to " + destination + ".");
        }
        return Thence.DONE;
    }
}
