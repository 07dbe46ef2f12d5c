package dev.thence.quad;

import dev.thence.Regime;
import dev.thence.dictionary.Dictionary;
import dev.thence.storage.Cursor;
import dev.thence.storage.Table;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The triple terms that a store's facts have, each with the ids of its subject, predicate and object. A row is laid out
 * as an asserted quad whose graph is the term's own id, in the same four orders. So a {@link Scan} reads these tables as
 * it reads the quads, and a pattern inside a triple term is one more pattern to join.
 *
 * <p>A term is listed for exactly as long as it is the object of a fact, or of another listed term.
 */
public record TripleTerms(Indexes stored) implements Indexes {
    /** The value of a row. */
    public static final long LISTED = SupportCounts.level(Regime.SIMPLE);

    /** The table that has the terms in one of the orders of quads. */
    public static Index index(QuadOrder order) {
        return switch (order) {
            case SPOG -> Index.TERMS_SPO;
            case POSG -> Index.TERMS_POS;
            case OSPG -> Index.TERMS_OSP;
            case GSPO -> Index.TERMS_BY_ID;
        };
    }

    @Override
    public List<Table> tables(Index index) {
        return stored.tables(index(QuadOrder.of(index)));
    }

    @Override
    public Dictionary dictionary() {
        return stored.dictionary();
    }

    @Override
    public @Nullable DerivedView derived(Regime regime) {
        return null;
    }

    public boolean isEmpty() {
        return stored.tables(Index.TERMS_BY_ID).isEmpty();
    }

    /** Finds terms by their parts. The graph of a match is its term. */
    public Scan scan() {
        return new Scan(this, Regime.SIMPLE, GraphSet.ALL, false);
    }

    /** Gives a term's subject, predicate and object, or nothing if it is not listed. It is for one thread. */
    public LongFunction<long[]> parts() {
        if (isEmpty()) {
            return term -> new long[0];
        }
        Cursor row = stored.cursor(Index.TERMS_BY_ID);
        return term -> {
            for (row.seek(term, 0, 0, 0); row.k0 == term; row.next()) {
                if (row.value != 0) {
                    return new long[] {row.k1, row.k2, row.k3};
                }
            }
            return new long[0];
        };
    }

    /** Gives each triple term that has a term inside it, at any depth, once. */
    public void around(long term, LongConsumer out) {
        if (isEmpty()) {
            return;
        }
        LongSet found = new LongLinkedOpenHashSet();
        Scan scan = scan();
        for (int place = 0; place < Scan.GRAPH; place++) {
            scan.open(
                    place == 0 ? term : Scan.ANY, place == 1 ? term : Scan.ANY, place == 2 ? term : Scan.ANY, Scan.ANY);
            while (scan.next()) {
                found.add(scan.get(Scan.GRAPH));
            }
        }
        for (LongArrayList open = new LongArrayList(found); !open.isEmpty(); ) {
            for (scan.open(Scan.ANY, Scan.ANY, open.popLong(), Scan.ANY); scan.next(); ) {
                if (found.add(scan.get(Scan.GRAPH))) {
                    open.add(scan.get(Scan.GRAPH));
                }
            }
        }
        found.forEach(out);
    }
}
