package dev.thence.storage.file;

import dev.thence.DamageException;
import dev.thence.StoreException;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The changes of recent commits: a primary's asserted ones until they have been published, and those of the feed for as
 * long as the store keeps them. There is a file for each log.
 *
 * <p>The current file is never synced, since its log's entries hold the same bytes and a restart writes it again from
 * them. So a small commit still costs one sync. The file is synced, and named in the manifest, when its log is dropped.
 *
 * <pre>
 * for each chunk: int32 n, int32 CRC-32C of the n bytes, which are: int64 commit, int8 flags (1 first, 2 last, 4 of the feed), changes
 * </pre>
 *
 * One thread writes at a time, and any may read.
 */
public final class Outbox implements AutoCloseable {
    private static final int HEADER = 8;
    private static final int FIRST = 1;
    private static final int LAST = 2;
    private static final int OF_FEED = 4;
    private static final int READ_BYTES = 1 << 18;

    /**
     * A file whose log is gone.
     *
     * @param feedTime when it was sealed, in milliseconds since 1970, or 0 if the feed has no use for it
     */
    public record Sealed(long number, long length, long lastCommit, long feedTime) {
        public boolean isInFeed() {
            return feedTime != 0;
        }

        public Sealed outOfFeed() {
            return new Sealed(number, length, lastCommit, 0);
        }
    }

    /** Some of one commit's changes, with the file that has them and the position at which they end. */
    public record Chunk(long commit, boolean first, boolean last, ByteBuffer changes, long file, long end) {}

    private final StoreDirectory folder;
    private final Disk disk;
    private @Nullable RandomAccessFile file;
    /** These three are guarded by {@code this}. */
    private List<Sealed> sealed;

    private long number;
    private long end;
    /**
     * Where the chunks of the commits that wait for their sync end. They count only once they are {@linkplain #confirm
     * confirmed}.
     */
    private long queued;

    /** Where the chunks of the commit under way end. */
    private long staged;

    /** Whether the current file has any chunk of the feed. */
    private boolean holdsFeed;

    Outbox(StoreDirectory folder, Disk disk, List<Sealed> sealed, long number) {
        this.folder = folder;
        this.disk = disk;
        this.sealed = sealed;
        this.number = number;
    }

    /** Frames a commit's changes as a chunk. */
    public static byte[] chunk(long commit, boolean ofFeed, boolean first, boolean last, byte[] changes) {
        int length = Long.BYTES + 1 + changes.length;
        ByteBuffer chunk = ByteBuffer.allocate(HEADER + length)
                .putInt(length)
                .putInt(0)
                .putLong(commit)
                .put((byte) ((first ? FIRST : 0) | (last ? LAST : 0) | (ofFeed ? OF_FEED : 0)))
                .put(changes);
        return chunk.putInt(Integer.BYTES, WriteAheadLog.checksum(chunk.array(), HEADER, length))
                .array();
    }

    /** The bytes of the current file, which its log holds too. */
    public synchronized long size() {
        return queued;
    }

    /** Starts on a commit, and forgets any that failed. */
    public synchronized void begin() {
        staged = queued;
    }

    /** The flag says whether any of the chunks is of the feed. */
    public void stage(byte[] chunks, boolean ofFeed) {
        holdsFeed |= ofFeed;
        Path path = folder.outbox(number);
        try {
            file = file == null ? new RandomAccessFile(path.toFile(), "rw") : file;
            disk.write(path, file, staged, chunks);
            staged += chunks.length;
        } catch (IOException e) {
            throw StoreException.cannot("write", path, e);
        }
    }

    /** Keeps what was staged, and gives the position at which it ends. */
    public synchronized long queue() {
        queued = staged;
        return queued;
    }

    /** Lets readers see as far as a position. */
    public synchronized void confirm(long position) {
        end = position;
    }

    /** Forgets what is not confirmed. */
    public synchronized void abandon() {
        queued = end;
    }

    /** Makes the current file durable with what was staged, and gives the files for the next manifest to name. */
    public List<Sealed> seal(long lastCommit) {
        List<Sealed> all = new ArrayList<>(sealed);
        if (staged > 0) {
            folder.sync(folder.outbox(number));
            all.add(new Sealed(number, staged, lastCommit, holdsFeed ? System.currentTimeMillis() : 0));
        }
        return all;
    }

