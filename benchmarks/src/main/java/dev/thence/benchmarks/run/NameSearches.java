package dev.thence.benchmarks.run;

import com.fasterxml.jackson.core.JsonGenerator;
import com.google.common.math.Quantiles;
import dev.thence.Regime;
import dev.thence.benchmarks.workload.Workload;
import dev.thence.io.write.Json;
import dev.thence.limit.Cancellation;
import dev.thence.sparql.budget.Budget;
import dev.thence.store.Store;
import dev.thence.store.layer.Snapshot;
import dev.thence.transfer.StoreLoader;
import dev.thence.workbench.Finder;
import dev.thence.workbench.SnapshotView;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;

/** The workbench's search by name, on LUBM(10) beside LUBM(1). The time is that of a page of results, once the indexes are built. */
public final class NameSearches {
    private static final List<String> SEARCHES = List.of(
            "Lecturer1",
            "GraduateStudent12",
            "full professor",
            "student",
            "undergrad",
            "Department3 University0",
            "takes course",
            "Research12",
            "nothingness");

    private static final int TURNS = 15;

    private NameSearches() {}

    /** Gives a table in Markdown. */
    public static String run(Path lubm, Path tempSpace) throws IOException {
        Path folder = Files.createTempDirectory(tempSpace, "stores");
        StringBuilder table = new StringBuilder("| Search | LUBM(1), ms | LUBM(10), ms | Ratio |\n|---|--:|--:|--:|\n");
        try (Store small = loaded(lubm, "lubm1", folder);
                Store large = loaded(lubm, "lubm10", folder)) {
            SEARCHES.forEach(words -> Sampling.of(() -> millis(small, words) + millis(large, words)));
            for (String words : SEARCHES) {
                double[][] times = new double[2][TURNS];
                for (int turn = 0; turn < TURNS; turn++) {
                    times[0][turn] = Sampling.turn(() -> millis(small, words));
                    times[1][turn] = Sampling.turn(() -> millis(large, words));
                }
                double[] medians = Stream.of(times)
                        .mapToDouble(Quantiles.median()::compute)
                        .toArray();
                table.append(DoubleStream.of(medians[0], medians[1], medians[1] / medians[0])
                        .mapToObj(Measurement::figure)
                        .collect(Collectors.joining(" | ", "| " + words + " | ", " |\n")));
            }
        } finally {
            FileUtils.deleteDirectory(folder.toFile());
        }
        return table.toString();
    }

    private static Store loaded(Path lubm, String name, Path folder) throws IOException {
        List<Path> files = Workload.named(name, lubm, lubm, lubm, folder).files();
        Store store = Store.create(folder.resolve(name));
        store.write(Cancellation.NEVER, transaction -> StoreLoader.load(transaction, files, warning -> {}));
        return store;
    }

    private static double millis(Store store, String words) {
        return Sampling.millis(() -> {
            Budget budget = Budget.unlimited();
            try (Snapshot snapshot = store.snapshot();
                    Budget.Meter meter = new Budget.Meter(budget);
                    JsonGenerator json = Json.generator(OutputStream.nullOutputStream())) {
                new Finder(store, new SnapshotView(snapshot, Regime.RDFS, budget, json), meter, 0).write(words, false);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }
}
