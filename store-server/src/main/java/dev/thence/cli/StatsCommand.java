package dev.thence.cli;

import dev.thence.cli.console.StoreLocation;
import dev.thence.cli.console.Subcommand;
import dev.thence.job.StatsJob;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "stats", description = "Count a store's triples under each regime, its graphs, terms and bytes.")
final class StatsCommand extends Subcommand {
    @Parameters(paramLabel = "STORE", description = StoreLocation.DESCRIPTION)
    private StoreLocation store;

    @Override
    public Integer call() throws IOException {
        return submit(store, new StatsJob());
    }
}
