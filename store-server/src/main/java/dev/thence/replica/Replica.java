package dev.thence.replica;

import dev.thence.store.Store;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;

/** Keeps a store in step with a topic. */
public final class Replica extends ReplicationLoop {
    private volatile long newest;

    public Replica(Store store, Topic topic, Consumer<String> log) {
        super(store, topic, log);
    }

    @Override
    void work(TopicInspector inspector) {
        try (Follower follower = new Follower(store, topic, inspector)) {
            for (long looked = System.nanoTime() - BEAT.toNanos();
                    !Thread.currentThread().isInterrupted();
                    follower.step()) {
                if (System.nanoTime() - looked >= BEAT.toNanos()) {
                    newest = inspector.last().map(RecordHeaders::commit).orElse(newest);
                    looked = System.nanoTime();
                    reached("Following " + topic + " from commit " + store.lastCommit() + ".");
                }
            }
        }
    }

    @Override
    Duration failed(RuntimeException failure) {
        return BEAT;
    }

    @Override
    public long lag() {
        return Math.max(0, newest - store.lastCommit());
    }

    @Override
    public Optional<String> pause() {
        return Optional.empty();
    }

    @Override
    public boolean publishes() {
        return false;
    }
}
