package dev.thence.replica;

import dev.thence.StoreException;

/** Replication cannot go on, and trying again would not help. The message says what to do. */
final class FatalReplicationException extends StoreException {
    private static final long serialVersionUID = 1;

    FatalReplicationException(String message) {
        super(message);
    }
}
