package dev.thence.dictionary;

import dev.thence.StoreException;
import dev.thence.term.Ids;
import dev.thence.term.Rdf12;
import dev.thence.term.codec.TermCodec;
import dev.thence.term.inline.ValueIds;
import dev.thence.term.xsd.DataValue;
import dev.thence.term.xsd.TypedLiteral;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import java.util.function.ObjLongConsumer;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleIRI;
import org.eclipse.rdf4j.model.impl.SimpleLiteral;
import org.jspecify.annotations.Nullable;

/**
 * The terms of a snapshot. It gives the {@linkplain Ids#isFixed fixed ids} too, though it keeps nothing for those. It is immutable,
 * and safe for any number of threads.
 */
public final class Dictionary {
    static final int FEW = 10_000;
    private static final int PREFETCHED = 64;

    private static final int RECENT = 1024;
    private static final int LONGEST_RECENT = 400;

    private record Known(String iri, long id) {}

    /** The IRIs that were last looked up, as queries name the same few again and again. Threads may race to fill it. */
    private @Nullable Known @Nullable [] recentIris;

    // The segments that have blocks, and those that have hashes.
    private final DictionarySegment[] segments;
    private final DictionarySegment[] hashed;

    private final long end;
    private final long size;
    private final boolean hasValueIds;

    /** The segments are given oldest first, and each starts where the one before it ends. */
    public Dictionary(List<DictionarySegment> segments, boolean hasValueIds) {
        List<DictionarySegment> withBlocks = new ArrayList<>(segments);
        withBlocks.removeIf(segment -> segment.first() == segment.end());
        List<DictionarySegment> withHashes = new ArrayList<>(segments);
        withHashes.removeIf(segment -> segment.size() == 0);
        this.segments = withBlocks.toArray(new DictionarySegment[0]);
        this.hashed = withHashes.toArray(new DictionarySegment[0]);
        this.size = withHashes.stream().mapToLong(DictionarySegment::size).sum();
        this.end = segments.isEmpty() ? 1 : segments.get(segments.size() - 1).end();
        this.hasValueIds = hasValueIds;
    }

    /** False in a store of an earlier format that could not be migrated. All its numbers and dates are kept here. */
    public boolean hasValueIds() {
        return hasValueIds;
    }

    /** The serial number that the next new term gets. */
    public long end() {
        return end;
    }

    /** The number of terms, without those that have value ids. */
    public long size() {
        return size;
    }

    /** The number of terms that have been dropped as unused. While it stays the same, so does every id. */
    public long dropped() {
        return end - 1 - size;
    }

    /** The term's id, or {@link Ids#NONE}. */
    public long id(Value term) {
        if (!term.isIRI()) {
            long valueId = hasValueIds ? ValueIds.of(term) : Ids.NONE;
            return valueId != Ids.NONE ? valueId : lookUp(term);
        }
        @Nullable Known[] recent = recentIris == null ? new Known[RECENT] : recentIris;
        recentIris = recent;
        String text = term.stringValue();
        // IRIs differ most at their ends, and a few characters cost less than a hash of them all.
        int slot = text.length();
        for (int i = Math.max(0, text.length() - 8); i < text.length(); i++) {
            slot = 31 * slot + text.charAt(i);
        }
        slot &= RECENT - 2;
        Known known = recent[slot];
        Known other = recent[slot + 1];
        if (known == null || !known.iri.equals(text)) {
            if (other != null && other.iri.equals(text)) {
                return other.id;
            }
            if (text.length() > LONGEST_RECENT) {
                return lookUp(term);
            }
            // Each slot keeps two, as one query often has IRIs that end alike.
            recent[slot + 1] = known;
            known = new Known(text, lookUp(term));
            recent[slot] = known;
        }
        return known.id;
    }

    private long lookUp(Value term) {
        if (!TermCodec.canEncode(term)) {
            return Ids.NONE;
        }
        byte[] bytes = TermCodec.encodeChecked(term);
        long fixedId = hasValueIds && term.isIRI() ? TermCodec.fixedId(bytes, 0, bytes.length) : Ids.NONE;
        return fixedId != Ids.NONE ? fixedId : find(bytes, 0, bytes.length, end);
    }

    /** Looks in the segments that start below a serial number. */
    long find(byte[] bytes, int from, int to, long below) {
        long hash = TermCodec.hash(bytes, from, to);
        LongPredicate isSame = id -> {
            byte[] term = bytes(id);
            return TermCodec.same(term, 0, term.length, bytes, from, to);
        };
        for (DictionarySegment segment : hashed) {
            long id = segment.first() < below ? segment.find(hash, isSame) : Ids.NONE;
            if (id != Ids.NONE) {
                return id;
            }
        }
        return Ids.NONE;
    }

    public Value term(long id) {
        if (Ids.isValue(id)) {
            return ValueIds.term(id);
        }
        Value term = Ids.isRdf12Iri(id) ? Rdf12.iri(id) : segment(id).value(Ids.entry(id));
        if (term == null) {
            throw missing(id);
        }
        return term;
    }

    /** As {@link #term}, but it is null for an id whose term a compaction has dropped. */
    public @Nullable Value termIfKept(long id) {
        return Ids.serial(id) == 0
                ? null
                : Ids.isFixed(id) ? term(id) : segment(id).value(Ids.entry(id));
    }

    /**
     * Brings the text of some terms into the processor's cache. A term is several objects apart from its id, and a loop
     * that does nothing else lets the processor wait for many of them at once. Ids that are not the dictionary's own are passed over.
     *
     * @param forValues whether a typed literal's value is wanted, and not its text
     * @return the terms that were decoded already, and null for the others
     */
    public @Nullable Value[] prefetch(long[] ids, int count, boolean forValues) {
        @Nullable Value[] terms = new Value[count];
        for (int from = 0; from < count; from += PREFETCHED) {
            int to = Math.min(count, from + PREFETCHED);
            fetch(ids, from, to, terms);
            // The test is never true, but the compiler does not know that, and so must make the loads.
            if (touch(terms, from, to, forValues) < 0) {
                return terms;
            }
        }
        return terms;
    }

