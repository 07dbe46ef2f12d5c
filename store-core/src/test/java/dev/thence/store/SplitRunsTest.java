package dev.thence.store;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Sets;
import dev.thence.Regime;
import dev.thence.Stores;
import dev.thence.Turtle;
import dev.thence.quad.Index;
import dev.thence.storage.file.Disk;
import dev.thence.store.layer.Snapshot;
import dev.thence.store.layer.Tuning;
import dev.thence.term.Vocabulary;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.util.Statements;
import org.eclipse.rdf4j.model.util.Values;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs of many files, and merges that take many steps. */
class SplitRunsTest {
    /** A file is full after a few blocks, and a count overflows at 3. */
    private static final Tuning SMALL_FILES = new Tuning(50_000, 200_000, 600, 12_000, 12_000, 3);

    @TempDir
    Path root;

    private static List<Statement> quads(int from, int to) {
        return IntStream.range(from, to)
                .mapToObj(i -> Statements.statement(
                        Turtle.iri("s" + i * 7919 % 1500),
                        Turtle.iri("p" + i % 5),
                        i % 2 == 0
                                ? Values.literal(i * 31L)
                                : Values.literal("text " + Integer.toHexString(i * 0x9E3779B1)),
                        i % 9 == 0 ? Turtle.iri("g") : null))
                .toList();
    }

    private static Set<Statement> fill(Store store) {
        Stores.commit(store, List.of(), quads(0, 6000));
        Stores.commit(store, quads(1000, 1700), quads(6000, 6400));
        Set<Statement> left = new HashSet<>(quads(0, 1000));
        left.addAll(quads(1700, 6400));
        return left;
    }

    private static long files(Path folder) {
        return Stream.of(folder.toFile().list())
                .filter(name -> name.endsWith(".run"))
                .count();
    }

    @Test
    void powerLossAtAnyStepOfACompactionLosesNothingAndLittleSpareRoomIsUsed() throws IOException {
        Path folder = root.resolve("store");
        AtomicBoolean compacting = new AtomicBoolean();
        List<Path> images = new ArrayList<>();
        List<Long> fileCounts = new ArrayList<>();
        FaultyDisk disk = new FaultyDisk(folder, now -> {
            // Each step of the merge makes five calls, so that over the steps every one of them is met.
            if (compacting.get() && fileCounts.add(files(folder)) && fileCounts.size() % 7 == 0) {
                images.add(root.resolve("image" + images.size()));
                now.cutPower(images.get(images.size() - 1), false);
            }
        });
        Set<Statement> expected;
        try (Store store = new Store(folder, true, SMALL_FILES, disk)) {
            expected = fill(store);
        }
        long before = files(folder);
        try (Store store = new Store(folder, false, SMALL_FILES, disk)) {
            compacting.set(true);
            store.compact();
            compacting.set(false);
            assertWhole(store, expected);
        }
        assertThat(before).isGreaterThan(15);
        assertThat(fileCounts).allMatch(count -> count <= before + 3);
        assertThat(images).hasSizeGreaterThan(8);
        for (Path image : images) {
            try (Store store = new Store(image, false, SMALL_FILES, new Disk())) {
                assertWhole(store, expected);
                // These use the text of terms that may be half dropped.
                Stores.commit(store, List.of(), quads(1000, 1100));
                store.compact();
                assertWhole(store, Sets.union(expected, Set.copyOf(quads(1000, 1100))));
            }
        }
    }

    @Test
    void commitsBetweenTheStepsMayUseTermsThatWereToBeDropped() {
        try (Store store = new Store(root.resolve("store"), true, SMALL_FILES, new Disk())) {
            Set<Statement> expected = fill(store);
            AtomicInteger checks = new AtomicInteger();
            Iterator<Statement> returning = quads(1000, 1700).iterator();
            try (Snapshot old = store.snapshot()) {
                Set<Statement> seen = Set.copyOf(expected);
                store.compact(() -> {
                    if (checks.incrementAndGet() % 3 == 0 && returning.hasNext() && !isHoldingWritersBack()) {
                        Statement quad = returning.next();
                        Stores.commit(store, List.of(), List.of(quad));
                        expected.add(quad);
                    }
                });
                assertThat(Stores.quads(old, Regime.SIMPLE)).isEqualTo(seen).hasSizeLessThan(expected.size() - 100);
            }
            assertWhole(store, expected);
            Store.backUp(store.path(), root.resolve("copy"));
            try (Store copy = new Store(root.resolve("copy"), false, SMALL_FILES, new Disk())) {
                assertWhole(copy, expected);
            }
        }
    }

    @Test
    void countsThatOverflowComeBackAsTheirSourcesGo() {
        try (Store store = new Store(root, true, SMALL_FILES, new Disk())) {
            String schema = ":p rdfs:range rdfs:Datatype . ";
            Stores.add(store, schema + ":a :p :o . :b :p :o . :c :p :o . :d :p :o . :e :p :o");
            try (Snapshot snapshot = store.snapshot()) {
                long p = snapshot.dictionary().id(Turtle.iri("p"));
                assertThat(snapshot.cursor(Index.COUNTS).get(p, Vocabulary.TYPE, Vocabulary.PROPERTY, 1))
                        .as("the count under RDF of :p a rdf:Property")
                        .isEqualTo(5);
            }
            Set<Statement> left = Stores.quads(store, Regime.SIMPLE);
            for (String subject : List.of(":a", ":b", ":c", ":d", ":e")) {
                Stores.remove(store, subject + " :p :o");
                left.remove(Turtle.quad(subject + " :p :o"));
                try (Snapshot snapshot = store.snapshot()) {
                    Stores.assertClosed(snapshot, left);
                }
                assertThat(Stores.faults(store)).isEmpty();
            }
        }
    }

    private static boolean isHoldingWritersBack() {
        return StackWalker.getInstance()
                .walk(frames -> frames.anyMatch(frame -> frame.getMethodName().equals("finishAlone")));
    }

    private static void assertWhole(Store store, Set<Statement> expected) {
        assertThat(Stores.quads(store, Regime.SIMPLE)).isEqualTo(expected);
        assertThat(Stores.faults(store)).isEmpty();
    }
}
