package dev.thence.cli.application;

import dev.thence.InputException;
import dev.thence.Regime;
import dev.thence.cli.console.StoreLocation;
import dev.thence.cli.console.Subcommand;
import dev.thence.job.ChangesJob;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints the feed. */
@Command(
        name = "changes",
        description = "Print what each later commit added and removed, as RDF Patch. Needs the setting keep-changes.")
public final class ChangesCommand extends Subcommand {
    @Parameters(paramLabel = "STORE", description = StoreLocation.DESCRIPTION)
    private StoreLocation store;

    @Option(
            names = "--since",
            paramLabel = "N",
            description = "The number of the last commit that you have seen. --follow starts at the latest without it.")
    private @Nullable Long since;

    @Option(names = "--follow", description = "Go on printing each commit as it is made. The store must be served.")
    private boolean follow;

    @Option(
            names = "--regime",
            paramLabel = "NAME",
            description = "Whose facts: simple (default), rdf, rdfs, owl-rl or rules.")
    private Regime regime = Regime.SIMPLE;

    @Option(
            names = "--subject",
            paramLabel = "TERM",
            description = "Only the triples with this subject, written as in Turtle.")
    private String subject = "";

    @Option(names = "--predicate", paramLabel = "TERM", description = "The same for the predicate.")
    private String predicate = "";

    @Option(names = "--object", paramLabel = "TERM", description = "The same for the object.")
    private String object = "";

    @Override
    public Integer call() throws IOException {
        if (since == null && !follow) {
            throw new InputException("give the number of the last commit that you have seen as --since N, or --follow");
        }
        return submit(store, new ChangesJob(since, regime, List.of(subject, predicate, object), follow));
    }
}
