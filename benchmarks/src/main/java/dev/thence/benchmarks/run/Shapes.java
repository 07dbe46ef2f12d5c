package dev.thence.benchmarks.run;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.thence.Regime;
import dev.thence.storage.file.Disk;
import dev.thence.store.Store;
import dev.thence.store.Transaction;
import dev.thence.store.layer.Tuning;
import java.io.IOException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;

/** Work on small stores of its own: commits that share slow syncs, and the shapes that are hard for OWL 2 RL. */
final class Shapes {
    static final String SYNCS = "shared syncs";
    static final String OWL_SHAPES = "owl shapes";

    private static final int COMMITS = 320;

    private Shapes() {}

    static IRI name(int number) {
        return Values.iri("http://example.org/n" + number);
    }

    static double commit(Store store, Consumer<Transaction> change) {
        return Sampling.millis(() -> store.write(() -> {}, change));
    }

    /** The time for a fixed number of commits, from one writer and from 16, where each sync takes 5 ms longer. */
    static Map<String, List<Double>> syncs(Path folder) throws IOException {
        Disk slow = new Disk() {
            @Override
            public void sync(Path path, AsynchronousFileChannel channel) throws IOException {
                Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(5));
                super.sync(path, channel);
            }
        };
        AtomicInteger next = new AtomicInteger();
        try (Store store = new Store(Files.createTempDirectory(folder, "syncs"), true, Tuning.standard(), slow)) {
            IntFunction<List<Double>> timed = writers -> Sampling.of(
                    () -> Sampling.millis(() -> IntStream.range(0, writers)
                            .mapToObj(writer -> CompletableFuture.runAsync(
                                    () -> IntStream.range(0, COMMITS / writers)
                                            .forEach(i -> commit(
                                                    store,
                                                    active -> active.add(
                                                            name(next.incrementAndGet()),
                                                            RDFS.SEEALSO,
                                                            name(0),
                                                            null))),
                                    task -> new Thread(task).start()))
                            .toList()
                            .forEach(CompletableFuture::join)),
                    2000);
            return Map.of("slow syncs, 16 writers", timed.apply(16), "slow syncs, 1 writer", timed.apply(1));
        }
    }

    /** At two sizes. Twice the links make four times the triples, and the middle link carries half of them. */
    static Map<String, List<Double>> owl(Path folder) throws IOException {
        Map<String, List<Double>> times = new LinkedHashMap<>();
        for (int links : new int[] {1000, 1000, 2000}) {
            chain(folder, "chain of " + links, links, times);
        }

        return times;
    }

    private static void chain(Path folder, String work, int links, Map<String, List<Double>> times) throws IOException {
        IRI link = name(-1);
        try (Store store = Store.create(Files.createTempDirectory(folder, "shape"))) {
            commit(store, active -> {
                active.maintain(Regime.OWL_RL);
                active.add(name(-1), RDF.TYPE, OWL.TRANSITIVEPROPERTY, null);
            });
            times.put(
                    work + ": load",
                    List.of(commit(
                            store,
                            active -> IntStream.range(0, links)
                                    .forEach(i -> active.add(name(i), link, name(i + 1), null)))));
            times.put(
                    work + ": lose the middle link",
                    List.of(commit(store, active -> active.remove(name(links / 2), link, name(links / 2 + 1), null))));
            times.put(
                    work + ": lose the first link",
                    List.of(commit(store, active -> active.remove(name(0), link, name(1), null))));
        }
    }
}
