package dev.thence.store.commit;

import dev.thence.term.codec.TermCodec;
import dev.thence.term.codec.Varint;
import it.unimi.dsi.fastutil.io.FastByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** The last term in one place of a chunk's lines. Most terms repeat it, and are then neither encoded nor decoded again. */
final class TermPlace {
    private static final byte[] NONE = {};

    private byte[] bytes = NONE;
    private @Nullable Value term;

    /** Returns the term's length in full. */
    int write(@Nullable Value next, FastByteArrayOutputStream out) {
        byte[] before = bytes;
        // Equal literals may differ in the case of their language tags.
        if (next == null || next.isLiteral() || !next.equals(term)) {
            term = next;
            bytes = next == null ? NONE : TermCodec.encodeChecked(next);
        }
        int differs = Arrays.mismatch(bytes, before);
        int shared = differs < 0 ? bytes.length : differs;
        Varint.write(out, shared);
        Varint.write(out, bytes.length - shared);
        out.write(bytes, shared, bytes.length - shared);
        return bytes.length;
    }

    @Nullable
    Value read(ByteBuffer in) {
        int shared = (int) Varint.read(in);
        int more = (int) Varint.read(in);
        if (shared != bytes.length || more != 0) {
            bytes = Arrays.copyOf(bytes, shared + more);
            in.get(bytes, shared, more);
            term = bytes.length == 0 ? null : TermCodec.decode(bytes);
        }
        return term;
    }

    static TermPlace[] ofQuad() {
        return new TermPlace[] {new TermPlace(), new TermPlace(), new TermPlace(), new TermPlace()};
    }
}
