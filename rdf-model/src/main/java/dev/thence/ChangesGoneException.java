package dev.thence;

/** The feed does not have all the changes after a commit. The reader must read the store afresh, and go on from that commit. */
public final class ChangesGoneException extends InputException {
    private static final long serialVersionUID = 1;

    public ChangesGoneException(String message) {
        super(message);
    }
}
