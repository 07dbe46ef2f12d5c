package dev.thence.benchmarks.run;

import dev.thence.benchmarks.peer.Peer;
import dev.thence.benchmarks.peer.SailContender;
import dev.thence.broker.LocalBroker;
import dev.thence.replica.Primary;
import dev.thence.replica.Replica;
import dev.thence.replica.ReplicationLoop;
import dev.thence.replica.Topic;
import dev.thence.store.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.commons.io.file.PathUtils;
import org.eclipse.rdf4j.model.Statement;

/** What publishing costs a primary, and how far behind a replica is. The broker is a process on the same machine. */
public final class Replication {
    static final String STEP = "replication";
    public static final List<Integer> COMMIT_SIZES = List.of(1, 1000);

    private static final int WARM_TURNS = 2;
    private static final int TURNS = 11;
    /** Long enough to hold several large merges. In a shorter turn, the rate depends on whether one fell in it. */
    private static final Duration TURN = Duration.ofSeconds(8);

    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private final Map<String, List<Double>> results = new TreeMap<>();
    private final Writer alone;
    private final Writer primary;

    /** A store, and commits that in turn insert and delete some triples. */
    private record Writer(SailContender contender, Steps steps) {
        Writer(SailContender contender) {
            this(contender, new Steps(contender));
        }

        Store store() {
            return contender.thence().store();
        }

        void insertAndDelete(int size) {
            List<Statement> triples = steps.enrolments(size, null);
            contender.change(List.of(), triples);
            contender.change(triples, List.of());
        }
    }

    private Replication(SailContender alone, SailContender primary) {
        this.alone = new Writer(alone);
        this.primary = new Writer(primary);
    }

    public static String work(int size, boolean publishing) {
        return "commit of " + size + (publishing ? ", publishing" : ", not publishing");
    }

    /** Works on two copies of a store, so that they are alike but for the publishing. */
    static Map<String, List<Double>> run(Path original) throws IOException, InterruptedException {
        Path tempSpace = Files.createTempDirectory(original.toAbsolutePath().getParent(), STEP);
        try (LocalBroker broker = new LocalBroker(tempSpace.resolve("broker"), 0);
                SailContender alone = copy(original, tempSpace.resolve("alone"));
                SailContender primary = copy(original, tempSpace.resolve("primary"));
                Store replica = Store.create(tempSpace.resolve("replica"))) {
            Replication run = new Replication(alone, primary);
            run.measure(new Topic("kafka://" + broker.address() + "/benchmark", null, warning -> {}), replica);
            return run.results;
        } finally {
            PathUtils.deleteDirectory(tempSpace);
        }
    }

    private static SailContender copy(Path original, Path folder) {
        Store.backUp(original, folder);
        return new SailContender(Peer.THENCE, folder);
    }

    private void measure(Topic topic, Store replica) throws InterruptedException {
        ReplicationLoop publishing = new Primary(primary.store(), topic, false, line -> {});
        try (publishing) {
            long start = System.nanoTime();
            publishing.start();
            drain(publishing);
            note("publishing the whole store", millisSince(start));
            start = System.nanoTime();
            try (ReplicationLoop following = follow(topic, replica)) {
                note("filling an empty replica", millisSince(start));
                lag("replica lag, few writes", replica, following, true);
                AtomicBoolean writing = new AtomicBoolean(true);
                CompletableFuture<?> writer = CompletableFuture.runAsync(() -> {
                    while (writing.get()) {
                        primary.insertAndDelete(1);
                    }
                });
                try {
                    lag("replica lag, writes at full speed", replica, following, false);
                } finally {
                    writing.set(false);
                    writer.join();
                }
            }
            // A replica would have a machine of its own, so none runs while the primary is timed.
            for (int size : COMMIT_SIZES) {
                commitRates(size, publishing);
            }
        }
        waitingForKafka(topic);
    }

    private ReplicationLoop follow(Topic topic, Store replica) throws InterruptedException {
        ReplicationLoop link = new Replica(replica, topic, line -> {});
        link.start();
        await(replica, link);
        return link;
    }

    /** The time from a commit's return on the primary until the replica answers with it. */
    private void lag(String work, Store replica, ReplicationLoop link, boolean commitFirst)
            throws InterruptedException {
        Random random = new Random(0);
        for (int sample = -30; sample < 60; sample++) {
            Thread.sleep(50 + random.nextInt(50));
            if (commitFirst) {
                primary.contender.change(List.of(), primary.steps.enrolments(1, null));
            }
            long start = System.nanoTime();
            await(replica, link);
            if (sample >= 0) {
                note(work, millisSince(start));
            }
        }
    }

    private void await(Store replica, ReplicationLoop link) throws InterruptedException {
        if (!replica.feed().awaitCommit(primary.store().lastCommit(), PATIENCE)) {
            throw link.stopped().getNow(new IllegalStateException("the replica has not caught up"));
        }
    }

    /** The two stores take turns, so that the machine's moods fall on both. A turn ends when Kafka has all of it. */
    private void commitRates(int size, ReplicationLoop publishing) throws InterruptedException {
        for (int turn = -WARM_TURNS; turn < TURNS; turn++) {
            for (Writer writer : List.of(alone, primary)) {
                long start = System.nanoTime();
                int commits = 0;
                for (; millisSince(start) < TURN.toMillis(); commits += 2) {
                    writer.insertAndDelete(size);
                }
                drain(publishing);
                if (turn >= 0) {
                    note(work(size, writer.equals(primary)), millisSince(start) / commits);
                }
            }
        }
    }

    private void waitingForKafka(Topic topic) throws InterruptedException {
        try (ReplicationLoop link = new Primary(primary.store(), topic, true, line -> {})) {
            link.start();
            for (int sample = -100; sample < 200; sample++) {
                List<Statement> triple = primary.steps.enrolments(1, null);
                long start = System.nanoTime();
                primary.contender.change(List.of(), triple);
                while (!link.maySettle(primary.store().lastCommit())) {
                    checkRunning(link);
                }
                if (sample >= 0) {
                    note("commit of 1, waiting for Kafka", millisSince(start));
                }
            }
        }
    }

    private static void drain(ReplicationLoop publishing) throws InterruptedException {
        while (publishing.lag() > 0) {
            checkRunning(publishing);
            Thread.sleep(1);
        }
    }

    private static void checkRunning(ReplicationLoop link) {
        if (link.stopped().isDone()) {
            throw link.stopped().join();
        }
    }

    private static double millisSince(long start) {
        return (System.nanoTime() - start) / 1e6;
    }

    private void note(String work, double millis) {
        results.computeIfAbsent(work, key -> new ArrayList<>()).add(millis);
    }
}
