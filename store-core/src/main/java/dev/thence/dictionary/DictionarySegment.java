package dev.thence.dictionary;

import dev.thence.storage.BlockCache;
import dev.thence.storage.Cursor;
import dev.thence.storage.Table;
import dev.thence.storage.TableCursor;
import dev.thence.storage.TableNumbers;
import dev.thence.term.Ids;
import dev.thence.term.codec.TermCodec;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.LongPredicate;
import java.util.function.ObjLongConsumer;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * One layer's part of the dictionary. Its blocks hold the terms with serial numbers from {@code first} up to, but without,
 * {@code end}. Its hashes lead from a term to its id, and are those of the same terms unless a merge is under way. A merge
 * moves hashes down to a lower layer before it moves their blocks.
 */
public final class DictionarySegment {
    /** What a term's row in the table of hashes takes. */
    private static final int HASH_BYTES = 8;

    /** Roughly what a decoded term takes on the heap, apart from its text. */
    private static final int TERM_OVERHEAD = 96;

    private static final int SHELF_SHIFT = 9;
    private static final int SHELF_MASK = (1 << SHELF_SHIFT) - 1;

    /** The cache's slots for some neighbouring blocks of decoded terms. A long term is null there, and is read each time. */
    private record Shelf(AtomicReferenceArray<@Nullable Value[]> children) implements BlockCache.Parent {}

    private record Recent(int slot, TermBlock block) {}

    private final long first;
    private final long end;
    private final List<Table> hashes;
    private final Table blocks;
    private final Table reusedBlocks;
    private final long size;
    private final AtomicReferenceArray<Shelf> shelves;

    /**
     * The blocks that were last read and not cached, as the next term is often a neighbour. Threads may race to fill
     * it.
     */
    private final @Nullable Recent[] recent = new Recent[16];

    private @Nullable LongList blankNodes;

    /** The layer's tables are given by their {@link TableNumbers}. */
    public DictionarySegment(Table[] tables, long first, long end) {
        Table usual = tables[TableNumbers.TERM_HASHES];
        Table reused = tables[TableNumbers.REUSED_HASHES];
        this.first = first;
        this.end = end;
        this.hashes = reused.rows() == 0 ? List.of(usual) : List.of(usual, reused);
        this.blocks = tables[TableNumbers.TERM_BLOCKS];
        this.reusedBlocks = tables[TableNumbers.REUSED_BLOCKS];
        this.size = usual.rows() + reused.rows();
        this.shelves = new AtomicReferenceArray<>((slot(end) >>> SHELF_SHIFT) + 1);
    }

    public long first() {
        return first;
    }

    public long end() {
        return end;
    }

    /** The number of terms that it has hashes for. */
    public long size() {
        return size;
    }

    /** Its tables of hashes, which share no row. */
    public List<Table> hashes() {
        return hashes;
    }

    private int slot(long serial) {
        return (int) ((serial >>> TermBlock.SHIFT) - (first >>> TermBlock.SHIFT));
    }

    private @Nullable TermBlock read(long serial) {
        TermBlock reused = reusedBlocks.rows() == 0 ? null : read(reusedBlocks, serial >>> TermBlock.SHIFT);
        return reused != null ? reused : read(blocks, serial >>> TermBlock.SHIFT);
    }

    private static @Nullable TermBlock read(Table table, long number) {
        TableCursor row = new TableCursor(table);
        return row.seek(number, 0, 0, 0) && row.k0 == number ? new TermBlock(row.records(), row.value) : null;
    }

    /** The decoded terms of a serial number's block, if they are at hand. */
    @Nullable
    Value @Nullable [] cachedBlock(long serial) {
        int slot = slot(serial);
        Shelf shelf = shelves.getAcquire(slot >>> SHELF_SHIFT);
        return shelf == null ? null : shelf.children.getAcquire(slot & SHELF_MASK);
    }

    @Nullable
    Value value(long serial) {
        @Nullable Value[] values = cachedBlock(serial);
        Value value = values == null ? null : values[(int) serial & (TermBlock.SIZE - 1)];
        return value == null ? load(serial, values == null, true) : value;
    }

    /** The same, but it is null for a term that is so long that a batch of such might not fit in the heap. */
    @Nullable
    Value shortValue(long serial) {
        @Nullable Value[] values = cachedBlock(serial);
        return values == null ? load(serial, true, false) : values[(int) serial & (TermBlock.SIZE - 1)];
    }

