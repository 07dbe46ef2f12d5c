package dev.thence.replica;

import static java.util.Objects.requireNonNull;

import dev.thence.InputException;
import dev.thence.Regime;
import dev.thence.limit.LimitException;
import dev.thence.storage.file.Reasoning;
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
final class Applier implements AutoCloseable {
    private static final String RESTORE =
            " Replace this store with a new backup of the primary, and start it with --follow";

    private final Store store;
    private final String topic;
    private @Nullable Transaction open;
    private @Nullable PatchReader reader;
    /** The last record that the open transaction has taken. */
    private @Nullable Stamp taken;

    Applier(Store store, String topic) {
        this.store = store;
        this.topic = topic;
    }

    static boolean isNew(Store store) {
        return store.lastCommit() == 0 && store.feed().state().epoch() == 0;
    }

    /** Throws unless the record is of this store's history, or the store is new. */
    void checkOwner(Stamp stamp) {
        if (!isNew(store) && !stamp.store().equals(store.feed().state().identity())) {
            throw new Impasse(
                    topic
                            + " belongs to another store. A replica starts from an empty folder, or from a backup of its primary that has not been written to");
        }
    }

    private long position() {
        return taken == null ? store.lastCommit() : taken.last() ? taken.commit() : store.lastCommit();
    }

    void apply(Stamp stamp, byte[] patch) {
        checkOwner(stamp);
        if (stamp.epoch() < store.feed().state().epoch()) {
            return;
        }
        if (stamp.part() == 0 && taken != null && !taken.last()) {
            close(); // The primary has given up on that commit, or is sending it again.
        }
        if (stamp.part() == 0 && !(stamp.kind() == Stamp.Kind.COMMIT && stamp.last())) {
            flush(); // A commit that may never be finished must not hold up those before it.
        }
        boolean wanted = switch (stamp.kind()) {
            case MARK -> mark(stamp);
            case BASE -> base(stamp);
            case COMMIT -> commit(stamp);
        };
        if (wanted) {
            take(stamp, patch);
        }
    }

    private boolean mark(Stamp stamp) {
        if (stamp.commit() > position()) {
            throw gap();
        }
        if (stamp.commit() != Stamp.NONE && stamp.epoch() > store.feed().state().epoch()) {
            succeed(stamp);
        }
        return false;
    }

    private boolean base(Stamp stamp) {
        ReplicationState own = store.feed().state();
        if (stamp.commit() <= position() && stamp.epoch() > own.epoch()) {
            succeed(stamp);
        } else if (stamp.commit() > position() && own.keepsChanges() && stamp.epoch() > own.epoch()) {
            throw diverged();
        }
        return stamp.commit() > position();
    }

    private boolean commit(Stamp stamp) {
        if (stamp.commit() > position() + 1 || isNew(store)) {
            throw gap();
        }
        if (stamp.epoch() > store.feed().state().epoch()) {
            // The takeover was not seen, so nothing shows that the new primary started from this store's last commit.
            throw diverged();
        }
        return stamp.commit() > position();
    }

    /** Goes on in a later epoch, which must have started from exactly what this store holds. */
    private void succeed(Stamp stamp) {
        long own = store.feed().state().epoch();
        if (stamp.commit() != position() || (own > 0 && stamp.epoch() != own + 1)) {
            throw diverged();
        }
        follow(stamp);
    }

    private void follow(Stamp stamp) {
        if (store.feed().state().role() != ReplicationState.Role.REPLICA
                || store.feed().state().epoch() != stamp.epoch()) {
            store.feed().setState(new ReplicationState(stamp.store(), ReplicationState.Role.REPLICA, stamp.epoch(), 0));
        }
    }

    private void take(Stamp stamp, byte[] patch) {
        if (stamp.part() != (taken == null || taken.last() ? 0 : taken.part() + 1)) {
            throw gap();
        }
        if (open == null) {
            follow(stamp);
            open = store.begin(Isolation.EXCLUSIVE);
            reader = new PatchReader(open);
        }
        if (stamp.kind() == Stamp.Kind.BASE && stamp.part() == 0) {
            open.removeAll(new QuadPattern(null, null, null, null, Regime.SIMPLE));
            open.editNamespaces(Map::clear);
            open.reasoning(Reasoning.RDFS);
            for (Setting setting : Setting.values()) {
                open.setting(setting, setting.usual());
            }
        }
        try {
            requireNonNull(reader).read(patch);
        } catch (IllegalArgumentException | IndexOutOfBoundsException | InputException e) {
            throw new Impasse("commit " + stamp.commit() + " in " + topic + " cannot be read (" + e.getMessage() + ")."
                    + RESTORE);
        }
        taken = stamp;
    }

    /** Commits what has been taken, unless it ends in the middle of a commit. */
    void flush() {
        if (open != null && taken != null && taken.last()) {
            try {
                open.commitAs(taken.commit());
            } catch (InputException | LimitException e) {
                throw new Impasse(
                        "this replica cannot make commit " + taken.commit() + " of " + topic + ": " + e.getMessage());
            }
            close();
        }
    }

    Impasse gap() {
        return new Impasse(topic + " no longer has what comes after commit " + position()
                + ", most likely because it has expired." + RESTORE);
    }

    private Impasse diverged() {
        return new Impasse("this store's commits up to " + position() + " may not all have reached " + topic
                + " before another primary took over. Save what you need with dump." + RESTORE);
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