    /** Goes on as a manifest says, and removes the files that it leaves out. */
    public synchronized void follow(Manifest manifest) {
        Set<Long> gone = sealed.stream().map(Sealed::number).collect(Collectors.toCollection(HashSet::new));
        if (manifest.log() != number || !(holdsFeed || manifest.replication().keepsChanges())) {
            holdsFeed = false;
            gone.add(number);
            close();
            number = manifest.log();
            end = 0;
            queued = 0;
            staged = 0;
        }
        sealed = manifest.outbox();
        sealed.forEach(kept -> gone.remove(kept.number));
        gone.forEach(each -> StoreDirectory.discard(folder.outbox(each)));
    }

    /** The first file that has something from a place on, or null. */
    private synchronized @Nullable Sealed fileFrom(long fileNumber, long position, long after, boolean ofFeed) {
        return Stream.concat(sealed.stream(), Stream.of(new Sealed(number, end, Long.MAX_VALUE, Long.MAX_VALUE)))
                .filter(each -> each.lastCommit > after
                        && (each.isInFeed() || !ofFeed)
                        && each.number >= fileNumber
                        && each.length > (each.number == fileNumber ? position : 0))
                .findFirst()
                .orElse(null);
    }

    /** Reads the chunks of the commits after one, as they come: those of the feed, or else those to be published. */
    public final class Reader {
        private final long after;
        private final boolean ofFeed;
        private long fileNumber;
        private long position;

        public Reader(long after, boolean ofFeed) {
            this.after = after;
            this.ofFeed = ofFeed;
        }

        /** Goes on after a chunk that another reader has read. */
        public void skipPast(Chunk chunk) {
            fileNumber = chunk.file;
            position = chunk.end;
        }

        /** The next chunks, about a quarter of a megabyte at most; none if there are no more for now. */
        public List<Chunk> next() {
            List<Chunk> chunks = new ArrayList<>();
            for (Sealed source = fileFrom(fileNumber, position, after, ofFeed);
                    source != null;
                    source = fileFrom(fileNumber, position, after, ofFeed)) {
                position = source.number == fileNumber ? position : 0;
                fileNumber = source.number;
                Path path = folder.outbox(fileNumber);
                try (RandomAccessFile in = new RandomAccessFile(path.toFile(), "r")) {
                    read(path, in, source.length - position, chunks);
                } catch (FileNotFoundException | EOFException e) {
                    if (source.equals(fileFrom(fileNumber, position, after, ofFeed))) {
                        throw new DamageException(path, "it is missing, or cut short");
                    }
                } catch (IOException e) {
                    throw StoreException.cannot("read", path, e);
                }
                if (!chunks.isEmpty()) {
                    break;
                }
            }
            return chunks;
        }

        private void read(Path path, RandomAccessFile in, long available, List<Chunk> out) throws IOException {
            in.seek(position);
            byte[] bytes =
                    new byte[(int) Math.min(available, Math.max(READ_BYTES, HEADER + Math.min(1 << 30, in.readInt())))];
            in.seek(position);
            in.readFully(bytes);
            ByteBuffer buffer = ByteBuffer.wrap(bytes);
            int at = 0;
            do {
                int length = buffer.getInt(at);
                if (length <= Long.BYTES
                        || length > bytes.length - at - HEADER
                        || buffer.getInt(at + Integer.BYTES) != WriteAheadLog.checksum(bytes, at + HEADER, length)) {
                    throw new DamageException(path, "the chunk at byte " + (position + at) + " fails its checksum");
                }
                ByteBuffer chunk = buffer.slice(at + HEADER, length);
                long commit = chunk.getLong();
                int flags = chunk.get();
                at += HEADER + length;
                if (commit > after && ((flags & OF_FEED) != 0) == ofFeed) {
                    out.add(new Chunk(
                            commit,
                            (flags & FIRST) != 0,
                            (flags & LAST) != 0,
                            chunk.slice(),
                            fileNumber,
                            position + at));
                }
            } while (at + HEADER <= bytes.length && buffer.getInt(at) <= bytes.length - at - HEADER);
            position += at;
        }
    }

    @Override
    public void close() {
        RandomAccessFile open = file;
        file = null;
        try {
            if (open != null) {
                open.close();
            }
        } catch (IOException e) {
            throw StoreException.cannot("close", folder.outbox(number), e);
        }
    }
}
