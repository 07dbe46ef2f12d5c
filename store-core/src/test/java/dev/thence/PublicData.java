package dev.thence;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Assumptions;

/** The public suites and data sets, which are not part of the project. */
public final class PublicData {
    private PublicData() {}

    /** A path in the data folder. If it is absent the test is skipped, or fails where the data is required. */
    public static Path path(String name) {
        Path path = Path.of(System.getProperty("thence.data", "../../shared/data"))
                .resolve(name)
                .toAbsolutePath()
                .normalize();
        if (!Files.exists(path)) {
            skip("public data not found at " + path + "; name its folder with -Dthence.data=FOLDER");
        }
        return path;
    }

    /** Skips the test, visibly, unless everything is required to be there. */
    public static void skip(String reason) {
        if (Boolean.getBoolean("thence.data.required")) {
            throw new AssertionError(reason);
        }
        System.err.println("SKIPPED: " + reason);
        Assumptions.abort(reason);
    }
}
