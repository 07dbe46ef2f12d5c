package dev.thence.term.codec;

import java.util.Arrays;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** Encoded terms, end to end in one array. A term is written with {@code append} and closed with {@link #end}. */
public final class TermList {
    private byte[] bytes = new byte[256];
    private int length;
    private int[] starts = new int[16];
    private int size;

    public void append(byte value) {
        reserve(1);
        bytes[length++] = value;
    }

    public void append(byte[] source, int from, int to) {
        reserve(to - from);
        System.arraycopy(source, from, bytes, length, to - from);
        length += to - from;
    }

    private void reserve(int more) {
        if (length + more > bytes.length) {
            bytes = Arrays.copyOf(bytes, Math.max(length + more, bytes.length * 2));
        }
    }

    /** Closes the term that is being written. One with no bytes stands for the unnamed graph. */
    public void end() {
        if (++size == starts.length) {
            starts = Arrays.copyOf(starts, size * 2);
        }
        starts[size] = length;
    }

    public void add(@Nullable Value term) {
        if (term != null) {
            byte[] encoded = TermCodec.encode(term);
            append(encoded, 0, encoded.length);
        }
        end();
    }

    /** Appends a term of another list, and closes the term. */
    public void copy(TermList source, int index) {
        append(source.bytes, source.starts[index], source.starts[index + 1]);
        end();
    }

    /** Replaces the last three terms by the triple term that has them as its subject, predicate and object. */
    public void joinAsTriple() {
        int from = starts[size - 3];
        int predicate = starts[size - 2];
        int object = starts[size - 1];
        reserve(3);
        System.arraycopy(bytes, object, bytes, object + 3, length - object);
        System.arraycopy(bytes, predicate, bytes, predicate + 2, object - predicate);
        System.arraycopy(bytes, from, bytes, from + 1, predicate - from);
        bytes[from] = TermCodec.TRIPLE_TAG;
        bytes[predicate + 1] = TermCodec.END_OF_PART;
        bytes[object + 2] = TermCodec.END_OF_PART;
        length += 3;
        size -= 3;
        end();
    }

    /** Whether the term that is being written has just these bytes so far. */
    public boolean isOpenTerm(byte[] term) {
        return Arrays.equals(bytes, starts[size], length, term, 0, term.length);
    }

    /** Forgets all but the first {@code kept} terms. */
    public void truncate(int kept) {
        size = kept;
        length = starts[kept];
    }

    public int size() {
        return size;
    }

    /** The bytes in use. */
    public int length() {
        return length;
    }

    public byte[] get(int index) {
        return Arrays.copyOfRange(bytes, starts[index], starts[index + 1]);
    }

    /** Whether two terms have the same bytes. */
    public boolean isSame(int a, int b) {
        return Arrays.equals(bytes, starts[a], starts[a + 1], bytes, starts[b], starts[b + 1]);
    }

    public byte[] bytes() {
        return bytes;
    }

    public int start(int index) {
        return starts[index];
    }
}