    /**
     * The terms of some ids, with null for each id that is not the dictionary's own, and for very long terms. Those that are not at hand are decoded in the
     * order in which they are stored, so that each block is read once.
     */
    public @Nullable Value[] terms(long[] ids, int count) {
        @Nullable Value[] terms = prefetch(ids, count, false);
        int first = 0;
        while (first < count && terms[first] != null) {
            first++;
        }
        if (first == count) {
            return terms;
        }
        long[] missing = new long[count - first];
        int size = 0;
        for (int i = first; i < count; i++) {
            missing[size] = ids[i];
            size += terms[i] == null && ids[i] > Ids.NONE && !Ids.isValue(ids[i]) ? 1 : 0;
        }
        Arrays.sort(missing, 0, size);
        @Nullable Value[] decoded = new Value[size];
        for (int i = 0; i < size; i++) {
            decoded[i] = i > 0 && missing[i] == missing[i - 1]
                    ? decoded[i - 1]
                    : Ids.isRdf12Iri(missing[i])
                            ? Rdf12.iri(missing[i])
                            : segment(missing[i]).shortValue(Ids.entry(missing[i]));
        }
        for (int i = 0; size > 0 && i < count; i++) {
            int found = terms[i] == null ? Arrays.binarySearch(missing, 0, size, ids[i]) : -1;
            terms[i] = found < 0 ? terms[i] : decoded[found];
        }
        return terms;
    }

    private void fetch(long[] ids, int from, int to, @Nullable Value[] terms) {
        @Nullable Value[] block = null;
        // Ids often ascend, so a block serves for several. It has the terms from one serial number up to another.
        long first = 0;
        long after = 0;
        for (int i = from; i < to; i++) {
            // Triple terms and fixed ids lie above this bound, and are left out so that the loop stays short.
            if (ids[i] > Ids.NONE && ids[i] < Ids.REIFIES) {
                long serial = Ids.serial(ids[i]);
                if (serial < first || serial >= after) {
                    DictionarySegment segment = segment(ids[i]);
                    block = segment.cachedBlock(serial);
                    first = Math.max(segment.first(), serial & -TermBlock.SIZE);
                    after = Math.min(segment.end(), (serial & -TermBlock.SIZE) + TermBlock.SIZE);
                }
                terms[i] = block == null ? null : block[(int) serial & (TermBlock.SIZE - 1)];
            }
        }
    }

    /** Reads the text or the value of some terms, and gives the length of the text. */
    private static long touch(@Nullable Value[] terms, int from, int to, boolean forValues) {
        long length = 0;
        for (int i = from; i < to; i++) {
            Value term = terms[i];
            if (term instanceof SimpleIRI iri) {
                length += iri.stringValue().length();
            } else if (forValues && term instanceof TypedLiteral typed) {
                DataValue value = typed.parsedValue();
                length += value != null && value.key() instanceof String text ? text.length() : 0;
            } else if (term instanceof SimpleLiteral literal) {
                length += literal.getLabel().length();
            }
        }
        return length;
    }

    /**
     * All the blank nodes, or null if there are more than a few thousand. The first call may read an entry for every
     * term.
     */
    public @Nullable List<Value> fewBlankNodes() {
        LongList ids = new LongArrayList();
        for (DictionarySegment segment : hashed) {
            ids.addAll(segment.blankNodes());
        }
        return ids.size() > FEW
                ? null
                : ids.longStream().sorted().mapToObj(this::term).toList();
    }

    /** Gives each string, with a language or without, and its id, for the serial numbers in a range. */
    public void forEachString(long from, long to, ObjLongConsumer<Literal> out) {
        forEach(from, to, (term, serial) -> {
            if (term[0] == TermCodec.STRING_TAG || term[0] == TermCodec.LANGUAGE_TAG) {
                out.accept((Literal) TermCodec.decode(term), Ids.of(serial, Ids.LITERAL));
            }
        });
    }

    /** Gives each term and its serial number, for those in a range. */
    public void forEach(long from, long to, ObjLongConsumer<byte[]> out) {
        for (DictionarySegment segment : segments) {
            segment.forEach(Math.max(from, segment.first()), Math.min(to, segment.end()), out);
        }
    }

    /**
     * Reads every term, and checks that each is found under its hash. One that is not in use may lack its hash, as a
     * compaction drops the hashes first.
     */
    public void verify(LongPredicate isInUse, Consumer<String> faults) {
        long[] found = {0};
        forEach(1, end, (term, serial) -> {
            long id = Ids.of(serial, TermCodec.kind(term, 0, term.length));
            if (find(term, 0, term.length, end) == id) {
                found[0]++;
            } else if (isInUse.test(id)) {
                faults.accept("the dictionary does not find " + TermCodec.decode(term) + " by its text");
            }
        });
        if (found[0] != size) {
            faults.accept("the dictionary has " + size + " hashes for " + found[0] + " terms");
        }
    }

    byte[] bytes(long id) {
        return TermCodec.encodeChecked(term(id));
    }

    private DictionarySegment segment(long id) {
        long serial = Ids.entry(id);
        for (DictionarySegment segment : segments) {
            if (serial < segment.end() && serial >= segment.first()) {
                return segment;
            }
        }
        throw missing(id);
    }

    private static StoreException missing(long id) {
        return new StoreException("the dictionary has no term with id " + id);
    }
}
