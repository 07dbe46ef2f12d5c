package dev.thence.storage.file;

import dev.thence.StoreException;

/** Another process has the store open, or another part of this one. */
public final class InUseException extends StoreException {
    private static final long serialVersionUID = 1;

    InUseException(String message) {
        super(message);
    }
}
