package dev.thence.dictionary;

import static java.util.Objects.requireNonNull;

import dev.thence.storage.Records;
import dev.thence.term.codec.Varint;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The terms of 32 consecutive serial numbers. Each is stored as its difference from the earlier term of the block that
 * it most resembles, since terms that arrive together tend to begin and end alike.
 *
 * <pre>
 * varint  a bit for each of the 32 places that holds a term
 * for each such term, either
 *   varint 2 x its model's place + 2 (0: no model), varint shared head, varint shared tail, varint n, n bytes
 *   varint 1, varint the record that holds it alone           (for long terms, which are read only when needed)
 * </pre>
 */
final class TermBlock {
    static final int SHIFT = 5;
    static final int SIZE = 1 << SHIFT;

    private static final int LONG_TERM = 2048;
    private static final int ALONE = 1;
    /** How far back a model is sought. */
    private static final int REACH = 12;

    final Records records;
    private final byte[] record;

    /** For each place, where its entry starts in the record, or 0 if it has no term. */
    private final int[] starts = new int[SIZE];

    /** A bit for each place whose term is stored alone. */
    private final int alone;

    /** It only finds the entries, as often just one of the terms is wanted. */
    TermBlock(Records records, long id) {
        this.records = records;
        this.record = records.get(id);
        ByteBuffer in = ByteBuffer.wrap(record);
        int alonePlaces = 0;
        for (long present = Varint.read(in); present != 0; present &= present - 1) {
            int place = Long.numberOfTrailingZeros(present);
            starts[place] = in.position();
            boolean isAlone = Varint.read(in) == ALONE;
            Varint.read(in);
            if (isAlone) {
                alonePlaces |= 1 << place;
            } else {
                Varint.read(in);
                int middle = (int) Varint.read(in);
                in.position(in.position() + middle);
            }
        }
        this.alone = alonePlaces;
    }

    byte @Nullable [] get(int place) {
        return get(place, new byte[SIZE][]);
    }

    /** The same, for a reader of several terms. The array keeps the terms that have been made, as later ones are made from those. */
    byte @Nullable [] get(int place, byte[] @Nullable [] made) {
        if (!has(place) || made[place] != null) {
            return made[place];
        }
        ByteBuffer in = ByteBuffer.wrap(record).position(starts[place]);
        int model = (int) Varint.read(in);
        if (model == ALONE) {
            return records.get(Varint.read(in));
        }
        int head = (int) Varint.read(in);
        int tail = (int) Varint.read(in);
        int middle = (int) Varint.read(in);
        byte[] term = new byte[head + middle + tail];
        in.get(term, head, middle);
        if (head + tail > 0) {
            byte[] like = requireNonNull(get(model / 2 - 1, made));
            System.arraycopy(like, 0, term, 0, head);
            System.arraycopy(like, like.length - tail, term, head + middle, tail);
        }
        made[place] = term;
        return term;
    }

    /** About how many bytes a place's term takes in its file. */
    long storedBytes(int place) {
        return isAlone(place) ? requireNonNull(get(place)).length : record.length / SIZE;
    }

    boolean has(int place) {
        return starts[place] != 0;
    }

    boolean isAlone(int place) {
        return (alone >>> place & 1) != 0;
    }

    /** Writes a block, in which null marks a place with no term, and returns its record. */
    static long write(byte[] @Nullable [] terms, Records.Writer records) {
        long present = 0;
        int most = Varint.MAX_BYTES;
        for (int place = 0; place < SIZE; place++) {
            byte[] term = terms[place];
            present |= term == null ? 0 : 1L << place;
            most += term == null ? 0 : 2 * Varint.MAX_BYTES + (term.length > LONG_TERM ? 0 : term.length);
        }
        byte[] out = new byte[most];
        int end = Varint.write(out, 0, present);
        for (int place = 0; place < SIZE; place++) {
            byte[] term = terms[place];
            if (term != null && term.length > LONG_TERM) {
                end = Varint.write(out, Varint.write(out, end, ALONE), records.put(term));
            } else if (term != null) {
                end = writeDifference(out, end, terms, place, term);
            }
        }
        return records.put(Arrays.copyOf(out, end));
    }

    private static int writeDifference(byte[] out, int at, byte[] @Nullable [] terms, int place, byte[] term) {
        int model = -1;
        int head = 0;
        int tail = 0;
        for (int earlier = Math.max(0, place - REACH); earlier < place; earlier++) {
            byte[] like = terms[earlier];
            if (like == null || like.length > LONG_TERM || like[0] != term[0]) {
                continue;
            }
            int before = Math.max(0, Arrays.mismatch(term, like));
            int after = 0;
            for (int most = Math.min(term.length, like.length) - before;
                    after < most && term[term.length - 1 - after] == like[like.length - 1 - after]; ) {
                after++;
            }
            if (before + after > head + tail) {
                model = earlier;
                head = before;
                tail = after;
            }
        }
        int middle = term.length - head - tail;
        int end = at;
        for (int number : new int[] {2 * model + 2, head, tail, middle}) {
            end = Varint.write(out, end, number);
        }
        System.arraycopy(term, head, out, end, middle);
        return end + middle;
    }
}
