package dev.thence;

/** The store takes no writes of its own: it is a replica, or a primary that another has replaced. */
public final class ReadOnlyException extends StoreException {
    private static final long serialVersionUID = 1;

    public ReadOnlyException(String message) {
        super(message);
    }
}
