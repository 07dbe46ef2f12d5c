package dev.thence.replica;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.Uninterruptibles;
import dev.thence.DamageException;
import dev.thence.InputException;
import dev.thence.StoreException;
import dev.thence.store.Store;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TimeoutException;

/** The thread that ties a store to a Kafka topic. It connects, works until something fails, and connects again. */
public abstract class ReplicationLoop implements AutoCloseable {
    /** How often an idle loop looks at the topic's end. */
    static final Duration BEAT = Duration.ofSeconds(1);

    private static final Duration FIRST_CONTACT = Duration.ofSeconds(20);

    final Store store;
    final Topic topic;
    final Consumer<String> log;

    private final Thread thread = new Thread(this::run, "thence-kafka");
    private final CountDownLatch tried = new CountDownLatch(1);
    private final CompletableFuture<RuntimeException> stopped = new CompletableFuture<>();
    private volatile boolean connected;
    private volatile boolean closing;
    /** The failure of the disk that was last logged. */
    private String diskTrouble = "";

    ReplicationLoop(Store store, Topic topic, Consumer<String> log) {
        this.store = store;
        this.topic = topic;
        this.log = log;
    }

    /** One connection's work. It returns only if there is no more to do, ever. */
    abstract void work(TopicInspector inspector) throws InterruptedException;

    /** Hears that a connection has failed, and gives the time to wait before the next. */
    abstract Duration failed(RuntimeException failure);

    /** How many commits the store is behind the topic, or the topic behind the store. */
    public abstract long lag();

    /** Why the server must not take a write just now, if there is a reason. */
    public abstract Optional<String> pause();

    /** Whether a reply to the write that made this commit may be sent. Waits a moment for that. */
    public boolean maySettle(long commit) throws InterruptedException {
        return true;
    }

    /** Whether this server is meant to take writes at all. */
    public abstract boolean publishes();

    /** Whether the broker answered when it was last asked. */
    public final boolean isConnected() {
        return connected;
    }

    /** Completes if replication cannot go on, with the reason. */
    public final CompletableFuture<RuntimeException> stopped() {
        return stopped;
    }

    /** Returns after the first attempt to reach the topic. Throws if that showed that there is no use in another. */
    public final void start() throws InterruptedException {
        thread.setDaemon(true);
        thread.start();
        if (!tried.await(FIRST_CONTACT.toMillis(), TimeUnit.MILLISECONDS)) {
            log.accept("Still waiting for " + topic + ".");
        }
        if (stopped.isDone()) {
            throw stopped.join();
        }
    }

    /** The news is logged only if the broker was out of reach before. */
    final void reached(String news) {
        if (!connected) {
            log.accept(news);
        }
        reached();
    }

    final void reached() {
        connected = true;
        tried.countDown();
    }

    private void run() {
        try {
            for (boolean done = false; !done && !closing; ) {
                try (TopicInspector inspector = new TopicInspector(topic)) {
                    work(inspector);
                    done = true;
                } catch (KafkaException e) {
                    recover(e);
                } catch (StoreException e) {
                    awaitDisk(e);
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (RuntimeException | Error e) {
            stopped.complete(e instanceof RuntimeException failure ? failure : new IllegalStateException(e));
        } finally {
            tried.countDown();
        }
    }

    /**
     * A disk that is full or failing may be mended, so the loop waits for it. A limit, damage or a
     * {@link FatalReplicationException} would only come again, and ends the loop.
     */
    private void awaitDisk(StoreException failure) throws InterruptedException {
        if (closing) {
            return;
        }
        if (failure instanceof DamageException
                || Throwables.getCausalChain(failure).stream().noneMatch(IOException.class::isInstance)) {
            throw failure;
        }
        if (!String.valueOf(failure.getMessage()).equals(diskTrouble)) {
            diskTrouble = String.valueOf(failure.getMessage());
            log.accept("warning: " + diskTrouble + ". Trying again until it works.");
        }
        Duration wait = failed(failure);
        tried.countDown();
        Thread.sleep(wait.toMillis());
    }

    private void recover(RuntimeException failure) throws InterruptedException {
        if (closing) {
            return;
        }
        Throwable cause = Throwables.getRootCause(failure);
        String reason = cause instanceof TimeoutException
                ? "no broker answers, or none has the topic"
                : String.valueOf(cause.getMessage());
        boolean first = tried.getCount() > 0;
        if (first
                && Throwables.getCausalChain(failure).stream()
                        .anyMatch(each ->
                                each instanceof AuthenticationException || each instanceof AuthorizationException)) {
            throw new InputException(
                    topic + " refuses this client: " + reason + ". Check the file given to --kafka-config");
        }
        if (connected || first) {
            log.accept("warning: " + topic + ": " + reason + ". Trying again until it works.");
        }
        connected = false;
        Duration wait = failed(failure);
        tried.countDown();
        Thread.sleep(wait.toMillis());
    }

    @Override
    public void close() {
        closing = true;
        // Kafka's clients swallow an interrupt at times.
        while (thread.isAlive()) {
            thread.interrupt();
            Uninterruptibles.joinUninterruptibly(thread, BEAT);
        }
    }
}
