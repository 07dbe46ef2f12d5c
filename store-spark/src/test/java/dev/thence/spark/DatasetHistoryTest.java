package dev.thence.spark;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import dev.thence.RandomQuads;
import dev.thence.Regime;
import dev.thence.Seeds;
import dev.thence.Stores;
import dev.thence.Turtle;
import dev.thence.limit.Cancellation;
import dev.thence.spark.table.QuadTable;
import dev.thence.spark.task.Cluster;
import dev.thence.store.Store;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Statement;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random loads and deletes, after each of which a data set must have the quads and the counts of a store. */
class DatasetHistoryTest {
    static IntStream seeds() {
        return Seeds.range(Math.max(2, 2 * Sparks.sample()));
    }

    /** Tiny sizes bring about what otherwise takes billions of triples: many tasks, no filter, and terms with one hash. */
    private static Map<Cluster.Size, Integer> sizes(int seed) {
        return switch (seed % 4) {
            case 0 -> Map.of();
            case 1 -> Map.of(Cluster.Size.HASHED_SERIALS, 6, Cluster.Size.SPARE_FILES, 1);
            case 2 -> Map.of(Cluster.Size.SPLIT_BYTES, 300, Cluster.Size.TASK_ROWS, 400, Cluster.Size.FEW_ROWS, 100);
            default -> Map.of(Cluster.Size.FILTER_KEYS, 1, Cluster.Size.HASHED_SERIALS, 20);
        };
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aDataSetHasTheCountsOfAStore(int seed, @TempDir Path folder) {
        Random random = Seeds.random(seed);
        RandomQuads quads = new RandomQuads(random, seed % 3 != 0);
        Path location = folder.resolve("data");
        SparkDataset dataset = new SparkDataset(Sparks.session(sizes(seed)), location.toString());
        // Blank nodes belong to their file, so the quads that have any come and go together.
        Set<Statement> blank = Stream.generate(quads::next)
                .filter(DatasetHistoryTest::hasBlankNode)
                .limit(3)
                .collect(Collectors.toSet());
        String blankFile = Sparks.file(folder, "blank.nq", Sparks.lines(blank));
        Set<Statement> expected = new LinkedHashSet<>();
        try (Store store = Store.create(folder.resolve("store"))) {
            for (int step = 0; step < 7; step++) {
                boolean adding = step == 0 || random.nextBoolean();
                List<Statement> named = new ArrayList<>(Stream.generate(quads::next)
                        .filter(quad -> !hasBlankNode(quad))
                        .limit(adding ? 1 + random.nextInt(12) : 2)
                        .toList());
                expected.stream()
                        .filter(quad -> !blank.contains(quad) && random.nextInt(3) == 0)
                        .forEach(named::add);
                List<String> files = new ArrayList<>(List.of(Sparks.file(folder, step + ".nq", Sparks.lines(named))));
                if (random.nextInt(3) == 0) {
                    files.add(blankFile);
                    named.addAll(blank);
                }
                int before = expected.size();
                named.forEach(adding ? expected::add : expected::remove);
                SparkDataset.Change change = adding ? dataset.load(files) : dataset.delete(files);
                assertThat(change.statements()).isEqualTo(named.size());
                assertThat(change.changed()).isEqualTo(Math.abs(expected.size() - before));

                Map<Statement, List<Long>> counts = Sparks.counts(location);
                Set<Statement> asserted = Maps.filterValues(counts, support -> support.get(0) == QuadTable.ASSERTED)
                        .keySet();
                assertThat(asserted).hasSameSizeAs(expected).containsAll(Sets.difference(expected, blank));
                Stores.commit(store, Sets.difference(Stores.quads(store, Regime.SIMPLE), asserted), asserted);
                assertThat(Maps.difference(counts, Sparks.counts(store)))
                        .as("step %d", step)
                        .hasToString("equal");
            }
            assertThat(dataset.verify()).isEmpty();
            dataset.store(folder.resolve("written").toString());
            try (Store written = Store.open(folder.resolve("written"))) {
                assertThat(Stores.faults(written)).isEmpty();
                assertThat(Sparks.counts(written)).isEqualTo(Sparks.counts(store));
                List<Statement> more = Stream.generate(quads::next).limit(5).toList();
                Stream.of(store, written)
                        .forEach(each ->
                                Stores.commit(each, expected.stream().limit(5).toList(), more));
                written.compact(Cancellation.NEVER);
                assertThat(Sparks.counts(written)).isEqualTo(Sparks.counts(store));
            }
        }
    }

    private static boolean hasBlankNode(Statement quad) {
        return Sparks.lines(List.of(quad)).contains("_:");
    }

    @Test
    void anEdgeThatOnlySupportsItselfGoes(@TempDir Path folder) {
        SparkDataset dataset = new SparkDataset(
                Sparks.session(Map.of()), folder.resolve("data").toString());
        String cause =
                Sparks.file(folder, "cause.ttl", Turtle.PREFIXES + ":below rdfs:subPropertyOf rdfs:subPropertyOf .");
        dataset.load(List.of(
                cause,
                Sparks.file(
                        folder,
                        "rest.ttl",
                        Turtle.PREFIXES + ":below :below rdfs:subPropertyOf . :p :below :q . :x :p :y .")));
        Statement inferred = Turtle.quad(":x :q :y");
        assertThat(Sparks.counts(folder.resolve("data"))).containsKey(inferred);
        dataset.delete(List.of(cause));
        assertThat(Sparks.counts(folder.resolve("data"))).doesNotContainKey(inferred);
        assertThat(dataset.verify()).isEmpty();
    }
}
