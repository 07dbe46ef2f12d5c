package dev.thence;

import java.nio.file.Path;

/** One of a store's files does not hold what was written to it. */
public final class DamageException extends StoreException {
    private static final long serialVersionUID = 1;

    private final String fileName;

    public DamageException(Path file, String evidence) {
        super(file + " is damaged: " + evidence + ". Restore the store from a backup");
        this.fileName = String.valueOf(file.getFileName());
    }

    /** The name of the damaged file, without its folder. */
    public String fileName() {
        return fileName;
    }
}
