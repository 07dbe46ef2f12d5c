package dev.thence.replica;

import com.google.common.base.Throwables;
import dev.thence.DamageException;
import dev.thence.storage.file.ReplicationState;
import dev.thence.store.Store;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.kafka.common.errors.InvalidProducerEpochException;
import org.apache.kafka.common.errors.ProducerFencedException;
import org.jspecify.annotations.Nullable;

/**
 * Publishes a store's commits, after taking over if the store is a replica or a backup.
 *
 * <p>Starting a producer shuts out the one before, whoever has the better right. So a primary reads the topic's last
 * record both before and after it starts one, and gives up for good if that is of a later epoch.
 */
public final class Primary extends ReplicationLoop {
    /** Commits that come within this time share one of Kafka's transactions, which cost far more than a commit does. */
    private static final Duration LINGER = Duration.ofMillis(50);
    /** How long a primary that is shut out leaves for the other to announce its epoch. */
    private static final Duration YIELD = Duration.ofSeconds(5);

    private static final Duration DRAIN = Duration.ofSeconds(10);

    private static final String UNSURE = "this server is still finding out whether it is the primary";

    private final boolean synchronous;
    private final Object progress = new Object();
    private volatile long published;
    private volatile @Nullable String pause = UNSURE;
    /** A commit of this epoch past this one was published by another process, from a copy of this folder. */
    private long ownUpTo;
    /** Set once the outbox has been found damaged, and until the whole store has been sent in its place. */
    private boolean outboxLost;

    /** If it is synchronous, a write is answered only once Kafka has it. */
    public Primary(Store store, Topic topic, boolean synchronous, Consumer<String> log) {
        super(store, topic, log);
        this.synchronous = synchronous;
        this.ownUpTo = store.lastCommit();
        this.published =
                store.feed().state().keepsChanges() ? store.feed().state().acknowledged() : RecordHeaders.NONE;
    }

    @Override
    void work(TopicInspector inspector) throws InterruptedException {
        if (store.feed().state().role() == ReplicationState.Role.FENCED) {
            fence();
            return;
        }
        topic.create();
        Optional<RecordHeaders> last = inspector.last();
        if (last.filter(recordHeaders ->
                        !recordHeaders.store().equals(store.feed().state().identity()))
                .isPresent()) {
            throw new FatalReplicationException(
                    topic
                            + " belongs to another store. Name a new topic; or, to take over this one, first start from an empty folder or a backup with --follow");
        }
        beginHistory(last.isEmpty());
        if (!store.feed().state().keepsChanges()) {
            takeOver(inspector);
        } else if (isCurrent(last)) {
            pause = null;
            reached("Publishing to " + topic + ".");
            try (Publisher publisher = newPublisher()) {
                publish(publisher, inspector, inspector.last());
            }
        }
        fence();
    }

    private Publisher newPublisher() {
        return new Publisher(store, topic, commit -> ownUpTo = Math.max(ownUpTo, commit));
    }

    /**
     * A store that has never been published may start a history at once. A backup may do so only if the topic is empty.
     */
    private void beginHistory(boolean topicIsEmpty) {
        ReplicationState own = store.feed().state();
        if (own.role() == ReplicationState.Role.ALONE || (own.epoch() == 0 && topicIsEmpty)) {
            store.feed().setState(new ReplicationState(own.identity(), ReplicationState.Role.PRIMARY, 1, 0));
        }
    }

    private boolean isCurrent(Optional<RecordHeaders> last) {
        long epoch = store.feed().state().epoch();
        return last.filter(recordHeaders -> recordHeaders.epoch() > epoch
                        || (recordHeaders.epoch() == epoch && recordHeaders.complete() > ownUpTo))
                .isEmpty();
    }

    private void fence() {
        store.feed().setState(store.feed().state().as(ReplicationState.Role.FENCED));
        pause = null;
        log.accept("warning: another primary has taken over " + topic + ". This server answers queries as of commit "
                + store.lastCommit() + ", and takes no writes. Restart it with --follow.");
        reached();
    }

    private void takeOver(TopicInspector inspector) throws InterruptedException {
        pause = "this server is catching up, and will then take over";
        reached("Catching up with " + topic + " from commit " + store.lastCommit() + ", to take over.");
        // The old primary goes on for as long as the bulk of the catching up takes.
        catchUp(inspector);
        try (Publisher publisher = newPublisher()) {
            catchUp(inspector);
            Optional<RecordHeaders> last = inspector.last();
            long epoch = Math.max(
                            store.feed().state().epoch(),
                            last.map(RecordHeaders::epoch).orElse(0L))
                    + 1;
            long commit = last.map(RecordHeaders::complete)
                    .orElse(inspector.start() > 0 ? store.lastCommit() : RecordHeaders.NONE);
            publisher.mark(
                    epoch,
                    commit,
                    last.filter(recordHeaders -> !recordHeaders.last()).isPresent());
            store.feed()
                    .setState(new ReplicationState(
                            store.feed().state().identity(), ReplicationState.Role.PRIMARY, epoch, 0));
            ownUpTo = store.lastCommit();
            pause = null;
            log.accept("Took over " + topic + " at commit " + store.lastCommit() + ".");
            publish(
                    publisher,
                    inspector,
                    Optional.of(new RecordHeaders(
                            store.feed().state().identity(), epoch, RecordHeaders.Kind.MARK, commit, 0, true)));
        }
    }

