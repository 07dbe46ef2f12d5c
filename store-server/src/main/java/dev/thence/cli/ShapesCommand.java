package dev.thence.cli;

import dev.thence.InputException;
import dev.thence.cli.console.StoreLocation;
import dev.thence.cli.console.Subcommand;
import dev.thence.cli.option.InputOptions;
import dev.thence.cli.option.ShapeOptions;
import dev.thence.job.ShapesJob;
import dev.thence.shacl.Shapes;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "shapes",
        description = "Show, replace or remove a store's own SHACL shapes, whose results every commit keeps current.")
final class ShapesCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "STORE", description = StoreLocation.DESCRIPTION)
    private StoreLocation store;

    @Parameters(index = "1..*", paramLabel = "FILE", description = "The new shapes, or - for standard input.")
    private List<Path> files = new ArrayList<>();

    @Option(names = "--enforce", description = "Refuse each commit that adds a result of severity sh:Violation.")
    private boolean enforce;

    @Option(
            names = "--rdf4j",
            description = "Enforce whatever shapes are in RDF4J's shape graph, as its ShaclSail does.")
    private boolean rdf4j;

    @Option(names = "--clear", description = "Remove the shapes.")
    private boolean clear;

    @Mixin
    private ShapeOptions scope;

    @Mixin
    private InputOptions reading;

    @Override
    public Integer call() throws IOException {
        if (Stream.of(!files.isEmpty(), rdf4j, clear).filter(given -> given).count() > 1) {
            throw new InputException("give only one of these: files of shapes, --rdf4j, or --clear");
        }
        if (files.isEmpty() && !rdf4j) {
            if (enforce || scope.regime != null || !scope.graph.isEmpty()) {
                throw new InputException(
                        "--enforce, --regime and --graph apply to new shapes, so give their files too");
            }
            return submit(store, new ShapesJob(clear ? "" : null));
        }
        Shapes shapes = rdf4j
                ? Shapes.inRdf4jShapeGraph()
                : ShapeOptions.read(files, reading.options(terminal()), terminal())
                        .enforced(enforce);
        return submit(
                store,
                new ShapesJob(
                        ShapesJob.scoped(shapes, scope.regime, scope.graph).stored()));
    }
}
