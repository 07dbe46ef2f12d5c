package dev.thence.cli;

import dev.thence.InputException;
import dev.thence.Regime;
import dev.thence.cli.console.StoreLocation;
import dev.thence.cli.console.Subcommand;
import dev.thence.cli.console.TempFolder;
import dev.thence.cli.option.InputOptions;
import dev.thence.cli.option.ShapeOptions;
import dev.thence.io.parse.Input;
import dev.thence.io.parse.ReadOptions;
import dev.thence.job.ValidateJob;
import dev.thence.report.ShaclReport;
import dev.thence.semantics.Inquiry;
import dev.thence.shacl.Shapes;
import dev.thence.shacl.model.ShapesGraph;
import dev.thence.shacl.parse.ShapesSource;
import dev.thence.storage.file.StoreDirectory;
import dev.thence.store.Store;
import dev.thence.store.layer.Snapshot;
import dev.thence.transfer.StoreLoader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.rdf4j.model.IRI;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "validate",
        description = "Validate data against SHACL shapes. Changes nothing. Exits with 1 if the data does not conform.")
final class ValidateCommand extends Subcommand {
    @Parameters(arity = "1..*", paramLabel = "PATH", description = "A store, or RDF files and folders.")
    private List<StoreLocation> places;

    @Option(
            names = "--shapes",
            paramLabel = "FILE",
            description = "The shapes. Repeatable. Default: the store's own, or those among the files.")
    private List<Path> shapeFiles = new ArrayList<>();

    @Option(names = "--focus", paramLabel = "IRI", description = "Validate only this node.")
    private @Nullable IRI focus;

    @Option(
            names = "--format",
            paramLabel = "NAME",
            description = "text (default), json, tsv, or an RDF syntax for the standard report.")
    private String format = "text";

    @Option(names = "--explain", description = "In text and json, prove the inferred triples on which results rest.")
    private boolean explain;

    @Mixin
    private ShapeOptions scope;

    @Mixin
    private InputOptions reading;

    @Override
    public Integer call() throws IOException {
        boolean ofFiles = places.stream().noneMatch(place -> place.isUrl() || StoreDirectory.isStore(place.folder()));
        if (!ofFiles && places.size() > 1) {
            throw new InputException("validate takes either one store, or RDF files");
        }
        if (ofFiles && scope.regime == Regime.RULES) {
            throw new InputException(
                    "files have no rules of their own. Load them into a store, and give that the rules");
        }
        // A file that is both shapes and data has the same blank nodes as each.
        ReadOptions options = reading.options(terminal()).repeatableBlankNodes();
        Shapes shapes = shapeFiles.isEmpty() ? null : ShapeOptions.read(shapeFiles, options, terminal());
        ValidateJob job = new ValidateJob(
                ofFiles || shapes == null ? null : shapes.turtle(),
                scope.regime,
                scope.graph,
                focus == null ? "" : focus.stringValue(),
                ShaclReport.format(format),
                explain);
        if (!ofFiles) {
            return submit(places.get(0), job);
        }
        List<Input> inputs =
                InputOptions.inputs(places.stream().map(StoreLocation::folder).toList(), terminal());
        try (TempFolder tempSpace = new TempFolder();
                Store store = Store.create(tempSpace.resolve("store"))) {
            store.write(budget(), transaction -> StoreLoader.load(transaction, inputs, options));
            try (Inquiry inquiry = new Inquiry(store, store.snapshot(), budget())) {
                return job.write(
                                inquiry,
                                shapes == null ? shapesAmongData(store) : shapes,
                                true,
                                terminal().out(),
                                terminal()::warn)
                        ? DONE
                        : NO;
            }
        }
    }

    private Shapes shapesAmongData(Store store) {
        try (Snapshot snapshot = store.snapshot()) {
            Shapes shapes = snapshot.summary().asserted() > ShapesGraph.MAX_TRIPLES
                    ? null
                    : Shapes.of(ShapesSource.of(ShapesSource.graphOf(snapshot, null)));
            if (shapes == null || shapes.source().shapes.all.isEmpty()) {
                throw new InputException("name the shapes with --shapes FILE");
            }
            shapes.warnings().forEach(terminal()::warn);
            return shapes;
        }
    }
}
