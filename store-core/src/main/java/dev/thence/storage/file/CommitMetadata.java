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
 * from version 2: int64 released bytes, int8 flags, text rules (in the log, -1 for unchanged),
 * if the flags say so: int32 n, n x (text name, text value), which are the settings
 * </pre>
 *
 * Numbers are big-endian, and a text is an int32 length followed by UTF-8. In the flags, bit 0 says that OWL 2 RL is
 * maintained, bit 1 says that the settings follow, bits 2 to 6 are the revision, and bit 7 says that it has value ids. Version 2 used bit 0 alone, so
 * its metadata is valid in version 3.
 *
 * @param released about how many bytes of terms were in all the facts ever removed, which is an upper bound on the
 *     garbage in the dictionary
 * @param settings those that do not have their default values, by name
 * @param revision the {@link #REVISION} of the rules that made the closures of OWL and of the store's own rules
 * @param hasValueIds whether numbers and dates have the ids that hold their values. Before version 3 none had
 */
public record CommitMetadata(
        long commit,
        long asserted,
        Map<String, String> namespaces,
        long released,
        MaintainedReasoning reasoning,
        Map<String, String> settings,
        int revision,
        boolean hasValueIds) {
    /**
     * Goes up when a release changes how closures are kept, or corrects a built-in rule or a function that rules can call. Older closures are then made
     * again.
     */
    public static final int REVISION = 2;

    /** Before the first commit, which adds the axioms and has the number 0. */
    public static final CommitMetadata NOTHING =
            new CommitMetadata(-1, 0, Map.of(), 0, MaintainedReasoning.RDFS, Map.of(), REVISION, true);

    private static final int UNCHANGED = -1;
    private static final int OWL_FLAG = 1;
    private static final int SETTINGS_FLAG = 2;
    private static final int REVISION_SHIFT = 2;
    private static final int VALUE_IDS_FLAG = 128;

    /** Whether the store has a closure that an earlier revision of the rules made. */
    public boolean isOutdated() {
        return revision < REVISION && !reasoning.equals(MaintainedReasoning.RDFS);
    }

    /** The same content as a commit of a number, with the prefixes and settings that it leaves. */
    public CommitMetadata committed(long number, Map<String, String> newNamespaces, Map<String, String> newSettings) {
        return new CommitMetadata(
                number, asserted, newNamespaces, released, reasoning, newSettings, revision, hasValueIds);
    }

    /** The same commit with value ids. Its closures then count as outdated, unless they are known to stay as they are. */
    public CommitMetadata withValueIds(boolean closuresStay) {
        return new CommitMetadata(
                commit, asserted, namespaces, released, reasoning, settings, closuresStay ? revision : 0, true);
    }

    public void writeTo(ByteArrayDataOutput out, CommitMetadata previous) {
        out.writeLong(commit);
        out.writeLong(asserted);
        if (namespaces.equals(previous.namespaces)) {
            out.writeInt(UNCHANGED);
        } else {
            writeMap(out, namespaces);
        }
        out.writeLong(released);
        boolean newSettings = !settings.equals(previous.settings);
        out.writeByte((reasoning.owl() ? OWL_FLAG : 0)
                | (newSettings ? SETTINGS_FLAG : 0)
                | (revision << REVISION_SHIFT)
                | (hasValueIds ? VALUE_IDS_FLAG : 0));
        if (reasoning.rules().equals(previous.reasoning.rules())) {
            out.writeInt(UNCHANGED);
        } else {
            writeText(out, reasoning.rules());
        }
        if (newSettings) {
            writeMap(out, settings);
        }
    }

    public static CommitMetadata readFrom(ByteBuffer in, CommitMetadata previous, int version) {
        long commit = in.getLong();
        long asserted = in.getLong();
        Map<String, String> namespaces = readMap(in, previous.namespaces);
        if (version == Manifest.FIRST_VERSION) {
            return new CommitMetadata(commit, asserted, namespaces, 0, MaintainedReasoning.RDFS, Map.of(), 0, false);
        }
        long released = in.getLong();
        int flags = Byte.toUnsignedInt(in.get());
        MaintainedReasoning reasoning =
                new MaintainedReasoning((flags & OWL_FLAG) != 0, readText(in, previous.reasoning.rules()));
        Map<String, String> settings =
                (flags & SETTINGS_FLAG) == 0 ? previous.settings : readMap(in, previous.settings);
        return new CommitMetadata(
                commit,
                asserted,
                namespaces,
                released,
                reasoning,
                settings,
                (flags & ~VALUE_IDS_FLAG) >> REVISION_SHIFT,
                (flags & VALUE_IDS_FLAG) != 0);
    }

    /** Writes a map of texts: their number, and then each key and its value. */
    public static void writeMap(ByteArrayDataOutput out, Map<String, String> map) {
        out.writeInt(map.size());
        map.forEach((key, value) -> {
            writeText(out, key);
            writeText(out, value);
        });
    }

    public static Map<String, String> readMap(ByteBuffer in, Map<String, String> unchanged) {
        int count = in.getInt();
        Map<String, String> map = new TreeMap<>();
        for (int i = 0; i < count; i++) {
            map.put(readText(in, ""), readText(in, ""));
        }
        return count == UNCHANGED ? unchanged : Collections.unmodifiableMap(map);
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
