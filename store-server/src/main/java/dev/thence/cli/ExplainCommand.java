package dev.thence.cli;

import dev.thence.Regime;
import dev.thence.cli.console.StoreLocation;
import dev.thence.cli.console.Subcommand;
import dev.thence.job.ExplainJob;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "explain", description = "Print a proof of a triple. Exits with 1 if it does not hold.")
final class ExplainCommand extends Subcommand {

    @Parameters(index = "0", paramLabel = "STORE", description = StoreLocation.DESCRIPTION)
    private StoreLocation store;

    @Parameters(
            index = "1..*",
            arity = "1..*",
            paramLabel = "'S P O'",
            description = "The triple in Turtle, with the store's prefixes.")
    private List<String> triple;

    @Option(names = "--all", description = "List every asserted triple and axiom that supports it under RDFS.")
    private boolean all;

    @Option(
            names = "--regime",
            paramLabel = "NAME",
            description =
                    "Default: rules, which is all that the store maintains, or the store's regime if that gives more.")
    private @Nullable Regime regime;

    @Option(names = "--format", paramLabel = "NAME", description = "text (default), json or dot.")
    private ExplainJob.Style style = ExplainJob.Style.TEXT;

    @Override
    public Integer call() throws IOException {
        return submit(store, new ExplainJob(String.join(" ", triple), regime, all, style));
    }
}