    private @Nullable Value load(long serial, boolean mayCache, boolean evenIfLong) {
        int slot = slot(serial);
        Recent last = recent[slot % recent.length];
        TermBlock block = last != null && last.slot == slot ? last.block : read(serial);
        if (block == null) {
            return null;
        }
        int wanted = (int) serial & (TermBlock.SIZE - 1);
        if (mayCache && block.records.isWorthCaching()) {
            Value value = cache(block, slot)[wanted];
            if (value != null) {
                return value;
            }
        } else if (last == null || last.slot != slot) {
            recent[slot % recent.length] = new Recent(slot, block);
        }
        byte[] term = evenIfLong || !block.isAlone(wanted) ? block.get(wanted) : null;
        return term == null ? null : TermCodec.decode(term);
    }

    private @Nullable Value[] cache(TermBlock block, int slot) {
        @Nullable Value[] values = new Value[TermBlock.SIZE];
        byte[] @Nullable [] made = new byte[TermBlock.SIZE][];
        int bytes = 0;
        for (int place = 0; place < values.length; place++) {
            byte[] term = block.isAlone(place) ? null : block.get(place, made);
            bytes += term == null ? 0 : term.length;
            values[place] = term == null ? null : TermCodec.decode(term);
        }
        Shelf shelf = shelves.getAcquire(slot >>> SHELF_SHIFT);
        if (shelf == null) {
            shelf = new Shelf(new AtomicReferenceArray<>(Math.min(SHELF_MASK, slot(end)) + 1));
            shelves.setRelease(slot >>> SHELF_SHIFT, shelf);
            block.records.cached(shelves, slot >>> SHELF_SHIFT, Integer.BYTES * shelf.children.length());
        }
        shelf.children.setRelease(slot & SHELF_MASK, values);
        block.records.cached(shelf.children, slot & SHELF_MASK, bytes + TermBlock.SIZE * TERM_OVERHEAD);
        return values;
    }

    /** The first id with a hash that passes a test, or {@link Ids#NONE}. */
    long find(long hash, LongPredicate isWanted) {
        Cursor row = Cursor.over(hashes);
        for (boolean more = row.seek(hash, 0, 0, 0); more && row.k0 == hash; more = row.next()) {
            if (isWanted.test(row.k1)) {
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

    /** About how many bytes some of the terms take in the files. */
    public long bytesOf(LongPredicate chosen) {
        long bytes = 0;
        TermBlock block = null;
        long blockRead = -1;
        for (long serial = first; serial < end; serial++) {
            if (chosen.test(serial)) {
                block = blockRead == serial >>> TermBlock.SHIFT ? block : read(serial);
                blockRead = serial >>> TermBlock.SHIFT;
                int place = (int) serial & (TermBlock.SIZE - 1);
                bytes += block != null && block.has(place) ? HASH_BYTES + block.storedBytes(place) : 0;
            }
        }
        return bytes;
    }

    /** Reads every record of its terms, so that a damaged one throws. */
    public void check() {
        forEach(first, end, (term, serial) -> {});
    }

    /** Reads the terms in a range of serial numbers, in order, past the cache. */
    public void forEach(long from, long to, ObjLongConsumer<byte[]> out) {
        TableCursor usual = new TableCursor(blocks);
        TableCursor reused = new TableCursor(reusedBlocks);
        long last = from < to ? (to - 1) >>> TermBlock.SHIFT : -1;
        for (long number = from >>> TermBlock.SHIFT; number <= last; number++) {
            usual.seek(number, 0, 0, 0);
            reused.seek(number, 0, 0, 0);
            TableCursor row = reused.k0 <= usual.k0 ? reused : usual;
            number = row.k0;
            if (number > last) {
                return;
            }
            TermBlock block = new TermBlock(row.records(), row.value);
            byte[] @Nullable [] made = new byte[TermBlock.SIZE][];
            for (int place = 0; place < TermBlock.SIZE; place++) {
                long serial = (number << TermBlock.SHIFT) + place;
                byte[] term = serial >= from && serial < to ? block.get(place, made) : null;
                if (term != null) {
                    out.accept(term, serial);
                }
            }
        }
    }
}
