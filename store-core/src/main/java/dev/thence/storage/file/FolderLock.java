package dev.thence.storage.file;

import dev.thence.StoreException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Keeps a store to one process. The operating system lets go when the process dies, so a lock is never stale. */
final class FolderLock implements AutoCloseable {
    /** On POSIX, closing any descriptor of a file drops the process's lock, so the file must not be opened twice. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path path;
    private final @Nullable RandomAccessFile file;

    /** Those who cannot write share the lock with each other. */
    FolderLock(Path folder, String name, boolean readOnly) {
        try {
            path = folder.toRealPath().resolve(name);
        } catch (IOException e) {
            throw StoreException.cannot("open", folder, e);
        }
        if (!HELD.add(path)) {
            throw new InUseException(folder + " is already open in this process. Share that instance, or shut it down");
        }
        try {
            file = readOnly && !Files.exists(path) ? null : acquire(folder, path, readOnly);
        } catch (IOException | RuntimeException e) {
            HELD.remove(path);
            throw e instanceof StoreException refusal ? refusal : StoreException.cannot("lock", path, e);
        }
    }

    private static RandomAccessFile acquire(Path folder, Path path, boolean readOnly) throws IOException {
        RandomAccessFile file = new RandomAccessFile(path.toFile(), readOnly ? "r" : "rw");
        // The locked byte lies far beyond the text, which Windows would otherwise not let others read.
        if (file.getChannel().tryLock(1L << 40, 1, readOnly) == null) {
            try (file) {
                String holder = file.readLine();
                throw new InUseException(
                        folder + " is in use by " + describe(holder) + ". Wait for that process, or stop it");
            }
        }
        if (readOnly) {
            return file;
        }
        // A fixed width lets the text be replaced in place, even on a full disk.
        file.writeBytes(String.format(
                        Locale.ROOT, "process %d\n%20s", ProcessHandle.current().pid(), "")
                .substring(0, 28));
        return file;
    }

    /** The holder, with the command that it is running if the system tells. */
    private static String describe(@Nullable String holder) {
        if (holder == null || !holder.matches("process \\d{1,18}")) {
            return "another process";
        }
        Optional<String> line = ProcessHandle.of(Long.parseLong(holder.substring("process ".length())))
                .flatMap(process -> process.info().commandLine());
        return holder
                + line.map(Pattern.compile("\\.cli\\.Thence (\\w+)")::matcher)
                        .filter(Matcher::find)
                        .map(command -> " (thence " + command.group(1) + ")")
                        .orElse("");
    }

    @Override
    public void close() {
        try {
            if (file != null) {
                file.close();
            }
        } catch (IOException e) {
            throw StoreException.cannot("close", path, e);
        } finally {
            HELD.remove(path);
        }
    }
}
