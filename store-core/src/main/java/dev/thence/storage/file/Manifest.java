package dev.thence.storage.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.ByteArrayDataOutput;
import com.google.common.io.ByteStreams;
import dev.thence.DamageException;
import dev.thence.StoreException;
import dev.thence.storage.RunFile;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Names a store's live files: its runs, oldest first, and the log of the commits that came after them.
 *
 * <pre>
 * "THENCE\r\n", int32 format version                           (all big-endian)
 * the {@link ReplicationState}, int64 the log's number, from version 2 int64 log end and int64 reviewed bytes,
 * the {@link CommitMetadata} as of the runs
 * int32 n, n x (int32 m, m x a part, int64 first serial, int64 end serial)
 * int32 n, n x (int64 the number of a file of the outbox, int64 length, int64 its last commit)
 * from version 3: n x int64, the time by which each of those files counts in the feed
 * int32 CRC-32C of all the above
 *
 * a part:  int64 the file's number, int64 length, int32 checksum, int32 k, k x (int32 table, int64 rows merged)
 * </pre>
 *
 * Before version 3 a run was one file, and neither m nor k was written.
 *
 * @param logEnd the length that the log's entries had when the store was last closed or copied
 * @param reviewed what {@link CommitMetadata#released} was when the garbage was last measured
 */
public record Manifest(
        int version,
        ReplicationState replication,
        long log,
        long logEnd,
        long reviewed,
        CommitMetadata summary,
        List<Manifest.Run> runs,
        List<Outbox.Sealed> outbox) {
    public static final int FORMAT_VERSION = 3;

    /**
     * The oldest format. It is the only one whose commit metadata and log entries are read differently from today's.
     */
    public static final int FIRST_VERSION = 1;

    /** The first format in which a run may have several files. */
    private static final int FIRST_SPLIT_VERSION = 3;

    private static final byte[] MAGIC = "THENCE\r\n".getBytes(UTF_8);

    /** A run, and the range of serial numbers that its terms have. */
    public record Run(List<Part> parts, long firstTerm, long endTerm) {}

    /**
     * One file of a run.
     *
     * @param merged by table, how many of the file's first rows a merge has taken over. They no longer count
     */
    public record Part(long number, RunFile.Fingerprint fingerprint, Map<Integer, Long> merged) {}

    /** The files of all the runs. */
    List<Part> parts() {
        return runs.stream().flatMap(run -> run.parts.stream()).toList();
    }

    byte[] encode() {
        ByteArrayDataOutput out = ByteStreams.newDataOutput();
        out.write(MAGIC);
        out.writeInt(FORMAT_VERSION);
        replication.writeTo(out);
        out.writeLong(log);
        out.writeLong(logEnd);
        out.writeLong(reviewed);
        summary.writeTo(out, CommitMetadata.NOTHING);
        out.writeInt(runs.size());
        for (Run run : runs) {
            out.writeInt(run.parts.size());
            run.parts.forEach(part -> write(part, out));
            out.writeLong(run.firstTerm);
            out.writeLong(run.endTerm);
        }
        out.writeInt(outbox.size());
        for (Outbox.Sealed file : outbox) {
            out.writeLong(file.number());
            out.writeLong(file.length());
            out.writeLong(file.lastCommit());
        }
        outbox.forEach(file -> out.writeLong(file.feedTime()));
        byte[] body = out.toByteArray();
        out.writeInt(WriteAheadLog.checksum(body, 0, body.length));
        return out.toByteArray();
    }

    private static void write(Part part, ByteArrayDataOutput out) {
        out.writeLong(part.number);
        out.writeLong(part.fingerprint.length());
        out.writeInt(part.fingerprint.checksum());
        out.writeInt(part.merged.size());
        part.merged.forEach((table, rows) -> {
            out.writeInt(table);
            out.writeLong(rows);
        });
    }

    private static Run readRun(ByteBuffer in, boolean isSplit) {
        List<Part> parts = new ArrayList<>();
        for (int left = isSplit ? in.getInt() : 1; left > 0; left--) {
            long number = in.getLong();
            RunFile.Fingerprint fingerprint = new RunFile.Fingerprint(in.getLong(), in.getInt());
            Map<Integer, Long> merged = new TreeMap<>();
            for (int tables = isSplit ? in.getInt() : 0; tables > 0; tables--) {
                merged.put(in.getInt(), in.getLong());
            }
            parts.add(new Part(number, fingerprint, merged));
        }
        return new Run(List.copyOf(parts), in.getLong(), in.getLong());
    }

    static boolean hasMagic(Path path) {
        try (InputStream in = new FileInputStream(path.toFile())) {
            return Arrays.equals(in.readNBytes(MAGIC.length), MAGIC);
        } catch (IOException e) {
            throw StoreException.cannot("read", path, e);
        }
    }

    static Manifest read(Path path) {
        byte[] bytes;
        try (InputStream in = new FileInputStream(path.toFile())) {
            bytes = in.readAllBytes();
        } catch (IOException e) {
            throw StoreException.cannot("read", path, e);
        }
        int end = bytes.length - Integer.BYTES;
        if (end < MAGIC.length + Integer.BYTES || !Arrays.equals(bytes, 0, MAGIC.length, MAGIC, 0, MAGIC.length)) {
            throw new DamageException(path, "it does not start as a manifest does");
        }
        ByteBuffer in = ByteBuffer.wrap(bytes).position(MAGIC.length);

        int version = in.getInt();
        // The version comes before the checksum, which a later format may do differently.
        if (version > FORMAT_VERSION) {
            throw new StoreException(path + " has format version " + version + ", and this release reads version "
                    + FORMAT_VERSION + ". Open the store with a newer release");
        }
        if (in.getInt(end) != WriteAheadLog.checksum(bytes, 0, end)) {
            throw new DamageException(path, "it fails its checksum");
        }
        ReplicationState replication = ReplicationState.readFrom(in);
        long log = in.getLong();
        long logEnd = version == FIRST_VERSION ? 0 : in.getLong();
        long reviewed = version == FIRST_VERSION ? 0 : in.getLong();
        CommitMetadata summary = CommitMetadata.readFrom(in, CommitMetadata.NOTHING, version);
        List<Run> runs = new ArrayList<>();
        for (int left = in.getInt(); left > 0; left--) {
            runs.add(readRun(in, version >= FIRST_SPLIT_VERSION));
        }
        List<Outbox.Sealed> outbox = new ArrayList<>();
        for (int left = in.getInt(); left > 0; left--) {
            outbox.add(new Outbox.Sealed(in.getLong(), in.getLong(), in.getLong(), 0));
        }
        if (in.position() < end) {
            outbox.replaceAll(file -> new Outbox.Sealed(file.number(), file.length(), file.lastCommit(), in.getLong()));
        }
        return new Manifest(
                version, replication, log, logEnd, reviewed, summary, List.copyOf(runs), List.copyOf(outbox));
    }
}
