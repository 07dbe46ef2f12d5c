package dev.thence.cli;

import static java.util.Objects.requireNonNull;

import dev.thence.InputException;
import dev.thence.cli.console.StoreLocation;
import dev.thence.cli.option.InputOptions;
import dev.thence.io.parse.Input;
import dev.thence.io.parse.StrictDecoder;
import dev.thence.job.RulesJob;
import dev.thence.sparql.parse.RuleParser;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.eclipse.rdf4j.query.MalformedQueryException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "rules", description = "Show, replace or remove a store's own rules. The regime 'rules' applies them.")
final class RulesCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "STORE", description = StoreLocation.DESCRIPTION)
    private StoreLocation store;

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "FILE",
            description = "The new rules, or - for standard input.")
    private @Nullable Path file;

    @Option(names = "--clear", description = "Remove the rules.")
    private boolean clear;

    @Option(names = "--encoding", paramLabel = "NAME", description = "The file's encoding, if it is not UTF-8.")
    private @Nullable Charset encoding;

    @Override
    public Integer call() throws IOException {
        if (file != null && (clear || Files.isDirectory(file))) {
            throw new InputException("give either one file of rules or --clear");
        }
        if (file == null && !clear) {
            return submit(store, new RulesJob(null));
        }
        Input input = file == null
                ? null
                : InputOptions.inputs(List.of(file), terminal()).get(0);
        String text = input == null ? "" : StrictDecoder.read(input, encoding);
        try {
            // Here an error can name the file.
            RuleParser.parse(text);
        } catch (MalformedQueryException e) {
            throw new InputException(requireNonNull(input).name() + ": " + e.getMessage());
        }
        return submit(store, new RulesJob(text));
    }
}