    private void catchUp(TopicInspector inspector) {
        try (Follower follower = new Follower(store, topic, inspector)) {
            follower.catchUp();
        }
    }

    /** Returns when another primary has taken over. */
    private void publish(Publisher publisher, TopicInspector inspector, Optional<RecordHeaders> last)
            throws InterruptedException {
        if (!isCurrent(last)) {
            return;
        }
        long epoch = store.feed().state().epoch();

        // If all records have expired, the store's own word on what was acknowledged has to do.
        long commit = last.isEmpty() && inspector.start() > 0
                ? store.feed().state().acknowledged()
                : last.filter(recordHeaders -> recordHeaders.epoch() == epoch)
                        .map(RecordHeaders::complete)
                        .orElse(RecordHeaders.NONE);
        publisher.sawEnd(inspector.end());
        if (last.filter(recordHeaders -> !recordHeaders.last()).isPresent()) {
            publisher.mark(epoch, commit, true);
        }
        if (commit < published) {
            log.accept(topic + " lacks commits up to " + published + ", so the whole store is sent to it.");
            published = commit;
        }

        publisher.resumeAfter(outboxLost ? RecordHeaders.NONE : commit);
        outboxLost = false;
        for (boolean current = true; current; ) {
            acknowledge(publisher.published());
            if (store.feed().awaitCommit(published + 1, BEAT)) {
                step(publisher);
            } else {
                Optional<RecordHeaders> end = inspector.last();
                current = isCurrent(end);
                if (end.isEmpty() && inspector.start() == 0) {
                    throw new Publisher.LostRecordsException();
                }
                if (end.isEmpty() && inspector.start() > 0) {
                    // So that the topic always says who the primary is, and how far it has come.
                    publisher.mark(epoch, published, false);
                }
            }
        }
    }

    private void step(Publisher publisher) throws InterruptedException {
        long target = store.lastCommit();
        try {
            while (publisher.published() < target) {
                if (!publisher.step()) {
                    throw new DamageException(store.path(), "its outbox lacks commit " + target);
                }
                acknowledge(publisher.published());
            }
        } catch (DamageException e) {
            outboxLost = true;
            throw e;
        }
        if (!synchronous) {
            Thread.sleep(LINGER.toMillis());
        }
    }

    private void acknowledge(long commit) {
        if (commit != published) {
            synchronized (progress) {
                published = commit;
                progress.notifyAll();
            }
            store.feed().acknowledge(commit);
        }
    }

    @Override
    Duration failed(RuntimeException failure) {
        // Kafka says the same of a transaction that has timed out, so only the topic can settle it.
        if (Throwables.getCausalChain(failure).stream()
                .anyMatch(cause ->
                        cause instanceof ProducerFencedException || cause instanceof InvalidProducerEpochException)) {
            pause = "another server may be taking over as primary";
            return YIELD;
        }
        beginHistory(false);
        if (!store.feed().state().keepsChanges()) {
            pause = "this server cannot take over until it reaches the broker";
        } else if (UNSURE.equals(pause)) {
            pause = null;
        }
        return BEAT;
    }

    @Override
    public long lag() {
        return store.feed().state().keepsChanges() ? Math.max(0, store.lastCommit() - Math.max(0, published)) : 0;
    }

    @Override
    public Optional<String> pause() {
        return Optional.ofNullable(pause);
    }

    @Override
    public boolean maySettle(long commit) throws InterruptedException {
        return !synchronous || awaitPublished(commit, BEAT.dividedBy(10));
    }

    private boolean awaitPublished(long commit, Duration patience) throws InterruptedException {
        long deadline = System.nanoTime() + patience.toNanos();
        synchronized (progress) {
            while (published < commit && deadline - System.nanoTime() > 0) {
                TimeUnit.NANOSECONDS.timedWait(progress, deadline - System.nanoTime());
            }
        }
        return published >= commit;
    }

    @Override
    public boolean publishes() {
        return true;
    }

    /** Gives the last commits a few seconds to reach Kafka. */
    @Override
    public void close() {
        try {
            if (store.feed().state().role() == ReplicationState.Role.PRIMARY
                    && !stopped().isDone()
                    && !awaitPublished(store.lastCommit(), isConnected() ? DRAIN : Duration.ZERO)) {
                log.accept("warning: the commits after " + published + " are not in " + topic
                        + " yet. They will be sent when this store next publishes.");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        super.close();
    }
}
