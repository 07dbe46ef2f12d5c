package dev.thence.store;

import dev.thence.StoreException;

/** A serializable transaction read something that another has since changed. Running it again may succeed. */
public final class ConflictException extends StoreException {
    private static final long serialVersionUID = 1;

    ConflictException() {
        super("another transaction has changed what this one read");
    }
}
