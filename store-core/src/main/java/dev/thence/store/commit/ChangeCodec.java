package dev.thence.store.commit;

import static java.util.Objects.requireNonNull;

import dev.thence.storage.file.MaintainedReasoning;
import dev.thence.storage.file.Outbox;
import dev.thence.store.layer.ChangeSink;
import dev.thence.store.layer.Setting;
import dev.thence.term.codec.TermCodec;
import it.unimi.dsi.fastutil.io.FastByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Values;
import org.jspecify.annotations.Nullable;

/**
 * Changes as the bytes of the outbox's chunks. They hold terms and not ids, which mean nothing to another store.
 *
 * <pre>
 * 'A' or 'D', subject, predicate, object, graph      'P', prefix, namespace      'R', "true" if OWL is maintained, rules
 * 'S', a setting's name, its value
 * </pre>
 *
 * A term, the prefix and the namespace too, has the bytes of {@link TermCodec}, or no bytes if there is none. They are
 * written as a varint, how many of them the chunk's last term in the same place began with; a varint n; and n more.
 * Changes come sorted, so little is left, and the chunks do not crowd a commit out of the log.
 */
public final class ChangeCodec implements ChangeSink {
    /** Of the terms in full, so that a chunk does not decode to much more than this. */
    static final int CHUNK_BYTES = 1 << 18;

    private final long commit;
    private final Consumer<byte[]> chunks;
    private final FastByteArrayOutputStream out = new FastByteArrayOutputStream(256);
    private TermPlace[] places = TermPlace.ofQuad();
    private long fullBytes;
    private boolean first = true;

    ChangeCodec(long commit, Consumer<byte[]> chunks) {
        this.commit = commit;
        this.chunks = chunks;
    }

    @Override
    public void quad(boolean added, Value s, Value p, Value o, @Nullable Value g) {
        write(added ? 'A' : 'D', s, p, o, g);
    }

    @Override
    public void prefix(String name, @Nullable String namespace) {
        write('P', Values.literal(name), namespace == null ? null : Values.literal(namespace));
    }

    @Override
    public void reasoning(MaintainedReasoning reasoning) {
        write('R', Values.literal(Boolean.toString(reasoning.owl())), Values.literal(reasoning.rules()));
    }

    @Override
    public void setting(Setting setting, String value) {
        write('S', Values.literal(setting.toString()), Values.literal(value));
    }

    private void write(char kind, @Nullable Value... terms) {
        if (fullBytes >= CHUNK_BYTES) {
            flush(false);
        }
        out.write(kind);
        for (int place = 0; place < terms.length; place++) {
            fullBytes += places[place].write(terms[place], out);
        }
    }

    void flush(boolean ending) {
        chunks.accept(Outbox.chunk(commit, false, first, ending, out.toByteArray()));
        out.reset();
        places = TermPlace.ofQuad();
        fullBytes = 0;
        first = false;
    }

    public static void decode(Outbox.Chunk chunk, ChangeSink out) {
        TermPlace[] places = TermPlace.ofQuad();
        for (ByteBuffer in = chunk.changes().duplicate(); in.hasRemaining(); ) {
            byte kind = in.get();
            Value first = requireNonNull(places[0].read(in));
            Value second = places[1].read(in);
            if (kind == 'R') {
                out.reasoning(new MaintainedReasoning(
                        Boolean.parseBoolean(first.stringValue()),
                        requireNonNull(second).stringValue()));
            } else if (kind == 'S') {
                out.setting(
                        Setting.find(first.stringValue()).orElseThrow(),
                        requireNonNull(second).stringValue());
            } else if (kind == 'P') {
                out.prefix(first.stringValue(), second == null ? null : second.stringValue());
            } else {
                out.quad(
                        kind == 'A',
                        first,
                        requireNonNull(second),
                        requireNonNull(places[2].read(in)),
                        places[3].read(in));
            }
        }
    }
}
