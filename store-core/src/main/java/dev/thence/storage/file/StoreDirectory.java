package dev.thence.storage.file;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import dev.thence.DamageException;
import dev.thence.InputException;
import dev.thence.ReadOnlyException;
import dev.thence.StoreException;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A store's folder, locked for this process: names its files, and replaces its manifest atomically. */
public final class StoreDirectory implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(StoreDirectory.class);
    public static final String MANIFEST = "manifest";
    /** Marks a backup that is being made. */
    static final String UNFINISHED = "unfinished-backup";

    private static final String NEXT_MANIFEST = "manifest.new";
    private static final String LOCK = "lock";
    private static final Pattern NUMBERED = Pattern.compile("(\\d{8,18})\\.(run|log|out|tmp)");
    /** RDF4J's repository manager keeps its own file in the folder that it hands to a store. */
    private static final String GUEST = "config.ttl";

    private final Path path;
    private final Disk disk;
    private final FolderLock lock;
    private final boolean readOnly;

    /** Where a store that cannot be written to keeps its temporary files. */
    private @Nullable Path elsewhere;

    private final AtomicLong numbers = new AtomicLong();
    /** The folders that were made for a new store, innermost first. */
    private final List<Path> created = new ArrayList<>(0);

    private final boolean isNew;
    private boolean removing;

    /** Opens a store's folder or, if {@code create} allows, makes one. Any other folder is refused untouched. */
    public StoreDirectory(Path path, boolean create, Disk disk) {
        this(path, create, false, disk);
    }

    private StoreDirectory(Path path, boolean create, boolean forBackup, Disk disk) {
        this.path = path;
        this.disk = disk;
        if (isStore(path)) {
            Manifest.read(path.resolve(MANIFEST));
        } else {
            prepare(create, forBackup);
        }
        readOnly = isStore(path)
                && (!disk.isWritable(path)
                        || (Files.exists(path.resolve(LOCK)) && !disk.isWritable(path.resolve(LOCK))));
        lock = new FolderLock(path, LOCK, readOnly);
        isNew = !hasManifest();
        names().map(NUMBERED::matcher)
                .filter(Matcher::matches)
                .forEach(name -> numbers.accumulateAndGet(Long.parseLong(name.group(1)), Math::max));
    }

    public static boolean isStore(Path path) {
        return Files.isRegularFile(path.resolve(MANIFEST))
                && (Files.exists(path.resolve(LOCK)) || Manifest.hasMagic(path.resolve(MANIFEST)));
    }

    /** Whether a folder is a store, though it may have lost its manifest. */
    public static boolean isOrWasStore(Path path) {
        return isStore(path)
                || (!Files.exists(path.resolve(UNFINISHED))
                        && Stream.of(requireNonNullElse(path.toFile().list(), new String[0]))
                                .anyMatch(NUMBERED.asMatchPredicate()));
    }

    /**
     * Prepares a folder for a backup, and marks it as unfinished. It must be new, empty, or an earlier unfinished
     * backup.
     */
    static StoreDirectory forBackup(Path path) {
        String[] names = path.toFile().list();
        boolean usable = names == null
                ? !Files.exists(path)
                : Files.exists(path.resolve(UNFINISHED)) || Stream.of(names).allMatch(LOCK::equals);
        if (!usable) {
            throw new InputException(path + " exists and is not an empty folder. A backup replaces nothing");
        }
        StoreDirectory folder = new StoreDirectory(path, true, true, new Disk());
        try {
            Files.write(path.resolve(UNFINISHED), new byte[0]);
            folder.disk.syncFolder(path);
            return folder;
        } catch (IOException e) {
            folder.close();
            throw StoreException.cannot("write", path, e);
        }
    }

    /** Removes what a backup has copied so far. */
    void empty() {
        discard(path.resolve(MANIFEST));
        names().filter(NUMBERED.asMatchPredicate()).map(path::resolve).forEach(StoreDirectory::discard);
    }

    private void prepare(boolean create, boolean forBackup) {
        if (Files.exists(path.resolve(UNFINISHED))) {
            if (forBackup) {
                return;
            }
            throw new InputException(path + " is a backup that was not finished. Run the backup again");
        }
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
            for (Path absent = path.toAbsolutePath();
                    absent != null && Files.notExists(absent);
                    absent = absent.getParent()) {
                created.add(absent);
            }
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
                || name.equals(UNFINISHED)
                || name.equals(NEXT_MANIFEST)
                || ServerAddressFile.owns(name)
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

    public boolean isReadOnly() {
        return readOnly;
    }

    public void checkWritable() {
        if (readOnly) {
            throw new ReadOnlyException(path + " cannot be written to, so the store is open for reading only");
        }
    }

    public boolean hasManifest() {
        return Files.exists(path.resolve(MANIFEST));
    }

    private synchronized Path forTemporaries() {
        try {
            if (readOnly && elsewhere == null) {
                elsewhere = Files.createTempDirectory("thence");
            }
            return elsewhere == null ? path : elsewhere;
        } catch (IOException e) {
            throw StoreException.cannot("create a folder in", Path.of(System.getProperty("java.io.tmpdir")), e);
        }
    }

    /** A number that no file here has had. */
    public long nextNumber() {
        return numbers.incrementAndGet();
    }

    public Path run(long number) {
        return numbered(number, "run");
    }

    /**
     * Where to write a run. One that a read-only store makes serves only a query, and goes with the temporary files.
     */
    public Path newRun(long number) {
        return numbered(forTemporaries(), number, "run");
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

    /** The folder in which the indexes of text, of names and of geometries have theirs. */
    public Path forIndexes() {
        return forTemporaries();
    }

    public Path newTemporary() {
        return numbered(forTemporaries(), nextNumber(), "tmp");
    }

    private Path numbered(long number, String extension) {
        return numbered(path, number, extension);
    }

    public static Path numbered(Path folder, long number, String extension) {
        return folder.resolve(String.format(Locale.ROOT, "%08d.%s", number, extension));
    }

    /** Opens a log, or creates it. */
    public WriteAheadLog openLog(long number) {
        return new WriteAheadLog(log(number), disk, readOnly);
    }

    public Optional<Manifest> readManifest() {
        return Files.exists(path.resolve(MANIFEST))
                ? Optional.of(Manifest.read(path.resolve(MANIFEST)))
                : Optional.empty();
    }

    /** Makes a finished run durable. */
    public void sync(Path run) {
        try {
            disk.sync(run);
        } catch (IOException e) {
            throw StoreException.cannot("sync", run, e);
        }
    }

    /** Replaces the manifest. If this throws, either manifest may be the one that a restart finds. */
    public void writeManifest(Manifest manifest) {
        checkWritable();
        Path next = path.resolve(NEXT_MANIFEST);
        try {
            try (RandomAccessFile file = new RandomAccessFile(next.toFile(), "rw")) {
                file.setLength(0);
                disk.write(next, file, 0, manifest.encode());
                disk.sync(next);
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
        manifest.parts().forEach(part -> live.add(run(part.number())));
        manifest.outbox().forEach(file -> live.add(outbox(file.number())));
        names().filter(StoreDirectory::isOwn)
                .map(path::resolve)
                .filter(file -> !live.contains(file))
                .forEach(StoreDirectory::discard);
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

    /** Throws if the disk that new files go to is known to have less room than this. */
    public void checkRoom(long bytes) {
        long free = disk.freeBytes(forTemporaries());
        if (free > 0 && free < bytes) {
            throw new StoreException(
                    String.format(Locale.ROOT, "the disk has %,d bytes free, and about %,d are needed", free, bytes));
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
                : Stream.of(inside).mapToLong(StoreDirectory::bytes).sum();
    }

    /** If there was no store here when this was opened, has {@link #close} leave things as they were then. */
    public synchronized void removeIfNew() {
        removing = isNew;
    }

    @Override
    public synchronized void close() {
        if (elsewhere != null) {
            discard(elsewhere);
        }
        if (removing) {

            names().filter(name -> isOwn(name) && !name.equals(LOCK))
                    .map(path::resolve)
                    .forEach(StoreDirectory::discard);
            discard(path.resolve(MANIFEST));
            discard(path.resolve(LOCK));
        }
        lock.close();
        // A folder that has gained other files meanwhile stays, and so do those around it.
        for (int i = 0; removing && i < created.size(); i++) {
            removing = created.get(i).toFile().delete();
        }
    }
}
