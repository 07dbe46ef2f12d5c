package dev.thence.spark.cli;

import dev.thence.InputException;
import dev.thence.io.parse.Input;
import dev.thence.io.parse.StrictDecoder;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A query, and how it is to be answered. The data set's prefixes need no declaring. */
final class QueryOptions {
    @Parameters(index = "0", paramLabel = "DATASET", description = ThenceSpark.DATASET)
    String dataset;

    @Parameters(index = "1", arity = "0..1", paramLabel = "SPARQL", description = "The text, unless -f is given.")
    private @Nullable String inline;

    @Option(
            names = {"-f", "--file"},
            paramLabel = "FILE",
            description = "Read the text from a file, or - for standard input.")
    private @Nullable Path file;

    @Option(names = "--regime", paramLabel = "NAME", description = "simple, rdf or rdfs (default).")
    private @Nullable String regime;

    @Option(
            names = "--default-graph",
            paramLabel = "KIND",
            description = "union (default) of all graphs, or plain: the unnamed graph.")
    private @Nullable String defaultGraph;

    @Option(
            names = "--format",
            paramLabel = "NAME",
            description =
                    "table (default), csv, tsv, json or xml; for graphs turtle (default), ntriples, nquads, trig, rdfxml or jsonld.")
    private @Nullable String format;

    @Option(
            names = "--output",
            paramLabel = "URL",
            description =
                    "Have the executors write the answer into this new folder, as tsv or ntriples unless --format is given.")
    @Nullable
    String output;

    @Option(
            names = "--base",
            paramLabel = "IRI",
            description = "The base for relative IRIs. Default: the file's location.")
    private @Nullable String base;

    @Option(names = "--encoding", paramLabel = "NAME", description = "The file's encoding, if it is not UTF-8.")
    private @Nullable Charset encoding;

    private Input input() {
        return file == null || file.toString().equals("-")
                ? new Input(
                        "standard input", Path.of("").toAbsolutePath().toUri().toString(), () -> System.in)
                : Input.of(file);
    }

    String text() {
        if ((inline == null) == (file == null)) {
            throw new InputException("give the SPARQL either as an argument or with -f FILE");
        }
        return inline != null ? inline : StrictDecoder.read(input(), encoding);
    }

    Map<String, String> asMap() {
        Map<String, String> options = new HashMap<>(Map.of("base", base != null ? base : input().base()));
        options.compute("regime", (name, none) -> regime);
        options.compute("default-graph", (name, none) -> defaultGraph);
        options.compute("format", (name, none) -> format);
        return options;
    }
}
