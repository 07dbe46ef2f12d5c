package dev.thence.storage.file;

import com.google.common.io.ByteArrayDataOutput;
import dev.thence.ReadOnlyException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.UUID;

/**
 * A store's part in replication. Stores with the same identity hold states of one history, in which the commits are
 * numbered and each was made in some primary's epoch.
 *
 * <pre>
 * 16 bytes of identity, int8 the role's place in {@link Role}, int64 epoch, int64 acknowledged commit
 * </pre>
 *
 * @param epoch 0 until the history is published, and then one more with each takeover
 * @param acknowledged the last commit that need not be kept in the {@link Outbox}
 */
public record ReplicationState(UUID identity, ReplicationState.Role role, long epoch, long acknowledged) {
    /** Their order is part of the format. */
    public enum Role {
        ALONE,
        /** A backup. It can become a replica, until a commit of its own gives it a history of its own. */
        COPY,
        PRIMARY,
        /** A primary that another has replaced. */
        FENCED,
        REPLICA
    }

    /** The state of a store that takes no part in replication. */
    public static ReplicationState alone() {
        return new ReplicationState(UUID.randomUUID(), Role.ALONE, 0, 0);
    }

    public ReplicationState as(Role newRole) {
        return new ReplicationState(identity, newRole, epoch, acknowledged);
    }

    public ReplicationState acknowledging(long commit) {
        return new ReplicationState(identity, role, epoch, commit);
    }

    /** Whether the store may hold commits that no other has. */
    public boolean keepsChanges() {
        return role == Role.PRIMARY || role == Role.FENCED;
    }

    /** Throws unless the store may make commits of its own. */
    public void checkWritable() {
        if (role == Role.REPLICA) {
            throw new ReadOnlyException(
                    "this store is a replica. Write to its primary, or promote it with serve --publish, or make it a store of its own with detach");
        }
        if (role == Role.FENCED) {
            throw new ReadOnlyException(
                    "this store has been replaced as primary, and takes no writes. Write to the new primary, and make this one a replica with serve --follow");
        }
    }

    void writeTo(ByteArrayDataOutput out) {
        out.writeLong(identity.getMostSignificantBits());
        out.writeLong(identity.getLeastSignificantBits());
        out.writeByte(List.of(Role.values()).indexOf(role));
        out.writeLong(epoch);
        out.writeLong(acknowledged);
    }

    static ReplicationState readFrom(ByteBuffer in) {
        return new ReplicationState(
                new UUID(in.getLong(), in.getLong()), Role.values()[in.get()], in.getLong(), in.getLong());
    }
}
