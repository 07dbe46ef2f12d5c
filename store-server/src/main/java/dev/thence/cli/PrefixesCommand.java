package dev.thence.cli;

import dev.thence.InputException;
import dev.thence.cli.console.StoreLocation;
import dev.thence.cli.console.Subcommand;
import dev.thence.job.PrefixesJob;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "prefixes",
        description = "List, set or remove a store's prefixes, which queries use without declaring them.")
final class PrefixesCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "STORE", description = StoreLocation.DESCRIPTION)
    private StoreLocation store;

    @Parameters(index = "1", arity = "0..1", paramLabel = "NAME", description = "The prefix to set, such as ex.")
    private @Nullable String name;

    @Parameters(index = "2", arity = "0..1", paramLabel = "IRI", description = "What it stands for.")
    private String iri = "";

    @Option(names = "--remove", paramLabel = "NAME", description = "Remove this prefix.")
    private @Nullable String removed;

    @Override
    public Integer call() throws IOException {
        if (name != null && (iri.isEmpty() || removed != null)) {
            throw new InputException("give either a NAME and its IRI, or --remove NAME");
        }
        return submit(store, new PrefixesJob(name == null ? removed : name, iri));
    }
}
