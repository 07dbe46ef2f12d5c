package dev.thence.spark.cli;

import dev.thence.InputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of the commands that read RDF files. */
final class FileOptions {
    @Option(names = "--graph", paramLabel = "IRI", description = "The graph for triples that name none.")
    private @Nullable String graph;

    @Option(
            names = "--format",
            paramLabel = "NAME",
            description = "turtle, ntriples, nquads, trig, rdfxml or jsonld. Default: by name and content.")
    private @Nullable String format;

    @Option(
            names = "--base",
            paramLabel = "IRI",
            description = "The base for relative IRIs. Default: each file's location.")
    private @Nullable String base;

    @Option(names = "--encoding", paramLabel = "NAME", description = "The encoding of files that are not in UTF-8.")
    private @Nullable String encoding;

    @Option(
            names = "--context",
            paramLabel = "URL=FILE",
            description = "Read the JSON-LD context with this address from a file. Repeatable.")
    private List<String> contexts = new ArrayList<>();

    Map<String, String> asMap() {
        Map<String, String> options = new HashMap<>();
        options.compute("graph", (name, none) -> graph);
        options.compute("format", (name, none) -> format);
        options.compute("base", (name, none) -> base);
        options.compute("encoding", (name, none) -> encoding);
        for (String pair : contexts) {
            // An address may have an equals sign of its own, so the last one counts.
            int split = pair.lastIndexOf('=');
            if (split < 1) {
                throw new InputException("--context takes URL=FILE, and not " + pair);
            }
            options.put("context " + pair.substring(0, split), pair.substring(split + 1));
        }
        return options;
    }
}
