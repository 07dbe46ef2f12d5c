package dev.thence.cli;

import static java.util.Objects.requireNonNull;

import dev.thence.InputException;
import dev.thence.Regime;
import dev.thence.cli.console.StoreLocation;
import dev.thence.cli.option.InputOptions;
import dev.thence.io.parse.Input;
import dev.thence.io.parse.StrictDecoder;
import dev.thence.job.SparqlRequest;
import java.io.File;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import org.eclipse.rdf4j.model.IRI;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * What {@code query} and {@code update} share: a store, a text and a regime. The store's prefixes need no declaring.
 */
abstract class SparqlCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "STORE", description = StoreLocation.DESCRIPTION)
    private StoreLocation store;

    @Parameters(index = "1", arity = "0..1", paramLabel = "SPARQL", description = "The text, unless -f is given.")
    private @Nullable String inline;

    @Option(
            names = {"-f", "--file"},
            paramLabel = "FILE",
            description = "Read the text from a file, or - for standard input.")
    private @Nullable Path file;

    @Option(
            names = "--regime",
            paramLabel = "NAME",
            description = "simple, rdf, rdfs, owl-rl or rules. Default: the store's setting, which starts as rdfs.")
    private @Nullable Regime regime;

    @Option(
            names = "--default-graph",
            paramLabel = "KIND",
            description = "union (default) of all graphs, or plain: the unnamed graph.")
    private DefaultGraph defaultGraph = DefaultGraph.UNION;

    @Option(
            names = "--base",
            paramLabel = "IRI",
            description = "The base for relative IRIs. Default: the file's location.")
    private @Nullable IRI base;

    @Option(names = "--encoding", paramLabel = "NAME", description = "The file's encoding, if it is not UTF-8.")
    private @Nullable Charset encoding;

    /** What a query with no dataset sees. */
    enum DefaultGraph {
        UNION,
        PLAIN
    }

    abstract int run(StoreLocation location, SparqlRequest sparql) throws IOException;

    @Override
    public final Integer call() throws IOException {
        if ((inline == null) == (file == null)) {
            throw new InputException("give the SPARQL either as an argument or with -f FILE");
        }
        Input input = file == null
                ? null
                : InputOptions.inputs(List.of(file), terminal()).get(0);
        String text = input == null ? requireNonNull(inline) : StrictDecoder.read(input, encoding);
        String baseIri = base != null
                ? base.stringValue()
                : input != null
                        ? input.base()
                        : Path.of("").toAbsolutePath().toUri().toString();
        String advice = input == null && looksLikePath(text)
                ? "\"" + text + "\" looks like a file's path. To read the SPARQL from a file, use -f " + text
                : "";
        return run(
                store,
                new SparqlRequest(
                        text,
                        baseIri,
                        regime,
                        defaultGraph == DefaultGraph.UNION,
                        input == null ? "" : input.name(),
                        advice));
    }

    private static boolean looksLikePath(String text) {
        return (text.length() < 4096 && text.matches("[^\\s{}]*(/[^\\s{}]*|\\.(rq|ru|sparql|txt))"))
                || new File(text).isFile();
    }
}
