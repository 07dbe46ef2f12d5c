package dev.thence.cli.console;

import dev.thence.InputException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;

/** What the user has written for a store: a folder, or the URL of a store that is served. */
public record StoreLocation(String text) {
    public static final String DESCRIPTION = "The store's folder, or its URL if it is served.";

    /** A shell or a path library may have dropped one of the slashes. */
    public boolean isUrl() {
        return text.matches("(?is)https?:/.*");
    }

    /** Refuses a URL, where only a folder will do. */
    public Path folder() {
        if (isUrl() || text.matches("(?s)\\w{2,}://.*")) {
            throw new InputException(text + " is a URL, and "
                    + (isUrl() ? "this needs a folder" : "a store's starts with http or https"));
        }
        try {
            return Path.of(text);
        } catch (InvalidPathException e) {
            throw new InputException("'" + text + "' cannot be a folder's name", e);
        }
    }

    @Override
    public String toString() {
        return text;
    }
}
