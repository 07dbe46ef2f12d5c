package dev.thence.benchmarks.run;

import dev.thence.Regime;
import dev.thence.benchmarks.peer.Contender;
import dev.thence.benchmarks.peer.Peer;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Sums an answer up, so that stores can be checked against each other before they are timed. */
final class Digest implements Consumer<@Nullable String> {
    /** Stands for the digest of a query that a store would not answer. */
    static final String REFUSED = "refused";

    private static final Pattern NUMBER =
            Pattern.compile("[+-]?(\\d{1,40}\\.?\\d{0,60}|\\.\\d{1,60})([eE][+-]?\\d{1,3})?");
    private static final Pattern LAST_SLICE = Pattern.compile("(?i)(\\s+(LIMIT|OFFSET)\\s+\\d+)+\\s*$");

    private long rows;
    private long sum;
    private long row;

    private Digest() {}

    /**
     * The number of rows, and a hash of them that ignores their order. Which rows a final {@code LIMIT} keeps among ties, and
     * what {@code SAMPLE} takes, is for each store to choose. So the hash is of the answer without the one, and with {@code MIN} for the other.
     */
    static String of(Contender store, String query, Regime regime) {
        Digest written = new Digest();
        store.query(query, regime, written);
        String settled = LAST_SLICE.matcher(query).replaceFirst("").replace("SAMPLE(", "MIN(");
        Digest whole = settled.equals(query) ? written : new Digest();
        if (whole != written) {
            store.query(settled, regime, whole);
        }
        return written.rows + " rows #" + Long.toHexString(whole.sum);
    }

    /** A digest without its hash. */
    static String size(String digest) {
        return digest.replaceFirst(" #.*", "");
    }

    /** An earlier Thence may round or break ties otherwise, and its time is wanted all the same. */
    static boolean agrees(String own, Peer peer, String peers) {
        return peer.isBaseline() ? size(own).equals(size(peers)) : own.equals(peers);
    }

    /** What a table shows in place of the time of a store that does not agree. */
    static String disagreement(String digest) {
        return digest.equals(REFUSED) ? REFUSED : "differs: " + size(digest);
    }

    @Override
    public void accept(@Nullable String term) {
        if (term == null) {
            rows++;
            sum += Long.rotateLeft(row, 29) * row;
        }
        row = term == null ? 0 : (row + spelling(term).hashCode()) * 0x9E3779B97F4A7C15L;
    }

    /** Whole numbers below a million million count in full, and others to four digits, as some stores compute in floats. */
    private static String spelling(String term) {
        if (term.isEmpty() || term.charAt(0) > '9' || !NUMBER.matcher(term).matches()) {
            return term;
        }
        BigDecimal number = new BigDecimal(term);
        return (term.matches("[+-]?\\d{1,12}") ? number : number.round(new MathContext(4)))
                .stripTrailingZeros()
                .toPlainString();
    }
}
