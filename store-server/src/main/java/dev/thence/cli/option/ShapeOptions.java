package dev.thence.cli.option;

import com.google.common.base.Joiner;
import dev.thence.InputException;
import dev.thence.Regime;
import dev.thence.cli.console.Terminal;
import dev.thence.io.parse.ReadOptions;
import dev.thence.shacl.Shapes;
import dev.thence.shacl.parse.ShapesSource;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say which triples shapes see. */
public final class ShapeOptions {
    @Option(
            names = "--regime",
            paramLabel = "NAME",
            description = "Which triples the shapes see: simple (default), rdf, rdfs, owl-rl or rules.")
    public @Nullable Regime regime;

    @Option(
            names = "--graph",
            paramLabel = "IRI",
            description = "Only this graph, or 'default' for the unnamed one. Default: all graphs.")
    public String graph = "";

    /** Reads shapes, and shows their warnings. */
    public static Shapes read(List<Path> paths, ReadOptions options, Terminal terminal) {
        Shapes shapes = Shapes.of(ShapesSource.read(InputOptions.inputs(paths, terminal), options));
        if (shapes.source().graph.triples().isEmpty()) {
            throw new InputException(Joiner.on(", ").join(paths) + ": no triples are there, and so no shapes");
        }
        shapes.warnings().forEach(terminal::warn);
        return shapes;
    }
}
