package dev.thence.http.exchange;

import dev.thence.ReadOnlyException;
import dev.thence.catalog.HostedStore;
import dev.thence.replica.ReplicationLoop;
import dev.thence.storage.file.CommitMetadata;
import dev.thence.storage.file.ReplicationState;
import dev.thence.store.Store;
import dev.thence.store.Transaction;
import dev.thence.store.layer.Snapshot;
import java.io.IOException;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.eclipse.rdf4j.query.QueryInterruptedException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Which commit a request reads or makes: {@code min-commit}, {@code Thence-Commit}, and a replicated store's writes.
 */
public final class CommitAccess {
    static final String HEADER = "Thence-Commit";

    private static final Duration MOMENT = Duration.ofMillis(100);
    /** A replica that is further behind than this is better asked again, or passed over. */
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(30);

    private final Store store;
    private final String name;
    private final AccessControl access;
    private final @Nullable ReplicationLoop replicationLoop;

    public CommitAccess(HostedStore hosted, AccessControl access) {
        this.store = hosted.store();
        this.name = hosted.name();
        this.access = access;
        this.replicationLoop = hosted.replicationLoop();
    }

    /** Until a route says better, a reply carries the latest commit. */
    public void stamp(Exchange exchange) {
        exchange.setHeader(HEADER, Long.toString(store.lastCommit()));
    }

    /** The snapshot that a request is to read, once it has the commit that it asks for. The caller closes it. */
    public Snapshot read(Exchange exchange) {
        long least = exchange.parameters.number("min-commit").orElse(0L);
        long start = System.nanoTime();
        try {
            while (store.lastCommit() < least && !store.feed().awaitCommit(least, MOMENT)) {
                exchange.budget.check();
                if (System.nanoTime() - start > LONGEST_WAIT.toNanos()) {
                    throw new QueryInterruptedException(LONGEST_WAIT.toSeconds() + " s have passed");
                }
            }
        } catch (InterruptedException | QueryInterruptedException e) {
            stamp(exchange);
            throw unavailable(
                    exchange,
                    "this server is at commit " + store.lastCommit() + ", and commit " + least + " has not come: "
                            + e.getMessage());
        }
        Snapshot snapshot = store.snapshot();
        exchange.setHeader(HEADER, Long.toString(snapshot.summary().commit()));
        return snapshot;
    }

    public boolean isReadOnly() {
        return access.isReadOnly()
                || store.isReadOnly()
                || (replicationLoop != null && !replicationLoop.publishes())
                || store.feed().state().role() == ReplicationState.Role.REPLICA
                || store.feed().state().role() == ReplicationState.Role.FENCED;
    }

    /** Refuses a write before any work is done for it. */
    public void checkWrite(Exchange exchange) {
        access.gate().require(exchange, Need.WRITE, name);
        if (replicationLoop != null && !replicationLoop.publishes()) {
            throw new HttpException(403, "this server is a read-only replica. Write to its primary");
        }
        Optional<String> pause = replicationLoop == null ? Optional.empty() : replicationLoop.pause();
        if (pause.isPresent()) {
            throw unavailable(exchange, "no writes just now: " + pause.get());
        }
        store.checkWritable();
    }

    /** Makes one commit, if the request's conditions hold of what it changes. */
    public void write(Exchange exchange, Function<CommitMetadata, EntityTags> tags, Consumer<Transaction> change) {
        wrote(exchange, store.write(exchange.budget, transaction -> {
            try (Snapshot before = transaction.snapshot()) {
                EntityTags.checkWrite(exchange, () -> tags.apply(before.summary()));
            }
            change.accept(transaction);
        }));
    }

    /**
     * Refuses a write to the store's triples, in a transaction that has just begun, unless the request's conditions
     * hold.
     */
    public void checkConditions(Exchange exchange, Transaction transaction) {
        EntityTags.checkWrite(exchange, () -> {
            transaction.observeEverything();
            try (Snapshot before = transaction.snapshot()) {
                return EntityTags.ofDataset(store, before);
            }
        });
    }

    /** Returns when a write may be answered as done. */
    public void wrote(Exchange exchange, Transaction.Outcome outcome) {
        exchange.outcome = outcome;
        exchange.note(receipt -> receipt.committed(outcome));
        exchange.setHeader(HEADER, Long.toString(outcome.commit()));
        try {
            while (replicationLoop != null && !replicationLoop.maySettle(outcome.commit())) {
                exchange.budget.check();
                store.feed().state().checkWritable();
            }
        } catch (InterruptedException | QueryInterruptedException | ReadOnlyException e) {
            throw new HttpException(
                    504,
                    "commit " + outcome.commit()
                            + " is made on this server, but Kafka has not acknowledged it, so a failover may lose it: "
                            + e.getMessage());
        }
    }

    /** As {@link #wrote}. An upload may have no time limit, but the wait for Kafka has. */
    public void uploaded(Exchange exchange, Transaction.Outcome outcome, Limits limits) {
        if (limits.uploadTimeout().isZero()) {
            exchange.restartClock(limits.timeout());
        }
        wrote(exchange, outcome);
    }

    private static HttpException unavailable(Exchange exchange, String reason) {
        exchange.setHeader("Retry-After", "1");
        return new HttpException(503, reason);
    }

    public void health(Exchange exchange) throws IOException {
        Optional<String> trouble = store.trouble();
        // The route needs no token, so the cause, which names files, goes to the log.
        trouble.ifPresent(cause -> LoggerFactory.getLogger(CommitAccess.class).error("{}", cause));
        exchange.text(
                trouble.isPresent() ? 503 : 200,
                trouble.isPresent() ? "the store can no longer serve. The server's log has the cause" : status());
    }

    private String status() {
        if (replicationLoop == null) {
            return "ok";
        }
        ReplicationState.Role role =
                replicationLoop.publishes() ? store.feed().state().role() : ReplicationState.Role.REPLICA;
        return String.join(
                "\n",
                "ok",
                "role: "
                        + (role == ReplicationState.Role.PRIMARY || role == ReplicationState.Role.FENCED
                                        ? role
                                        : ReplicationState.Role.REPLICA)
                                .name()
                                .toLowerCase(Locale.ROOT),
                "commit: " + store.lastCommit(),
                "lag: " + replicationLoop.lag(),
                "broker: " + (replicationLoop.isConnected() ? "up" : "down"));
    }
}
