package dev.thence.spark.table;

import com.google.common.hash.Hashing;
import com.google.common.io.ByteArrayDataOutput;
import com.google.common.io.ByteStreams;
import dev.thence.StoreException;
import dev.thence.reason.rdfs.Triple;
import dev.thence.storage.file.CommitMetadata;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.LongStream;
import org.apache.hadoop.fs.Path;

/**
 * What a data set holds besides quads and terms, as of one commit. Its size is that of the schema. It is a file of its own,
 * which the commit's snapshot of the quads names.
 *
 * <pre>
 * int32 the format's version, int64 commit, int64 asserted quads, int64 those of them in named graphs   (all big-endian)
 * int32 n, n x (text prefix, text namespace), where a text is an int32 length and then UTF-8
 * int32 n, n x (int64 s, int64 p, int64 o, int64 produced, int64 stated)
 * int32 CRC-32C of all the above
 * </pre>
 *
 * @param edges each with the number of sources that produce it, and then the number that state it outright
 */
public record Summary(
        long commit, long asserted, long inNamedGraphs, Map<String, String> prefixes, Map<Triple, long[]> edges) {
    public static final Summary NOTHING = new Summary(0, 0, 0, Map.of(), Map.of());

    /** The name under which a snapshot records the name of its summary's file. */
    public static final String FILE = "thence.summary";

    static final String FOLDER = "summaries";

    private static final int FORMAT_VERSION = 1;

    byte[] encode() {
        ByteArrayDataOutput out = ByteStreams.newDataOutput();
        out.writeInt(FORMAT_VERSION);
        LongStream.of(commit, asserted, inNamedGraphs).forEach(out::writeLong);
        CommitMetadata.writeMap(out, prefixes);
        out.writeInt(edges.size());
        edges.forEach((edge, counts) -> LongStream.of(edge.s(), edge.p(), edge.o(), counts[0], counts[1])
                .forEach(out::writeLong));
        out.writeInt(Hashing.crc32c().hashBytes(out.toByteArray()).asInt());
        return out.toByteArray();
    }

    static Summary decode(byte[] bytes, Path file) {
        ByteBuffer in = ByteBuffer.wrap(bytes);
        int end = bytes.length - Integer.BYTES;
        if (end < Integer.BYTES
                || in.getInt(end) != Hashing.crc32c().hashBytes(bytes, 0, end).asInt()) {
            throw new UnreadableException(file, "it fails its checksum");
        }
        if (in.getInt() > FORMAT_VERSION) {
            throw new StoreException(
                    file + " has a newer format than this release reads. Open the data set with a newer release");
        }
        Summary summary = new Summary(
                in.getLong(), in.getLong(), in.getLong(), CommitMetadata.readMap(in, Map.of()), new HashMap<>());
        for (int left = in.getInt(); left > 0; left--) {
            summary.edges.put(
                    new Triple(in.getLong(), in.getLong(), in.getLong()), new long[] {in.getLong(), in.getLong()});
        }
        return summary;
    }
}
