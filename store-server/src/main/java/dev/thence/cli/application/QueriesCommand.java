package dev.thence.cli.application;

import static java.util.Objects.requireNonNullElse;

import dev.thence.InputException;
import dev.thence.cli.console.StoreLocation;
import dev.thence.cli.console.Subcommand;
import dev.thence.cli.option.InputOptions;
import dev.thence.io.parse.StrictDecoder;
import dev.thence.job.NamedQueriesJob;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Keeps a store's named queries. */
@Command(
        name = "queries",
        description = "List a store's named queries, or print, set or remove one. query --named runs one.")
public final class QueriesCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "STORE", description = StoreLocation.DESCRIPTION)
    private StoreLocation store;

    @Parameters(index = "1", arity = "0..1", paramLabel = "NAME", description = "The query to print or set.")
    private String name = "";

    @Parameters(
            index = "2",
            arity = "0..1",
            paramLabel = "FILE",
            description = "Its new text, or - for standard input.")
    private @Nullable Path file;

    @Option(names = "--remove", paramLabel = "NAME", description = "Remove this query.")
    private @Nullable String removed;

    @Override
    public Integer call() throws IOException {
        if (removed != null && !name.isEmpty()) {
            throw new InputException("--remove takes the name, and nothing else may be given");
        }
        String text = file == null
                ? ""
                : StrictDecoder.read(
                        InputOptions.inputs(List.of(file), terminal()).get(0), null);
        if (file != null && text.isBlank()) {
            throw new InputException(file + " is empty. To remove a query, use --remove " + name);
        }
        return submit(store, new NamedQueriesJob(requireNonNullElse(removed, name), text, removed != null));
    }
}
