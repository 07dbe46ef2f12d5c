package dev.thence.cli.console;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.io.FileUtils;
import org.slf4j.LoggerFactory;

/** A temporary folder, which goes when it is closed or the process is interrupted. */
public final class TempFolder implements AutoCloseable {
    private final Path folder;
    private final Thread cleanUp;

    public TempFolder() throws IOException {
        folder = Files.createTempDirectory("thence");
        cleanUp = new Thread(() -> FileUtils.deleteQuietly(folder.toFile()));
        Runtime.getRuntime().addShutdownHook(cleanUp);
    }

    public Path resolve(String name) {
        return folder.resolve(name);
    }

    @Override
    public void close() {
        FileUtils.deleteQuietly(folder.toFile());
        try {
            Runtime.getRuntime().removeShutdownHook(cleanUp);
        } catch (IllegalStateException stopping) {
            LoggerFactory.getLogger(TempFolder.class).debug("the process is ending", stopping);
        }
    }
}
