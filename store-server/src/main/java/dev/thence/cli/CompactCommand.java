package dev.thence.cli;

import dev.thence.store.Store;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "compact", description = "Rewrite a store without its deleted triples and unused terms.")
final class CompactCommand extends Subcommand {
    @Parameters(paramLabel = "STORE", description = "The store's folder.")
    private Path folder;

    @Override
    public Integer call() {
        try (Store store = Store.open(folder)) {
            store.compact();
            terminal().err().println("The store now takes " + Terminal.count(store.bytes(), "byte") + ".");
        }
        return Thence.DONE;
    }
}
