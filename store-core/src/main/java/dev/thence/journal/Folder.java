package dev.thence.journal;

import static java.util.Objects.requireNonNull;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import dev.thence.DamageException;
import dev.thence.InputException;
import dev.thence.StoreException;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A store's folder, locked for this process: names its files, and replaces its manifest atomically. */
public final class Folder implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Folder.class);
    static final String MANIFEST = "manifest";
    private static final String NEXT_MANIFEST = "manifest.new";
    private static final String LOCK = "lock";
    private static final Pattern NUMBERED = Pattern.compile("(\\d{8,18})\\.(run|log|out|tmp)");
    /** RDF4J's repository manager keeps its own file in the folder that it hands to a store. */
    private static final String GUEST = "config.ttl";

    private final Path path;
    private final Disk disk;
    private final FolderLock lock;
    private final AtomicLong numbers = new AtomicLong();

    /** Opens a store's folder or, if {@code create} allows, makes one. Any other folder is refused untouched. */
    public Folder(Path path, boolean create, Disk disk) {
        this.path = path;
        this.disk = disk;
        if (isStore(path)) {
            Manifest.read(path.resolve(MANIFEST));
        } else {
            prepare(create);
        }
        lock = new FolderLock(path, LOCK);
        names().map(NUMBERED::matcher)
                .filter(Matcher::matches)
                .forEach(name -> numbers.accumulateAndGet(Long.parseLong(name.group(1)), Math::max));
    }

    public static boolean isStore(Path path) {
        return Files.isRegularFile(path.resolve(MANIFEST))
                && (Files.exists(path.resolve(LOCK)) || Manifest.hasMagic(path.resolve(MANIFEST)));
    }

    private void prepare(boolean create) {
        if (Files.exists(path) && !Files.isDirectory(path)) {
            throw new InputException(path + " is a file, and a store is a folder");
        }
        if (Files.exists(path) && names().anyMatch(this::holdsCommits)) {
            throw new DamageException(path.resolve(MANIFEST), "it is missing");
        }
        if (!create) {
            throw new InputException("there is no store at " + path + ". The commands load and serve create one");
        }
        if (Files.exists(path)
                && !names().allMatch(name -> isOwn(name) || name.equals(GUEST) || name.equals("lost+found"))) {
            throw new InputException(path + " is not a store and is not empty. Name an empty or a new folder");
        }
        try {
            Files.createDirectories(path);
            disk.syncFolder(requireNonNull(path.toAbsolutePath().getParent()));
        } catch (IOException e) {
            throw StoreException.cannot("create", path, e);
        }
    }

    private boolean holdsCommits(String name) {
        return NUMBERED.matcher(name).matches() && path.resolve(name).toFile().length() > 0;
    }

    private static boolean isOwn(String name) {
        return name.equals(LOCK)
                || name.equals(NEXT_MANIFEST)
                || NUMBERED.matcher(name).matches();
    }

    private Stream<String> names() {
        try (Stream<Path> files = Files.list(path)) {
            return files.map(file -> file.getFileName().toString()).toList().stream();
        } catch (IOException e) {
            throw StoreException.cannot("list", path, e);
        }
    }

    public Path path() {
        return path;
    }

    /** A number that no file here has had. */
    public long nextNumber() {
        return numbers.incrementAndGet();
    }

    public Path run(long number) {
        return numbered(number, "run");
    }

    public Path log(long number) {
        return numbered(number, "log");
    }

    Path outbox(long number) {
        return numbered(number, "out");
    }

    /** Opens the outbox that a manifest describes. Its current file starts empty. */
    public Outbox openOutbox(Manifest manifest) {
        return new Outbox(this, disk, manifest.outbox(), manifest.log());
    }

    /** The folder of the text index, which need not exist. */
    public Path text() {
        return path.resolve("text");
    }

    public Path newTemporary() {
        return numbered(nextNumber(), "tmp");
    }

    private Path numbered(long number, String extension) {
        return numbered(path, number, extension);
    }

    static Path numbered(Path folder, long number, String extension) {
        return folder.resolve(String.format(Locale.ROOT, "%08d.%s", number, extension));
    }

    /** Opens a log, or creates it. */
    public Log openLog(long number) {
        return new Log(log(number), disk);
    }

    public Optional<Manifest> readManifest() {
        return Files.exists(path.resolve(MANIFEST))
                ? Optional.of(Manifest.read(path.resolve(MANIFEST)))
                : Optional.empty();
    }

    /** Makes a finished run durable. */
    public void sync(Path run) {
        try (RandomAccessFile file = new RandomAccessFile(run.toFile(), "rw")) {
            disk.sync(run, file);
        } catch (IOException e) {
            throw StoreException.cannot("sync", run, e);
        }
    }

    /** Replaces the manifest. If this throws, either manifest may be the one that a restart finds. */
    public void writeManifest(Manifest manifest) {
        Path next = path.resolve(NEXT_MANIFEST);
        try {
            try (RandomAccessFile file = new RandomAccessFile(next.toFile(), "rw")) {
                file.setLength(0);
                disk.write(next, file, 0, manifest.encode());
                disk.sync(next, file);
            }
            // The files that the manifest names must be findable before it is.
            disk.syncFolder(path);
            disk.rename(next, path.resolve(MANIFEST));
            disk.syncFolder(path);
        } catch (IOException e) {
            throw StoreException.cannot("write", path.resolve(MANIFEST), e);
        }
    }

    /** Removes what a crash left behind: the store's own files that the manifest does not name. */
    public void sweep(Manifest manifest) {
        Set<Path> live = new HashSet<>(Set.of(log(manifest.log()), path.resolve(LOCK)));
        manifest.runs().forEach(run -> live.add(run(run.number())));
        manifest.outbox().forEach(file -> live.add(outbox(file.number())));
        names().filter(Folder::isOwn)
                .map(path::resolve)
                .filter(file -> !live.contains(file))
                .forEach(Folder::discard);
    }

    /** Removes a file that nothing needs. If it cannot be removed now, the next sweep removes it. */
    public static void discard(Path file) {
        try {
            if (Files.isDirectory(file, LinkOption.NOFOLLOW_LINKS)) {
                MoreFiles.deleteRecursively(file, RecursiveDeleteOption.ALLOW_INSECURE);
            }
            Files.deleteIfExists(file);
        } catch (IOException e) {
            LOG.warn("cannot remove {}", file, e);
        }
    }

    /** The bytes that the files here take. */
    public long bytes() {
        return bytes(path.toFile());
    }

    /** A file that is removed meanwhile counts as empty. */
    private static long bytes(File file) {
        File[] inside = file.listFiles();
        return inside == null
                ? file.length()
                : Stream.of(inside).mapToLong(Folder::bytes).sum();
    }

    @Override
    public void close() {
        lock.close();
    }
}
