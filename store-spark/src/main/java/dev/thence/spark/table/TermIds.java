package dev.thence.spark.table;

import dev.thence.quad.TripleTerms;
import dev.thence.storage.RowSink;
import dev.thence.term.Ids;
import dev.thence.term.Rdf12;
import dev.thence.term.Vocabulary;
import dev.thence.term.codec.TermCodec;
import dev.thence.term.inline.ValueIds;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.stream.Stream;

/**
 * Gives terms their ids with no look-up, so that every task encodes its own input.
 *
 * <p>Numbers, dates and the vocabulary have the ids that they have in any store. Any other term's serial number is a
 * hash of its bytes. Two terms with one hash are found when the second is added. That one is <em>displaced</em>: it gets
 * the next free serial number below the hashes, and every task is told. Among 25 billion terms some 17,000 are.
 */
public final class TermIds implements Serializable {
    /** The vocabulary's terms, in the order of their serial numbers, which start at 1. */
    public static final List<byte[]> VOCABULARY = Stream.concat(
                    Vocabulary.TERMS.stream(), Vocabulary.DATATYPES.stream())
            .map(TermCodec::encode)
            .toList();

    static final long FIRST_HASHED = 1L << 32;

    /** The serial numbers that are left for hashes, below those of the fixed ids. */
    static final long MAX_HASHED = Ids.serial(Ids.REIFIES) - FIRST_HASHED;

    /** From here up to the hashes are the serial numbers that a query gives to its own terms, which the data set lacks. */
    public static final long FIRST_ABSENT = 1L << 31;

    private static final long FIRST_DISPLACED = 1024;
    private static final long serialVersionUID = 1;
    private static final Long2IntOpenHashMap IN_VOCABULARY = new Long2IntOpenHashMap();

    static {
        VOCABULARY.forEach(
                term -> IN_VOCABULARY.put(TermCodec.fingerprint(term, 0, term.length), IN_VOCABULARY.size() + 1));
    }

    private final long hashedSerials;
    private final HashMap<String, Long> displaced = new HashMap<>();

    /** The ids that displaced terms would have had. */
    private final LongOpenHashSet contested = new LongOpenHashSet();

    TermIds(long hashedSerials) {
        this.hashedSerials = hashedSerials;
    }

    /** Whether the table of terms has a row for an id, as it has not for those that are the same everywhere. */
    public static boolean isInTable(long id) {
        return !Ids.isFixed(id)
                && Ids.entry(id) >= FIRST_DISPLACED
                && (Ids.entry(id) < FIRST_ABSENT || Ids.entry(id) >= FIRST_HASHED);
    }

    /** The term of an id that is the same everywhere. */
    public static byte[] fixedTerm(long id) {
        return Ids.isFixed(id)
                ? TermCodec.encodeChecked(Ids.isValue(id) ? ValueIds.term(id) : Rdf12.iri(id))
                : VOCABULARY.get((int) Ids.serial(id) - 1);
    }

    /** A term's id, unless it is displaced. */
    public long hashed(byte[] bytes, int from, int to) {
        long fixed = TermCodec.fixedId(bytes, from, to);
        if (fixed != Ids.NONE) {
            return fixed;
        }
        long hash = TermCodec.fingerprint(bytes, from, to);
        int serial = IN_VOCABULARY.get(hash);
        return serial != 0 && Arrays.equals(VOCABULARY.get(serial - 1), Arrays.copyOfRange(bytes, from, to))
                ? Ids.of(serial, Ids.IRI)
                : Ids.of(FIRST_HASHED + Math.floorMod(hash, hashedSerials), TermCodec.kind(bytes, from, to));
    }

    /** The id that a term has if the data set has it. If not, it may be another term's. */
    public long id(byte[] term) {
        return id(hashed(term, 0, term.length), term, 0, term.length);
    }

    /** The same, for a caller who has worked out {@link #hashed} already. */
    public long id(long hashed, byte[] bytes, int from, int to) {
        return contested.contains(hashed)
                ? displaced.getOrDefault(key(Arrays.copyOfRange(bytes, from, to)), hashed)
                : hashed;
    }

    /** The ids of a triple term and of those inside it, each with those of its three parts. */
    public void parts(byte[] tripleTerm, RowSink out) {
        for (byte[] term = tripleTerm; term[0] == TermCodec.TRIPLE_TAG; ) {
            List<byte[]> parts = TermCodec.parts(term);
            out.add(id(parts.get(0)), id(parts.get(1)), id(parts.get(2)), id(term), TripleTerms.LISTED);
            term = parts.get(2);
        }
    }

    /** Which of some equal ranges of the serial numbers has an id. */
    public int rangeOf(long id, int ranges) {
        return (int) (Math.max(0, Ids.entry(id) - FIRST_HASHED) / (hashedSerials / ranges + 1));
    }

    public boolean hashesLike(TermIds other) {
        return hashedSerials == other.hashedSerials;
    }

    public int displacedCount() {
        return displaced.size();
    }

    /** Gives the next free id to a term whose hash is taken. */
    public long displace(byte[] term) {
        long id = Ids.of(FIRST_DISPLACED + displaced.size(), TermCodec.kind(term, 0, term.length));
        noteDisplaced(term, id);
        return id;
    }

    void noteDisplaced(byte[] term, long id) {
        contested.add(hashed(term, 0, term.length));
        displaced.put(key(term), id);
    }

    /** A text that is equal for two terms just if they are the same. */
    public static String key(byte[] term) {
        return new String(TermCodec.identity(term), StandardCharsets.ISO_8859_1);
    }
}
