package dev.thence.quad;

import dev.thence.Regime;
import dev.thence.limit.Cancellation;
import dev.thence.storage.Cursor;
import dev.thence.term.Ids;
import it.unimi.dsi.fastutil.longs.Long2LongArrayMap;
import it.unimi.dsi.fastutil.longs.Long2LongMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import org.eclipse.rdf4j.model.Value;

/**
 * The union of a snapshot's graphs under one regime, for checks that are written for the reader more than for speed.
 */
public final class TripleView {
    /** Takes a triple. */
    @FunctionalInterface
    public interface Triples {
        void accept(long s, long p, long o);
    }

    public static final long ANY = Scan.ANY;

    private final Indexes indexes;
    private final Regime regime;
    private final Cancellation cancellation;
    private final Scan probe;

    public TripleView(Indexes indexes, Regime regime, Cancellation cancellation) {
        this.indexes = indexes;
        this.regime = regime;
        this.cancellation = cancellation;
        this.probe = new Scan(indexes, regime, GraphSet.ALL, true);
    }

    public long id(Value term) {
        return indexes.dictionary().id(term);
    }

    public Value term(long id) {
        return indexes.dictionary().term(id);
    }

    public List<Value> terms(long... ids) {
        return Arrays.stream(ids).mapToObj(this::term).toList();
    }

    public boolean holds(long s, long p, long o) {
        return probe.open(s, p, o, ANY).next();
    }

    public long[] objects(long s, long p) {
        return list(probe.open(s, p, ANY, ANY), 2);
    }

    public long[] subjects(long p, long o) {
        return list(probe.open(ANY, p, o, ANY), 0);
    }

    private long[] list(Scan scan, int place) {
        LongArrayList ids = new LongArrayList(2);
        while (scan.next()) {
            ids.add(scan.get(place));
            if ((ids.size() & 1023) == 0) {
                cancellation.check();
            }
        }
        return ids.toLongArray();
    }

    /** The action may read this view too. */
    public void each(long s, long p, long o, Triples action) {
        Scan scan = new Scan(indexes, regime, GraphSet.ALL, true).open(s, p, o, ANY);
        for (int seen = 0; scan.next(); seen++) {
            if ((seen & 1023) == 0) {
                cancellation.check();
            }
            action.accept(scan.get(0), scan.get(1), scan.get(2));
        }
    }

    public long count(long s, long p, long o) {
        cancellation.check();
        return probe.open(s, p, o, ANY).count();
    }

    /** Gives each literal that is the object of a triple, with one of its subjects for each of its predicates. */
    public void eachLiteral(BiConsumer<Long, Long2LongMap> action) {
        // OSPG has each object's triples together.
        Cursor ospg = indexes.cursor(Index.OSPG);
        for (boolean more = ospg.seek(0, 0, 0, 0); more; ) {
            cancellation.check();
            long id = ospg.k0;
            if (!Ids.isObjectOnly(id)) {
                more = ospg.seek(id + 1, 0, 0, 0);
                continue;
            }
            Long2LongMap subjectByPredicate = new Long2LongArrayMap();
            for (; more && ospg.k0 == id; more = ospg.next()) {
                if (SupportCounts.level(ospg.value) >= SupportCounts.level(regime)) {
                    subjectByPredicate.put(ospg.k2, ospg.k1);
                }
            }
            if (!subjectByPredicate.isEmpty()) {
                action.accept(id, subjectByPredicate);
            }
        }
    }
}
