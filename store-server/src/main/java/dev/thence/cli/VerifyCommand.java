package dev.thence.cli;

import dev.thence.DamageException;
import dev.thence.cli.console.StoreLocation;
import dev.thence.cli.console.Subcommand;
import dev.thence.job.VerifyJob;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "verify",
        description = "Check a store's checksums, that its indexes agree, and every count. Exits with 1 on damage.")
final class VerifyCommand extends Subcommand {
    @Parameters(paramLabel = "STORE", description = StoreLocation.DESCRIPTION)
    private StoreLocation store;

    @Override
    public Integer call() throws IOException {
        try {
            return submit(store, new VerifyJob());
        } catch (DamageException cannotBeOpened) {
            terminal().print(String.valueOf(cannotBeOpened.getMessage()));
            return NO;
        }
    }
}
