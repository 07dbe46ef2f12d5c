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
            String message = "public data not found at " + path + "; name its folder with -Dthence.data=FOLDER";
            if (Boolean.getBoolean("thence.data.required")) {
                throw new AssertionError(message);
            }
            System.err.println("SKIPPED: " + message);
            Assumptions.abort(message);
        }
        return path;
    }
}
