package dev.thence.spark.table;

import com.google.common.base.Throwables;
import dev.thence.StoreException;

/** A file of a data set is missing or cannot be made sense of. */
public final class UnreadableException extends StoreException {
    private static final long serialVersionUID = 1;

    public UnreadableException(Object file, String evidence) {
        super(file + " is damaged or cannot be read: " + evidence);
    }

    UnreadableException(Object file, Exception cause) {
        this(file, Throwables.getRootCause(cause).toString());
        addSuppressed(cause);
    }
}
