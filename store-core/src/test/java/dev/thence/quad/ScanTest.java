package dev.thence.quad;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Regime;
import dev.thence.Seeds;
import dev.thence.Stores;
import dev.thence.Turtle;
import dev.thence.store.Store;
import dev.thence.store.layer.Snapshot;
import dev.thence.term.Vocabulary;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ScanTest {
    private static final int NODES = 400;

    static IntStream seeds() {
        return Seeds.range(5);
    }

    private static String triples(Random random, int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> ":n" + random.nextInt(NODES) + " a :c" + random.nextInt(2) + " . ")
                .collect(Collectors.joining());
    }

    /** Each commit is to one graph, so leaves are read in bulk, and a triple's copies lie in other layers, seen or not. */
    @ParameterizedTest
    @MethodSource("seeds")
    void fillGivesWhatNextDoes(int seed, @TempDir Path folder) {
        Random random = Seeds.random(seed);
        try (Store store = Store.create(folder)) {
            Stores.add(store, ":c0 sc :c1 . :c1 a <http://www.w3.org/2002/07/owl#Class> . " + triples(random, NODES));
            store.write(() -> {}, transaction -> transaction.maintain(Regime.OWL_RL));
            for (int commit = 0; commit < 6; commit++) {
                String graph = random.nextBoolean() ? "" : ":g" + random.nextInt(2);
                Stores.commit(
                        store,
                        Turtle.parse(graph + " { " + triples(random, random.nextInt(40)) + " }"),
                        Turtle.parse(graph + " { " + triples(random, random.nextInt(40)) + " }"));
                try (Snapshot snapshot = store.snapshot()) {
                    for (Regime regime : List.of(Regime.SIMPLE, Regime.RDFS, Regime.OWL_RL)) {
                        for (boolean distinct : new boolean[] {true, false}) {
                            Scan scan = new Scan(snapshot, regime, GraphSet.ALL, distinct);
                            compare(scan, Vocabulary.TYPE, 1 + random.nextInt(300));
                            compare(scan, Scan.ANY, 1 + random.nextInt(300));
                        }
                    }
                }
            }
        }
    }

    private static void compare(Scan scan, long predicate, int batchRows) {
        List<List<Long>> singly = new ArrayList<>();
        for (scan.open(Scan.ANY, predicate, Scan.ANY, Scan.ANY); scan.next(); ) {
            singly.add(List.of(scan.get(0), scan.get(1), scan.get(2)));
        }
        List<List<Long>> inBulk = new ArrayList<>();
        long[][] places = {new long[batchRows], new long[batchRows], new long[batchRows], null};
        scan.open(Scan.ANY, predicate, Scan.ANY, Scan.ANY);
        for (int rows = batchRows; rows == batchRows; ) {
            rows = scan.fill(places, 0, batchRows);
            IntStream.range(0, rows)
                    .forEach(row -> inBulk.add(List.of(places[0][row], places[1][row], places[2][row])));
        }
        assertThat(singly).hasSizeGreaterThan(NODES / 4);
        assertThat(inBulk).isEqualTo(singly);
    }
}
