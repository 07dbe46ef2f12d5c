package dev.thence.cli;

import dev.thence.InputException;
import dev.thence.cli.console.Subcommand;
import dev.thence.cli.option.InputOptions;
import dev.thence.cli.option.SemanticsOptions;
import dev.thence.io.read.Loader;
import dev.thence.io.write.TermFormatter;
import dev.thence.report.FactText;
import dev.thence.semantics.Entailment;
import dev.thence.semantics.Finding;
import dev.thence.semantics.Verdict;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.rdf4j.model.Statement;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "entails",
        description = "Decide whether one RDF file entails another. Exits with 0 for yes and 1 for no.")
final class EntailsCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "PREMISE")
    private Path premiseFile;

    @Parameters(index = "1", paramLabel = "CONCLUSION", description = "Its blank nodes may stand for any term.")
    private Path conclusionFile;

    @Option(names = "--extensional", description = "Add the optional rules ext1 to ext9 of the 2004 RDF Semantics.")
    private boolean extensional;

    @Option(
            names = "--timeout",
            paramLabel = "SECONDS",
            description = "Give up, with status 3, after this long; 0 for never. Default: 60.")
    private double timeout = 60;

    @Mixin
    private SemanticsOptions meaning;

    @Mixin
    private InputOptions reading;

    private final Map<String, String> prefixes = new HashMap<>();

    @Override
    public Integer call() throws IOException {
        if (timeout < 0) {
            throw new InputException("--timeout cannot be negative");
        }
        Entailment entailment = Entailment.under(meaning.regimeOfFiles())
                .recognising(meaning.datatypes())
                .within(Duration.ofMillis((long) Math.ceil(timeout * 1000)));
        Verdict verdict =
                (extensional ? entailment.extensional() : entailment).decide(read(premiseFile), read(conclusionFile));
        TermFormatter notation = new TermFormatter(prefixes, true);
        PrintStream out = terminal().text();
        if (!verdict.clashes().isEmpty()) {
            out.println("Entailed: the premise is inconsistent, and so entails everything.");
            for (Finding clash : verdict.clashes()) {
                out.println("  " + clash.message(notation::brief));
                clash.triples().forEach(triple -> out.println("      " + FactText.brief(triple, notation)));
            }
        } else if (verdict.entailed()) {
            out.println("Entailed.");
            verdict.mapping()
                    .forEach((node, term) -> out.println("  " + notation.brief(node) + " = " + notation.brief(term)));
        } else {
            out.println("Not entailed.");
            for (List<Statement> part : verdict.unmatched()) {
                out.println("  No match for:");
                part.forEach(triple -> out.println("      " + notation.brief(triple)));
            }
        }
        return verdict.entailed() ? DONE : NO;
    }

    private List<Statement> read(Path path) {
        List<Statement> triples = new ArrayList<>();
        Loader.read(InputOptions.inputs(List.of(path), terminal()), reading.options(terminal()), triples::add)
                .namespaces()
                .forEach(prefixes::putIfAbsent);
        return triples;
    }
}
