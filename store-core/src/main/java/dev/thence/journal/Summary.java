package dev.thence.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.ByteArrayDataOutput;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/**
 * What a store holds besides quads and terms, as of one commit.
 *
 * <pre>
 * int64 commit number, int64 asserted quads,
 * int32 n (in the log, -1 for unchanged), n x (text prefix, text namespace)
 * </pre>
 *
 * Numbers are big-endian, and a text is an int32 length followed by UTF-8.
 */
public record Summary(long commit, long asserted, Map<String, String> namespaces) {
    /** Before the first commit, which adds the axioms and has the number 0. */
    public static final Summary NOTHING = new Summary(-1, 0, Map.of());

    public void writeTo(ByteArrayDataOutput out, Summary previous) {
        out.writeLong(commit);
        out.writeLong(asserted);
        if (namespaces.equals(previous.namespaces)) {
            out.writeInt(-1);
            return;
        }
        out.writeInt(namespaces.size());
        namespaces.forEach((prefix, namespace) -> {
            writeText(out, prefix);
            writeText(out, namespace);
        });
    }

    public static Summary readFrom(ByteBuffer in, Summary previous) {
        long commit = in.getLong();
        long asserted = in.getLong();
        int count = in.getInt();
        Map<String, String> namespaces = new TreeMap<>();
        for (int i = 0; i < count; i++) {
            namespaces.put(readText(in), readText(in));
        }
        return new Summary(commit, asserted, count < 0 ? previous.namespaces : Collections.unmodifiableMap(namespaces));
    }

    private static void writeText(ByteArrayDataOutput out, String text) {
        byte[] bytes = text.getBytes(UTF_8);
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    private static String readText(ByteBuffer in) {
        byte[] bytes = new byte[in.getInt()];
        in.get(bytes);
        return new String(bytes, UTF_8);
    }
}
