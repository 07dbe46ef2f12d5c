package dev.thence.cli;

import dev.thence.cli.console.StoreHandle;
import dev.thence.cli.console.StoreLocation;
import dev.thence.cli.console.Subcommand;
import dev.thence.cli.console.TempFolder;
import dev.thence.job.BackupJob;
import dev.thence.request.MessageText;
import dev.thence.store.Store;
import dev.thence.store.layer.Snapshot;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "backup", description = "Copy a store as of its latest commit, even while a server has it open.")
final class BackupCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "STORE", description = StoreLocation.DESCRIPTION)
    private StoreLocation store;

    @Parameters(
            index = "1",
            paramLabel = "DEST",
            description = "A new or empty folder, or an unfinished backup. It becomes a store.")
    private StoreLocation to;

    @Override
    public Integer call() throws IOException {
        Path destination = to.folder();
        if (store.isUrl()) {
            download(destination);
        } else {
            Store.backUp(store.folder(), destination);
        }
        try (Store copy = Store.open(destination);
                Snapshot snapshot = copy.snapshot()) {
            terminal()
                    .err()
                    .println("Copied " + MessageText.count(snapshot.summary().asserted(), "triple") + ", as of commit "
                            + copy.lastCommit() + ", to " + destination + ".");
        }
        return DONE;
    }

    private void download(Path destination) throws IOException {
        try (TempFolder tempSpace = new TempFolder();
                StoreHandle server = open(store, false)) {
            Path archive = tempSpace.resolve("archive");
            try (OutputStream out = Files.newOutputStream(archive)) {
                server.run(new BackupJob(), List.of(), out);
            }
            Path copy = Files.createDirectory(tempSpace.resolve("copy"));
            BackupJob.unpack(archive, copy);
            Files.delete(archive);
            Store.backUp(copy, destination);
        }
    }
}
