package dev.thence.dictionary;

import dev.thence.storage.Cursor;
import dev.thence.storage.Records;
import dev.thence.storage.Table;
import dev.thence.storage.TableNumbers;
import dev.thence.storage.sort.Sorter;
import dev.thence.storage.sort.TempSpace;
import dev.thence.term.Ids;
import dev.thence.term.codec.TermCodec;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import java.util.function.ObjLongConsumer;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** The terms that one layer added: those with serial numbers from {@code first} up to, but without, {@code end}. */
public final class DictionarySegment {

    /** What a term's row in the table of hashes takes. */
    private static final int HASH_BYTES = 8;

    /** Roughly what a decoded term takes on the heap, apart from its text. */
    private static final int TERM_OVERHEAD = 96;

    private final Records records;
    private final long first;
    private final long end;
    private final List<Table> hashes;
    private final List<Table> blocks;
    private final long size;
    /** Blocks of decoded terms. A long term's place is null: it is read each time it is needed. */
    private final AtomicReferenceArray<@Nullable Value[]> cache;

    private record Recent(int slot, TermBlock block) {}

    /**
     * The blocks that were last read and not cached, as the next term is often a neighbour. Threads may race to fill
     * it.
     */
    private final @Nullable Recent[] recent = new Recent[16];

    private @Nullable LongList blankNodes;

    public DictionarySegment(Records records, long first, long end) {
        this.records = records;
        this.first = first;
        this.end = end;
        this.hashes = tables(records, TableNumbers.TERM_HASHES);
        this.blocks = tables(records, TableNumbers.TERM_BLOCKS);
        this.size =
                hashes.get(0).rows() + (hashes.size() == 1 ? 0 : hashes.get(1).rows());
        this.cache = new AtomicReferenceArray<>(slot(end) + 1);
    }

    private static List<Table> tables(Records records, int table) {
        Table late = new Table(records, table + TableNumbers.REUSED_TERMS_OFFSET);
        return late.rows() == 0 ? List.of(new Table(records, table)) : List.of(new Table(records, table), late);
    }

    public long first() {
        return first;
    }

    public long end() {
        return end;
    }

    /** The number of terms. */
    public long size() {
        return size;
    }

    private int slot(long serial) {
        return (int) ((serial >>> TermBlock.SHIFT) - (first >>> TermBlock.SHIFT));
    }

    private @Nullable TermBlock read(long serial) {
        Cursor row = Cursor.over(blocks);
        return row.seek(serial >>> TermBlock.SHIFT, 0, 0, 0) && row.k0 == serial >>> TermBlock.SHIFT
                ? new TermBlock(records, row.value)
                : null;
    }

    /** The decoded terms of a serial number's block, if they are at hand. */
    @Nullable
    Value @Nullable [] cachedBlock(long serial) {
        return cache.getAcquire(slot(serial));
    }

    @Nullable
    Value value(long serial) {
        @Nullable Value[] values = cache.getAcquire(slot(serial));
        Value value = values == null ? null : values[(int) serial & (TermBlock.SIZE - 1)];
        return value == null ? load(serial, values == null && records.isWorthCaching()) : value;
    }

    private @Nullable Value load(long serial, boolean wholeBlock) {
        int slot = slot(serial);
        Recent last = recent[slot % recent.length];
        TermBlock block = last != null && last.slot == slot ? last.block : read(serial);
        if (block == null) {
            return null;
        }
        int wanted = (int) serial & (TermBlock.SIZE - 1);
        if (wholeBlock) {
            @Nullable Value[] values = new Value[TermBlock.SIZE];
            for (int place = 0; place < values.length; place++) {
                byte[] term = block.isAlone(place) ? null : block.get(place);
                values[place] = term == null ? null : TermCodec.decode(term);
            }
            cache.setRelease(slot, values);
            records.cached(cache, slot, block.bytes() + TermBlock.SIZE * TERM_OVERHEAD);
            if (values[wanted] != null) {
                return values[wanted];
            }
        } else if (last == null || last.slot != slot) {
            recent[slot % recent.length] = new Recent(slot, block);
        }
        byte[] term = block.get(wanted);
        return term == null ? null : TermCodec.decode(term);
    }

