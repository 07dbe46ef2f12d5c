package dev.thence;

/** What the caller gave cannot be used. The message names the place and the cause; nothing was changed. */
public class InputException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public InputException(String message) {
        super(message);
    }

    public InputException(String message, Throwable cause) {
        super(message, cause);
    }
}
