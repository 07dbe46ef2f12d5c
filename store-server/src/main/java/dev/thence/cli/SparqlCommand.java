package dev.thence.cli;

import static java.util.Objects.requireNonNullElse;

import dev.thence.InputException;
import dev.thence.Regime;
import dev.thence.cli.console.StoreLocation;
import dev.thence.cli.console.Subcommand;
import dev.thence.cli.console.TempFolder;
import dev.thence.cli.option.InputOptions;
import dev.thence.io.parse.Input;
import dev.thence.io.parse.StrictDecoder;
import dev.thence.job.SparqlRequest;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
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

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "The encoding of the rows, or else of the text's file, if it is not UTF-8.")
    private @Nullable Charset encoding;

    @Option(
            names = "--bind",
            paramLabel = "NAME=TERM",
            description = "Bind a variable to a term, written as in Turtle. Repeatable.")
    private Map<String, String> arguments = new LinkedHashMap<>();

    @Option(
            names = "--rows",
            paramLabel = "FILE",
            description =
                    "A CSV or TSV file, or - for standard input. The WHERE starts from its rows, and its header names the variables.")
    private @Nullable Path rows;

    /** What a query with no dataset sees. */
    enum DefaultGraph {
        UNION,
        PLAIN
    }

    /** The list has the file of rows, if there is one. */
    abstract int run(StoreLocation location, SparqlRequest sparql, List<Path> table) throws IOException;

    /** The name of a query of the store's own that is to be run, or null. */
    @Nullable
    String named() {
        return null;
    }

    @Override
    public final Integer call() throws IOException {
        if (Stream.of(inline, file, named()).filter(Objects::nonNull).count() != 1) {
            throw new InputException("give the SPARQL either as an argument or with -f FILE");
        }
        Input input = file == null
                ? null
                : InputOptions.inputs(List.of(file), terminal()).get(0);
        String text = input == null
                ? requireNonNullElse(inline, named())
                : StrictDecoder.read(input, rows == null ? encoding : null);
        String baseIri = base != null
                ? base.stringValue()
                : input != null
                        ? input.base()
                        : Path.of("").toAbsolutePath().toUri().toString();
        String advice = input == null && looksLikePath(text)
                ? "\"" + text + "\" looks like a file's path. To read the SPARQL from a file, use -f " + text
                : "";
        Map<String, String> terms = new HashMap<>();
        arguments.forEach((name, term) -> terms.put(name.replaceFirst("^[?$]", ""), term));
        SparqlRequest.Rows table =
                rows == null ? null : new SparqlRequest.Rows(rows.toString(), encoding == null ? "" : encoding.name());
        SparqlRequest request = new SparqlRequest(
                text,
                baseIri,
                regime,
                defaultGraph == DefaultGraph.UNION,
                input == null ? "" : input.name(),
                advice,
                terms,
                table);
        if (rows == null || Files.isRegularFile(rows)) {
            return run(store, request, Stream.ofNullable(rows).toList());
        }
        // A pipe has no length, which a server must be told.
        try (TempFolder folder = new TempFolder();
                InputStream in = rows.toString().equals("-") ? terminal().in() : openRows(rows)) {
            Path copy = folder.resolve("rows");
            Files.copy(in, copy);
            return run(store, request, List.of(copy));
        }
    }

    private static InputStream openRows(Path pipe) throws IOException {
        if (!Files.exists(pipe) || Files.isDirectory(pipe)) {
            throw new InputException(pipe + ": no such file");
        }
        return Input.of(pipe).opener().open();
    }

    private static boolean looksLikePath(String text) {
        return (text.length() < 4096 && text.matches("[^\\s{}]*(/[^\\s{}]*|\\.(rq|ru|sparql|txt))"))
                || new File(text).isFile();
    }
}