    byte @Nullable [] bytes(long serial) {
        Value value = value(serial);
        return value == null ? null : TermCodec.encodeChecked(value);
    }

    long find(long hash, byte[] bytes, int from, int to) {
        Cursor row = Cursor.over(hashes);
        for (boolean more = row.seek(hash, 0, 0, 0); more && row.k0 == hash; more = row.next()) {
            byte[] term = bytes(Ids.serial(row.k1));
            if (term != null && TermCodec.same(term, 0, term.length, bytes, from, to)) {
                return row.k1;
            }
        }
        return Ids.NONE;
    }

    /**
     * The ids of its blank nodes, as far as one more than {@link Dictionary#FEW}. They are listed when first asked for.
     */
    synchronized LongList blankNodes() {
        if (blankNodes == null) {
            LongList found = new LongArrayList();
            Cursor row = Cursor.over(hashes);
            while (found.size() <= Dictionary.FEW && row.next()) {
                if (Ids.isBlank(row.k1)) {
                    found.add(row.k1);
                }
            }
            blankNodes = found;
        }
        return blankNodes;
    }

    public void copyTo(Builder builder) {
        forEach(first, end, (term, serial) -> builder.add(serial, term));
    }

    /** About how many bytes some of the terms take in the file. */
    public long bytesOf(LongPredicate chosen) {
        long bytes = 0;
        for (Cursor row = Cursor.over(blocks); row.next(); ) {
            TermBlock block = null;
            for (int place = 0; place < TermBlock.SIZE; place++) {
                long serial = (row.k0 << TermBlock.SHIFT) + place;
                if (serial < end && chosen.test(serial)) {
                    block = block == null ? new TermBlock(records, row.value) : block;
                    bytes += block.has(place) ? HASH_BYTES + block.storedBytes(place) : 0;
                }
            }
        }
        return bytes;
    }

    /** Reads every record, so that a damaged one throws. */
    public void check() {
        hashes.forEach(Table::check);
        blocks.forEach(Table::check);
        forEach(first, end, (term, serial) -> {});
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
        Cursor row = Cursor.over(blocks);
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
        private final LongPredicate hashed;
        private final int offset;
        private final byte[] @Nullable [] open = new byte[TermBlock.SIZE][];
        private long openBlock = -1;

        /** Terms whose serial numbers are not to be kept are left out. */
        public Builder(Records.Writer out, TempSpace tempSpace, LongPredicate kept) {
            this(out, tempSpace, kept, kept, 0);
        }

        /**
         * For terms that are put back. Their blocks are written again whole, and so need the terms that were kept too.
         */
        static Builder late(Records.Writer out, TempSpace tempSpace, LongPredicate kept, LongPredicate revived) {
            return new Builder(out, tempSpace, kept.or(revived), revived, TableNumbers.REUSED_TERMS_OFFSET);
        }

        private Builder(Records.Writer out, TempSpace tempSpace, LongPredicate kept, LongPredicate hashed, int offset) {
            this.hashed = hashed;
            this.offset = offset;
            this.kept = kept;
            this.out = out;
            this.blocks = new Table.Builder(out, TableNumbers.TERM_BLOCKS + offset);
            this.hashes = Sorter.byFirst(tempSpace, 1);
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
            if (hashed.test(serial)) {
                hashes.add(
                        TermCodec.hash(term, 0, term.length),
                        Ids.of(serial, TermCodec.kind(term, 0, term.length)),
                        0,
                        0,
                        1);
            }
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
            Table.Builder table = new Table.Builder(out, TableNumbers.TERM_HASHES + offset);
            table.addAll(hashes.sorted());
            table.finish();
        }
    }
}
