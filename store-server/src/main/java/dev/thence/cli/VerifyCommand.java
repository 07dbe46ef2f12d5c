package dev.thence.cli;

import dev.thence.DamageException;
import dev.thence.store.Store;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "verify",
        description = "Check a store's checksums, that its indexes agree, and every count. Exits with 1 on damage.")
final class VerifyCommand extends Subcommand {
    @Parameters(paramLabel = "STORE", description = "The store's folder.")
    private Path folder;

    @Override
    public Integer call() throws IOException {
        List<String> faults = new ArrayList<>();
        try (Store store = Store.open(folder)) {
            store.verify(faults::add);
        } catch (DamageException e) {
            faults.add(String.valueOf(e.getMessage()));
        }
        terminal().print(faults.isEmpty() ? "The store is sound." : String.join("\n", faults));
        return faults.isEmpty() ? Thence.DONE : Thence.NO;
    }
}
