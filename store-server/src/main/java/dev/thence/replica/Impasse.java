package dev.thence.replica;

import dev.thence.StoreException;

/** Replication cannot go on, and trying again would not help. The message says what to do. */
final class Impasse extends StoreException {
    private static final long serialVersionUID = 1;

    Impasse(String message) {
        super(message);
    }
}
