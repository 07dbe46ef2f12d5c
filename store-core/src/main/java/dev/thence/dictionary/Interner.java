package dev.thence.dictionary;

import dev.thence.term.Ids;
import dev.thence.term.codec.TermCodec;
import dev.thence.term.codec.TermList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.function.ObjLongConsumer;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * Gives ids to the terms of one transaction. A term that has no value id, and that the dictionary lacks, gets the next serial number, and waits
 * here until it is written to a segment. Terms that were looked up are remembered beside the new ones.
 */
public final class Interner {
    private static final int BYTES_PER_TERM = 40;
    private static final int FEW_TERMS = 1 << 16;

    private Dictionary dictionary;
    private final long capacity;
    private final TermList terms = new TermList();
    private final LongArrayList ids = new LongArrayList();
    /** Open addressing. A slot holds the low half of a term's hash, then its place in {@link #terms} plus one. */
    private long[] slots = new long[32];
    /** The places of the terms that the dictionary lacks, in the order of their ids. */
    private final IntArrayList fresh = new IntArrayList();

    private final long firstOwn;
    private @Nullable IntSet oldHashes;

    /** A Bloom filter of the terms that were forgotten, so that a long load need not search all it has written. */
    private long @Nullable [] forgotten;

    /** The capacity is the number of bytes at which {@link #isFull} becomes true. */
    public Interner(Dictionary dictionary, long capacity) {
        this.dictionary = dictionary;
        this.capacity = capacity;
        this.firstOwn = dictionary.end();
    }

    public long intern(@Nullable Value term) {
        if (term == null) {
            return Ids.NONE;
        }
        byte[] bytes = TermCodec.encode(term);
        return id(bytes, 0, bytes.length);
    }

    public long intern(TermList list, int index) {
        int from = list.start(index);
        int to = list.start(index + 1);
        return from == to ? Ids.NONE : id(list.bytes(), from, to);
    }

    /** The id here of the term that has the given id there. */
    public long intern(Interner other, long id) {
        if (id == Ids.NONE || Ids.isFixed(id)) {
            return id;
        }
        long place = Ids.entry(id) - other.dictionary.end();
        if (place >= 0) {
            return intern(other.terms, other.fresh.getInt((int) place));
        }
        byte[] bytes = other.dictionary.bytes(id);
        return id(bytes, 0, bytes.length);
    }

    /** The term that has an id here. */
    public Value term(long id) {
        long place = Ids.entry(id) - dictionary.end();
        return place < 0 || Ids.isFixed(id)
                ? dictionary.term(id)
                : TermCodec.decode(terms.get(fresh.getInt((int) place)));
    }

    /** The ids of a triple term's subject, predicate and object. Those that have none get one. */
    public long[] parts(long tripleTerm) {
        long place = Ids.entry(tripleTerm) - dictionary.end();
        byte[] bytes = place < 0 ? dictionary.bytes(tripleTerm) : terms.get(fresh.getInt((int) place));
        int predicate = TermCodec.nextPart(bytes, 1);
        int object = TermCodec.nextPart(bytes, predicate);
        return new long[] {
            id(bytes, 1, predicate - 1), id(bytes, predicate, object - 1), id(bytes, object, bytes.length)
        };
    }

    private long id(byte[] bytes, int from, int to) {
        long fixedId = dictionary.hasValueIds() ? TermCodec.fixedId(bytes, from, to) : Ids.NONE;
        if (fixedId != Ids.NONE) {
            return fixedId;
        }
        int hash = TermCodec.quickHash(bytes, from, to);
        int slot = hash & (slots.length - 1);
        for (; slots[slot] != 0; slot = (slot + 1) & (slots.length - 1)) {
            int place = (int) slots[slot] - 1;
            if ((int) (slots[slot] >>> 32) == hash
                    && TermCodec.same(terms.bytes(), terms.start(place), terms.start(place + 1), bytes, from, to)) {
                return ids.getLong(place);
            }
        }
        return remember(bytes, from, to, hash, slot);
    }

    private long remember(byte[] bytes, int from, int to, int hash, int slot) {
        long below = mayBeForgotten(hash) ? dictionary.end() : mayBeOld(hash) ? firstOwn : 0;
        long id = below == 0 ? Ids.NONE : dictionary.find(bytes, from, to, below);
        if (id == Ids.NONE) {
            id = Ids.of(end(), TermCodec.kind(bytes, from, to));
            fresh.add(terms.size());
        }

        terms.append(bytes, from, to);
        terms.end();
        ids.add(id);
        slots[slot] = (long) hash << 32 | terms.size();
        if (terms.size() * 2 > slots.length) {
            grow();
        }
        return id;
    }

    private void grow() {
        long[] old = slots;
        slots = new long[old.length * 2];
        for (long entry : old) {
            if (entry != 0) {
                int slot = (int) (entry >>> 32) & (slots.length - 1);
                while (slots[slot] != 0) {
                    slot = (slot + 1) & (slots.length - 1);
                }
                slots[slot] = entry;
            }
        }
    }

    /** The serial number that the next new term gets. */
    public long end() {
        return dictionary.end() + fresh.size();
    }

    /** The number of terms that wait to be written. */
    public int waiting() {
        return fresh.size();
    }

    /** The bytes held for all terms here. */
    public long bytes() {
        return terms.length() + (long) terms.size() * BYTES_PER_TERM;
    }

    /** Whether it is time to write the waiting terms, so that they can be forgotten. */
    public boolean isFull() {
        return bytes() > capacity;
    }

    /** Gives each waiting term with its serial number, in order. */
    public void forEachWaiting(ObjLongConsumer<byte[]> out) {
        for (int i = 0; i < fresh.size(); i++) {
            out.accept(terms.get(fresh.getInt(i)), dictionary.end() + i);
        }
    }

    /** Goes on with a dictionary that has all the terms that were waiting. */
    public void written(Dictionary grown) {
        dictionary = grown;
        fresh.clear();
        if (isFull()) {
            long[] filter = forgotten == null ? new long[(int) Math.max(1, capacity / 16)] : forgotten;
            for (long entry : slots) {
                if (entry != 0) {
                    filter[word(filter, (int) (entry >>> 32))] |= bits((int) (entry >>> 32));
                }
            }
            forgotten = filter;
            Arrays.fill(slots, 0);
            terms.truncate(0);
            ids.clear();
        }
    }

    /** Once a load has asked for many more terms than a small store had, it is quicker to know them all. */
    private boolean mayBeOld(int hash) {
        if (oldHashes == null && firstOwn < FEW_TERMS && terms.size() > 4 * firstOwn) {
            IntSet hashes = new IntOpenHashSet();
            dictionary.forEach(1, firstOwn, (term, serial) -> hashes.add(TermCodec.quickHash(term, 0, term.length)));
            oldHashes = hashes;
        }
        return oldHashes == null || oldHashes.contains(hash);
    }

    private boolean mayBeForgotten(int hash) {
        return forgotten != null && (~forgotten[word(forgotten, hash)] & bits(hash)) == 0;
    }

    private static int word(long[] filter, int hash) {
        return Integer.remainderUnsigned(hash, filter.length);
    }

    private static long bits(int hash) {
        long mixed = hash * 0x9E3779B97F4A7C15L;
        return 1L << (mixed >>> 58) | 1L << (mixed >>> 52) | 1L << (mixed >>> 46);
    }
}
