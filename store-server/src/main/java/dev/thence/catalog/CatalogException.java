package dev.thence.catalog;

/** A store cannot be used, made or removed as was asked. */
public final class CatalogException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** What stands in the way. */
    public enum Reason {
        MISSING,
        EXISTS,
        /** The store is damaged or in use. */
        UNAVAILABLE,
        /** The server has one store, and no others can be made. */
        FIXED
    }

    private final Reason reason;

    CatalogException(Reason reason, String message) {
        super(message, null, false, false);
        this.reason = reason;
    }

    public Reason reason() {
        return reason;
    }
}
