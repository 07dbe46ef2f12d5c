package dev.thence.term;

import dev.thence.index.Cursor;
import dev.thence.index.Index;
import dev.thence.index.Records;
import dev.thence.index.Scratch;
import dev.thence.index.Sorter;
import dev.thence.index.Table;
import dev.thence.index.TableCursor;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import java.util.function.ObjLongConsumer;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** The terms that one layer added: those with serial numbers from {@code first} up to, but without, {@code end}. */
public final class Segment {
    /** Roughly what a decoded term takes on the heap, apart from its text. */
    private static final int TERM_OVERHEAD = 96;

    private final Records records;
    private final long first;
    private final long end;
    private final Table hashes;
    private final Table blocks;
    /** Blocks of decoded terms. A long term's place is null: it is read each time it is needed. */
    private final AtomicReferenceArray<@Nullable Value[]> cache;

    public Segment(Records records, long first, long end) {
        this.records = records;
        this.first = first;
        this.end = end;
        this.hashes = new Table(records, Index.TERM_HASHES.number);
        this.blocks = new Table(records, Index.TERM_BLOCKS.number);
        this.cache = new AtomicReferenceArray<>(slot(end) + 1);
    }

    public long first() {
        return first;
    }

    public long end() {
        return end;
    }

    /** The number of terms. */
    public long size() {
        return hashes.rows();
    }

    private int slot(long serial) {
        return (int) ((serial >>> TermBlock.SHIFT) - (first >>> TermBlock.SHIFT));
    }

    private @Nullable TermBlock read(long serial) {
        Cursor row = new TableCursor(blocks);
        return row.seek(serial >>> TermBlock.SHIFT, 0, 0, 0) && row.k0 == serial >>> TermBlock.SHIFT
                ? new TermBlock(records, row.value)
                : null;
    }

    @Nullable
    Value value(long serial) {
        @Nullable Value[] values = cache.getAcquire(slot(serial));
        Value value = values == null ? null : values[(int) serial & (TermBlock.SIZE - 1)];
        return value == null ? load(serial, values == null) : value;
    }

    private @Nullable Value load(long serial, boolean wholeBlock) {
        TermBlock block = read(serial);
        if (block == null) {
            return null;
        }
        @Nullable Value[] values = new Value[TermBlock.SIZE];
        int wanted = (int) serial & (TermBlock.SIZE - 1);
        if (wholeBlock) {
            for (int place = 0; place < values.length; place++) {
                byte[] term = block.isAlone(place) ? null : block.get(place);
                values[place] = term == null ? null : TermCodec.decode(term);
            }
            cache.setRelease(slot(serial), values);
            records.cached(cache, slot(serial), block.bytes() + TermBlock.SIZE * TERM_OVERHEAD);
        }
        byte[] term = values[wanted] == null ? block.get(wanted) : null;
        return term == null ? values[wanted] : TermCodec.decode(term);
    }

    byte @Nullable [] bytes(long serial) {
        Value value = value(serial);
        return value == null ? null : TermCodec.encodeChecked(value);
    }

    long find(long hash, byte[] bytes, int from, int to) {
        Cursor row = new TableCursor(hashes);
        for (boolean more = row.seek(hash, 0, 0, 0); more && row.k0 == hash; more = row.next()) {
            byte[] term = bytes(Ids.serial(row.k1));
            if (term != null && TermCodec.same(term, 0, term.length, bytes, from, to)) {
                return row.k1;
            }
        }
        return Ids.NONE;
    }

    public void copyTo(Builder builder) {
        forEach(first, end, (term, serial) -> builder.add(serial, term));
    }

    /** Reads every block, and checks that each term is found under its hash. */
    public void verify(Consumer<String> faults) {
        long[] found = {0};
        forEach(first, end, (term, serial) -> {
            if (Ids.serial(find(TermCodec.hash(term, 0, term.length), term, 0, term.length)) == serial) {
                found[0]++;
            } else {
                faults.accept("the dictionary does not find " + TermCodec.decode(term) + " by its text");
            }
        });
        if (found[0] != size()) {
            faults.accept("the dictionary has " + size() + " hashes for " + found[0] + " terms");
        }
    }

    /** Reads the terms in a range of serial numbers, in order, past the cache. */
    void forEach(long from, long to, ObjLongConsumer<byte[]> out) {
        Cursor row = new TableCursor(blocks);
        for (boolean more = from < to && row.seek(from >>> TermBlock.SHIFT, 0, 0, 0);
                more && row.k0 << TermBlock.SHIFT < to;
                more = row.next()) {
            TermBlock block = new TermBlock(records, row.value);
            for (int place = 0; place < TermBlock.SIZE; place++) {
                long serial = (row.k0 << TermBlock.SHIFT) + place;
                byte[] term = serial >= from && serial < to ? block.get(place) : null;
                if (term != null) {
                    out.accept(term, serial);
                }
            }
        }
    }

    /** Writes a segment's two tables from terms that arrive in order of serial number. */
    public static final class Builder {
        private final Records.Writer out;
        private final Table.Builder blocks;
        private final Sorter hashes;
        private final LongPredicate kept;
        private final byte[] @Nullable [] open = new byte[TermBlock.SIZE][];
        private long openBlock = -1;

        /** Terms whose serial numbers are not to be kept are left out. */
        public Builder(Records.Writer out, Scratch scratch, LongPredicate kept) {
            this.kept = kept;
            this.out = out;
            this.blocks = new Table.Builder(out, Index.TERM_BLOCKS.number);
            this.hashes = Sorter.byFirst(scratch, 1);
        }

        void add(long serial, byte[] term) {
            if (!kept.test(serial)) {
                return;
            }
            if (serial >>> TermBlock.SHIFT != openBlock) {
                endBlock();
                openBlock = serial >>> TermBlock.SHIFT;
            }
            open[(int) serial & (TermBlock.SIZE - 1)] = term;
            hashes.add(
                    TermCodec.hash(term, 0, term.length),
                    Ids.of(serial, TermCodec.kind(term, 0, term.length)),
                    0,
                    0,
                    1);
        }

        private void endBlock() {
            if (openBlock >= 0) {
                blocks.add(openBlock, 0, 0, 0, TermBlock.write(open, out));
                Arrays.fill(open, null);
            }
        }

        public void finish() {
            endBlock();
            blocks.finish();
            Table.Builder table = new Table.Builder(out, Index.TERM_HASHES.number);
            table.addAll(hashes.sorted());
            table.finish();
        }
    }
}
