package dev.thence.storage.file;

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
 * int32 n (in the log, -1 for unchanged), n x (text prefix, text namespace),
 * from version 2: int64 released bytes, int8 1 if OWL 2 RL is maintained, text rules (in the log, -1 for unchanged)
 * </pre>
 *
 * Numbers are big-endian, and a text is an int32 length followed by UTF-8.
 *
 * @param released about how many bytes of terms were in all the quads ever removed. No more than that can be garbage
 */
public record Summary(long commit, long asserted, Map<String, String> namespaces, long released, Reasoning reasoning) {
    /** Before the first commit, which adds the axioms and has the number 0. */
    public static final Summary NOTHING = new Summary(-1, 0, Map.of(), 0, Reasoning.RDFS);

    private static final int UNCHANGED = -1;

    public void writeTo(ByteArrayDataOutput out, Summary previous) {
        out.writeLong(commit);
        out.writeLong(asserted);
        if (namespaces.equals(previous.namespaces)) {
            out.writeInt(UNCHANGED);
        } else {
            out.writeInt(namespaces.size());
            namespaces.forEach((prefix, namespace) -> {
                writeText(out, prefix);
                writeText(out, namespace);
            });
        }
        out.writeLong(released);
        out.writeBoolean(reasoning.owl());
        if (reasoning.rules().equals(previous.reasoning.rules())) {
            out.writeInt(UNCHANGED);
        } else {
            writeText(out, reasoning.rules());
        }
    }

    public static Summary readFrom(ByteBuffer in, Summary previous, int version) {
        long commit = in.getLong();
        long asserted = in.getLong();
        int count = in.getInt();
        Map<String, String> read = new TreeMap<>();
        for (int i = 0; i < count; i++) {
            read.put(readText(in, ""), readText(in, ""));
        }
        Map<String, String> namespaces = count == UNCHANGED ? previous.namespaces : Collections.unmodifiableMap(read);
        return version == 1
                ? new Summary(commit, asserted, namespaces, 0, Reasoning.RDFS)
                : new Summary(
                        commit,
                        asserted,
                        namespaces,
                        in.getLong(),
                        new Reasoning(in.get() != 0, readText(in, previous.reasoning.rules())));
    }

    private static void writeText(ByteArrayDataOutput out, String text) {
        byte[] bytes = text.getBytes(UTF_8);
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    private static String readText(ByteBuffer in, String unchanged) {
        int length = in.getInt();
        if (length == UNCHANGED) {
            return unchanged;
        }
        byte[] bytes = new byte[length];
        in.get(bytes);
        return new String(bytes, UTF_8);
    }
}
