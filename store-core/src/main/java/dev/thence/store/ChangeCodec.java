package dev.thence.store;

import static java.util.Objects.requireNonNull;

import com.google.common.io.ByteArrayDataOutput;
import com.google.common.io.ByteStreams;
import dev.thence.journal.Outbox;
import dev.thence.term.TermCodec;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Values;
import org.jspecify.annotations.Nullable;

/**
 * Changes as the bytes of the outbox's chunks. They hold terms and not ids, which mean nothing to another store.
 *
 * <pre>
 * 'A' or 'D', subject, predicate, object, graph      'P', prefix, namespace
 * </pre>
 *
 * Each term, the prefix and the namespace too, is an int32 length and the bytes of {@link TermCodec}; or 0 for none.
 */
public final class ChangeCodec implements Changes {
    private static final int CHUNK_BYTES = 1 << 18;

    private final long commit;
    private final Consumer<byte[]> chunks;
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream(256);
    private final ByteArrayDataOutput out = ByteStreams.newDataOutput(bytes);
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

    private void write(char kind, @Nullable Value... terms) {
        if (bytes.size() >= CHUNK_BYTES) {
            flush(false);
        }
        out.writeByte(kind);
        for (Value term : terms) {
            byte[] encoded = term == null ? new byte[0] : TermCodec.encode(term);
            out.writeInt(encoded.length);
            out.write(encoded);
        }
    }

    void flush(boolean last) {
        chunks.accept(Outbox.chunk(commit, first, last, bytes.toByteArray()));
        bytes.reset();
        first = false;
    }

    public static void decode(Outbox.Chunk chunk, Changes out) {
        for (ByteBuffer in = chunk.changes().duplicate(); in.hasRemaining(); ) {
            byte kind = in.get();
            if (kind == 'P') {
                String name = term(in).stringValue();
                Value namespace = termOrNone(in);
                out.prefix(name, namespace == null ? null : namespace.stringValue());
            } else {
                out.quad(kind == 'A', term(in), term(in), term(in), termOrNone(in));
            }
        }
    }

    private static Value term(ByteBuffer in) {
        return requireNonNull(termOrNone(in));
    }

    private static @Nullable Value termOrNone(ByteBuffer in) {
        byte[] term = new byte[in.getInt()];
        in.get(term);
        return term.length == 0 ? null : TermCodec.decode(term);
    }
}
