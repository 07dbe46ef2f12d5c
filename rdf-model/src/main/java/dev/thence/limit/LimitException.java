package dev.thence.limit;

import dev.thence.StoreException;

/** A change is past one of the store's limits. Nothing was changed. */
public final class LimitException extends StoreException {
    private static final long serialVersionUID = 1;

    public LimitException(String message) {
        super(message);
    }
}
