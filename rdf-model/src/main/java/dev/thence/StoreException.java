package dev.thence;

import java.nio.file.FileSystemException;
import java.nio.file.Path;
import org.eclipse.rdf4j.common.annotation.InternalUseOnly;

/** The store or the machine failed: a file is damaged, the disk is full, or another process holds the store. */
public class StoreException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public StoreException(String message) {
        super(message);
    }

    public StoreException(String message, Throwable cause) {
        super(message, cause);
    }

    /** The operating system refused an action, such as "write", on a file. */
    @InternalUseOnly
    public static StoreException cannot(String action, Path file, Throwable cause) {
        Throwable root = cause;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        String reason = root instanceof FileSystemException named ? named.getReason() : root.getMessage();
        return new StoreException(
                "cannot " + action + " " + file + ": "
                        + (reason == null ? root.getClass().getSimpleName() : reason),
                cause);
    }
}
