package dev.thence.replica;

import static java.util.Objects.requireNonNull;

import dev.thence.InputException;
import dev.thence.Regime;
import dev.thence.limit.LimitException;
import dev.thence.storage.file.MaintainedReasoning;
import dev.thence.storage.file.ReplicationState;
import dev.thence.store.Isolation;
import dev.thence.store.Store;
import dev.thence.store.Transaction;
import dev.thence.store.layer.QuadPattern;
import dev.thence.store.layer.Setting;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Applies a topic's records to a store, and passes over those that it has already. Whole commits that arrive together
 * share a transaction, so a replica that is behind catches up faster than its primary committed.
 */
final class ChangeApplier implements AutoCloseable {
    private static final String RESTORE =
            " Replace this store with a new backup of the primary, and start it with --follow";

    private final Store store;
    private final String topic;
    private @Nullable Transaction open;
    private @Nullable PatchReader reader;
    /** The last record that the open transaction has taken. */
    private @Nullable RecordHeaders taken;

    ChangeApplier(Store store, String topic) {
        this.store = store;
        this.topic = topic;
    }

    static boolean isNew(Store store) {
        return store.lastCommit() == 0 && store.feed().state().epoch() == 0;
    }

    /** Throws unless the record is of this store's history, or the store is new. */
    void checkOwner(RecordHeaders recordHeaders) {
        if (!isNew(store) && !recordHeaders.store().equals(store.feed().state().identity())) {
            throw new FatalReplicationException(
                    topic
                            + " belongs to another store. A replica starts from an empty folder, or from a backup of its primary that has not been written to");
        }
    }

    private long position() {
        return taken == null ? store.lastCommit() : taken.last() ? taken.commit() : store.lastCommit();
    }

    void apply(RecordHeaders recordHeaders, byte[] patch) {
        checkOwner(recordHeaders);
        if (recordHeaders.epoch() < store.feed().state().epoch()) {
            return;
        }
        if (recordHeaders.part() == 0 && taken != null && !taken.last()) {
            close(); // The primary has given up on that commit, or is sending it again.
        }
        if (recordHeaders.part() == 0 && !(recordHeaders.kind() == RecordHeaders.Kind.COMMIT && recordHeaders.last())) {
            flush(); // A commit that may never be finished must not hold up those before it.
        }
        boolean wanted = switch (recordHeaders.kind()) {
            case MARK -> mark(recordHeaders);
            case BASE -> base(recordHeaders);
            case COMMIT -> commit(recordHeaders);
        };
        if (wanted) {
            take(recordHeaders, patch);
        }
    }

    private boolean mark(RecordHeaders recordHeaders) {
        if (recordHeaders.commit() > position()) {
            throw gap();
        }
        if (recordHeaders.commit() != RecordHeaders.NONE
                && recordHeaders.epoch() > store.feed().state().epoch()) {
            succeed(recordHeaders);
        }
        return false;
    }

    private boolean base(RecordHeaders recordHeaders) {
        ReplicationState own = store.feed().state();
        if (recordHeaders.commit() <= position() && recordHeaders.epoch() > own.epoch()) {
            succeed(recordHeaders);
        } else if (recordHeaders.commit() > position() && own.keepsChanges() && recordHeaders.epoch() > own.epoch()) {
            throw diverged();
        }
        return recordHeaders.commit() > position();
    }

    private boolean commit(RecordHeaders recordHeaders) {
        if (recordHeaders.commit() > position() + 1 || isNew(store)) {
            throw gap();
        }
        if (recordHeaders.epoch() > store.feed().state().epoch()) {
            // The takeover was not seen, so nothing shows that the new primary started from this store's last commit.
            throw diverged();
        }
        return recordHeaders.commit() > position();
    }

    /** Goes on in a later epoch, which must have started from exactly what this store holds. */
    private void succeed(RecordHeaders recordHeaders) {
        long own = store.feed().state().epoch();
        if (recordHeaders.commit() != position() || (own > 0 && recordHeaders.epoch() != own + 1)) {
            throw diverged();
        }
        follow(recordHeaders);
    }

    private void follow(RecordHeaders recordHeaders) {
        if (store.feed().state().role() != ReplicationState.Role.REPLICA
                || store.feed().state().epoch() != recordHeaders.epoch()) {
            store.feed()
                    .setState(new ReplicationState(
                            recordHeaders.store(), ReplicationState.Role.REPLICA, recordHeaders.epoch(), 0));
        }
    }

    private void take(RecordHeaders recordHeaders, byte[] patch) {
        if (recordHeaders.part() != (taken == null || taken.last() ? 0 : taken.part() + 1)) {
            throw gap();
        }
        if (open == null) {
            follow(recordHeaders);
            open = store.begin(Isolation.EXCLUSIVE);
            reader = new PatchReader(open);
        }
        if (recordHeaders.kind() == RecordHeaders.Kind.BASE && recordHeaders.part() == 0) {

            open.editNamespaces(Map::clear);
            open.reasoning(MaintainedReasoning.RDFS);
            for (Setting setting : Setting.values()) {
                open.setting(setting, setting.usual());
            }
            // With the shapes gone, this spares no graph.
            open.removeAll(new QuadPattern(null, null, null, null, Regime.SIMPLE));
        }
        try {
            requireNonNull(reader).read(patch);
        } catch (IllegalArgumentException | IndexOutOfBoundsException | InputException e) {
            throw new FatalReplicationException("commit " + recordHeaders.commit() + " in " + topic
                    + " cannot be read (" + e.getMessage() + ")." + RESTORE);
        }
        taken = recordHeaders;
        if (!open.valueOf(Setting.KEEP_CHANGES).equals(Setting.KEEP_CHANGES.usual())) {
            // A reader of the feed must be able to go on from any of the primary's commits.
            flush();
        }
    }

    /** Commits what has been taken, unless it ends in the middle of a commit. */
    void flush() {
        if (open != null && taken != null && taken.last()) {
            try {
                open.commitAs(taken.commit());
            } catch (InputException | LimitException e) {
                throw new FatalReplicationException(
                        "this replica cannot make commit " + taken.commit() + " of " + topic + ": " + e.getMessage());
            }
            close();
        }
    }

    FatalReplicationException gap() {
        return new FatalReplicationException(topic + " no longer has what comes after commit " + position()
                + ", most likely because it has expired." + RESTORE);
    }

    private FatalReplicationException diverged() {
        return new FatalReplicationException("this store's commits up to " + position() + " may not all have reached "
                + topic + " before another primary took over. Save what you need with dump." + RESTORE);
    }

    /** Drops whatever has not been flushed. */
    @Override
    public void close() {
        if (open != null) {
            open.close();
        }
        open = null;
        taken = null;
    }
}
