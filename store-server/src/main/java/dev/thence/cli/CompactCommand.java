package dev.thence.cli;

import dev.thence.cli.console.StoreLocation;
import dev.thence.cli.console.Subcommand;
import dev.thence.job.CompactJob;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "compact", description = "Rewrite a store without its deleted triples and unused terms.")
final class CompactCommand extends Subcommand {
    @Parameters(paramLabel = "STORE", description = StoreLocation.DESCRIPTION)
    private StoreLocation store;

    @Override
    public Integer call() throws IOException {
        return submit(store, new CompactJob());
    }
}
