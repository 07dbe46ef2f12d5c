package dev.thence.spark.read;

import dev.thence.spark.table.TermIds;
import dev.thence.storage.RowSink;
import dev.thence.term.Ids;
import dev.thence.term.codec.TermCodec;
import dev.thence.term.codec.TermList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.Arrays;

/** Some quads of the input. Each of their terms is kept once, with its {@linkplain TermIds#hashed hashed id}. */
public final class ParsedBlock implements Serializable {
    /** Takes a term and its id. */
    @FunctionalInterface
    public interface TermSink {
        void add(long id, byte[] bytes, int from, int to);
    }

    private static final long serialVersionUID = 1;

    private final byte[] bytes;
    private final int[] starts;
    private final long[] hashed;

    /** Four numbers of terms for each quad. The term 0 has no bytes, and stands for the unnamed graph. */
    private final int[] quads;

    private ParsedBlock(byte[] bytes, int[] starts, long[] hashed, int[] quads) {
        this.bytes = bytes;
        this.starts = starts;
        this.hashed = hashed;
        this.quads = quads;
    }

    private long id(int term, TermIds ids) {
        return ids.id(hashed[term], bytes, starts[term], starts[term + 1]);
    }

    /** Gives the terms that belong in the table of terms, but for those that are known to be displaced. */
    public void forEachTerm(TermIds ids, TermSink out) {
        for (int term = 1; term < hashed.length; term++) {
            if (TermIds.isInTable(hashed[term]) && id(term, ids) == hashed[term]) {
                out.add(hashed[term], bytes, starts[term], starts[term + 1]);
            }
        }
    }

    /** Gives each quad as a row (s, p, o, g) with the value 1. */
    public void forEachQuad(TermIds ids, RowSink out) {
        long[] id = new long[hashed.length];
        Arrays.setAll(id, term -> id(term, ids));
        for (int at = 0; at < quads.length; at += 4) {
            out.add(id[quads[at]], id[quads[at + 1]], id[quads[at + 2]], id[quads[at + 3]], 1);
        }
    }

    int termCount() {
        return hashed.length - 1;
    }

    int termBytes() {
        return bytes.length;
    }

    /** Fills one block after another. */
    static final class Builder {
        private static final int MAX_QUADS = 1 << 16;
        private static final int MAX_BYTES = 4 << 20;

        private final TermIds ids;
        private final TermList terms = new TermList();
        private final IntArrayList quads = new IntArrayList();

        /** Open addressing, with the number of a term in each used slot. */
        private int[] slots = new int[1024];

        Builder(TermIds ids) {
            this.ids = ids;
            terms.end();
        }

        /** Takes a batch that has four terms for each quad. */
        void add(TermList batch) {
            for (int i = 0; i < batch.size(); i++) {
                quads.add(
                        i >= 4 && batch.isSame(i, i - 4)
                                ? quads.getInt(quads.size() - 4)
                                : number(batch.bytes(), batch.start(i), batch.start(i + 1)));
            }
        }

        private int number(byte[] bytes, int from, int to) {
            if (from == to) {
                return 0;
            }
            int slot = slot(bytes, from, to);
            int number = slots[slot];
            if (number == 0) {
                number = terms.size();
                slots[slot] = number;
                terms.append(bytes, from, to);
                terms.end();
                if (2 * terms.size() > slots.length) {
                    grow();
                }
                if (bytes[from] == TermCodec.TRIPLE_TAG) {
                    TermCodec.parts(terms.get(number)).forEach(part -> number(part, 0, part.length));
                }
            }
            return number;
        }

        private int slot(byte[] bytes, int from, int to) {
            int slot = TermCodec.quickHash(bytes, from, to) & (slots.length - 1);
            while (slots[slot] != 0
                    && !TermCodec.same(
                            bytes, from, to, terms.bytes(), terms.start(slots[slot]), terms.start(slots[slot] + 1))) {
                slot = (slot + 1) & (slots.length - 1);
            }
            return slot;
        }

        private void grow() {
            slots = new int[4 * slots.length];
            for (int term = 1; term < terms.size(); term++) {
                slots[slot(terms.bytes(), terms.start(term), terms.start(term + 1))] = term;
            }
        }

        boolean isFull() {
            return quads.size() >= 4 * MAX_QUADS || terms.length() >= MAX_BYTES;
        }

        /** Gives what it has, and starts again. */
        ParsedBlock build() {
            int[] starts = new int[terms.size() + 1];
            Arrays.setAll(starts, terms::start);
            long[] hashed = new long[terms.size()];
            Arrays.setAll(
                    hashed, term -> term == 0 ? Ids.NONE : ids.hashed(terms.bytes(), starts[term], starts[term + 1]));
            ParsedBlock block =
                    new ParsedBlock(Arrays.copyOf(terms.bytes(), terms.length()), starts, hashed, quads.toIntArray());
            terms.truncate(1);
            quads.clear();
            Arrays.fill(slots, 0);
            return block;
        }
    }
}
