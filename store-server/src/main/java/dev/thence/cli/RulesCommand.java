package dev.thence.cli;

import dev.thence.InputException;
import dev.thence.cli.console.StoreLocation;
import dev.thence.cli.console.Subcommand;
import dev.thence.cli.option.InputOptions;
import dev.thence.io.parse.Input;
import dev.thence.io.parse.ReadOptions;
import dev.thence.io.parse.StrictDecoder;
import dev.thence.io.write.NestedTurtle;
import dev.thence.job.Job;
import dev.thence.job.RulesJob;
import dev.thence.job.ShapeRulesJob;
import dev.thence.shacl.model.ShapesGraph;
import dev.thence.shacl.parse.ShapesSource;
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
            description = "The new rules, or shapes with sh:rule, or - for standard input.")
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
        return submit(
                store,
                file == null
                        ? new RulesJob("")
                        : job(InputOptions.inputs(List.of(file), terminal()).get(0)));
    }

    /** Rules are taken from a file of any name. Only what is not rules, and is named as RDF is, is read as shapes. */
    private Job job(Input input) {
        try {
            String text = StrictDecoder.read(input, encoding);
            RuleParser.parse(text);
            return new RulesJob(text);
        } catch (InputException | MalformedQueryException e) {
            if (!Input.isData(input.name())) {
                // Here an error can name the file.
                throw e instanceof InputException ? e : new InputException(input.name() + ": " + e.getMessage());
            }
        }
        ShapesGraph graph = ShapesSource.graphOf(
                List.of(input),
                new ReadOptions().encoding(encoding).localContexts().warnings(terminal()::warn));
        return new ShapeRulesJob(NestedTurtle.of(graph.triples(), graph.prefixes()));
    }
}
