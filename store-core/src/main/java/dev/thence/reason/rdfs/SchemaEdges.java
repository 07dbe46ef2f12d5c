package dev.thence.reason.rdfs;

import dev.thence.limit.LimitException;
import dev.thence.quad.SupportCounts;
import dev.thence.storage.Cursor;
import dev.thence.storage.RowSink;
import dev.thence.term.Ids;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.LongFunction;

/**
 * The edges as one commit sees and changes them. Only those that the commit touches are read into the heap.
 *
 * <p>The EDGES table has two rows for the edge {@code s p o}: {@code (s, p, 0, o)} and {@code (o, p, 1, s)}. The first
 * has the number of sources that produce the edge in its high 32 bits, and the number that state it outright in its
 * low 32 bits. The second has the value 1. A number that is too large for that is written there as
 * {@link SupportCounts#MAX_COUNT}, and is the value of a further row: {@code (s, p, 2, o)} for the one and
 * {@code (s, p, 3, o)} for the other.
 */
public final class SchemaEdges implements AffectedSources.EdgesTo {
    private static final int FORWARD = 0;
    /** The third column of the row that is written only when an edge comes or goes. */
    public static final int BACKWARD = 1;

    private static final int PRODUCED = 2;
    private static final int STATED = 3;

    /** An edge takes about 400 bytes here, and one commit's may take two fifths of the heap. */
    private static final long MAX_TOUCHED = Runtime.getRuntime().maxMemory() / 1000;

    private static final int MAX_REMEMBERED = 50_000;

    /** An edge whose support has changed. */
    static final class State {
        final Triple edge;
        final long stored;
        final long storedProduced;
        final long storedStated;
        long produced;
        long stated;
        /** Whether the support counts now include the consequences that follow through this edge. */
        boolean inUse;
        /** Whether they will once the current round is over. */
        boolean inUseNext;

        State(Triple edge, Cursor table) {
            this.edge = edge;
            stored = table.get(edge.s(), edge.p(), FORWARD, edge.o());
            storedProduced = whole(stored >>> 32, edge, PRODUCED, table);
            storedStated = whole(stored & 0xffffffffL, edge, STATED, table);
            produced = storedProduced;
            stated = storedStated;
            inUse = stored != 0;
            inUseNext = inUse;
        }
    }

    private final Cursor table;
    private final Map<Triple, State> touched = new HashMap<>();
    /** The other ends of touched edges that the table lacks, by term, predicate and direction. */
    private final Map<Triple, LongArrayList> unstored = new HashMap<>();

    private final LongFunction<long[]> parts;

    /** The function gives the {@linkplain Schema#parts parts} of triple terms. */
    public SchemaEdges(Cursor table, LongFunction<long[]> parts) {
        this.table = table;
        this.parts = parts;
    }

    private static long whole(long packed, Triple edge, int kind, Cursor table) {
        return packed == SupportCounts.MAX_COUNT ? table.get(edge.s(), edge.p(), kind, edge.o()) : packed;
    }

    State state(Triple edge) {
        State state = touched.get(edge);
        if (state == null) {
            if (touched.size() == MAX_TOUCHED) {
                throw new LimitException(String.format(
                        Locale.ROOT,
                        "the change touches more than %,d triples of the schema, which is the limit for this heap. Make it in parts, or raise -Xmx in JAVA_OPTS",
                        MAX_TOUCHED));
            }
            state = new State(edge, table);
            touched.put(edge, state);
            if (!state.inUse) {
                unstored.computeIfAbsent(new Triple(edge.s(), edge.p(), FORWARD), key -> new LongArrayList(1))
                        .add(edge.o());
                unstored.computeIfAbsent(new Triple(edge.o(), edge.p(), BACKWARD), key -> new LongArrayList(1))
                        .add(edge.s());
            }
        }
        return state;
    }

    void forgetIfUnchanged(State state) {
        if (state.inUseNext && state.produced == state.storedProduced && state.stated == state.storedStated) {
            touched.remove(state.edge);
        }
    }

    /** Whether an edge is stored. */
    public boolean contains(long s, long p, long o) {
        return table.get(s, p, FORWARD, o) != 0;
    }

    Collection<State> touched() {
        return touched.values();
    }

    /** The edges in use. The view is good until a round ends. */
    public Schema now() {
        return view(false);
    }

    /** The edges that will be in use when this round ends. */
    Schema next() {
        return view(true);
    }

    private Schema view(boolean next) {
        Long2ObjectOpenHashMap<long[]> known = new Long2ObjectOpenHashMap<>();
        return (subject, predicate) -> {
            if (predicate == Ids.NONE) {
                return parts.apply(subject);
            }
            if (Ids.isValue(subject)) {
                return ends(subject, predicate, FORWARD, next);
            }
            // The four predicates have consecutive serial numbers, so two bits tell them apart.
            long key = subject << 2 | (Ids.serial(predicate) & 3);
            long[] objects = known.get(key);
            if (objects == null) {
                objects = ends(subject, predicate, FORWARD, next);
                if (known.size() == MAX_REMEMBERED) {
                    known.clear();
                }
                known.put(key, objects);
            }
            return objects;
        };
    }

    /** The subjects of the edges in use that have this predicate and object. */
    @Override
    public long[] subjects(long predicate, long object) {
        return ends(object, predicate, BACKWARD, false);
    }

    private long[] ends(long term, long predicate, int direction, boolean next) {
        LongArrayList ends = new LongArrayList(0);
        for (boolean more = table.seek(term, predicate, direction, 0);
                more && table.k0 == term && table.k1 == predicate && table.k2 == direction;
                more = table.next()) {
            if (table.value != 0) {
                ends.add(table.k3);
            }
        }
        if (!touched.isEmpty()) {
            ends.addAll(unstored.getOrDefault(new Triple(term, predicate, direction), new LongArrayList(0)));
            ends.removeIf((long end) -> {
                State state = touched.get(
                        direction == FORWARD ? new Triple(term, predicate, end) : new Triple(end, predicate, term));
                return state != null && !(next ? state.inUseNext : state.inUse);
            });
        }
        return ends.toLongArray();
    }

    /** Gives, in no order, the rows of a table that has just some edges. Each comes with its two counts. */
    public static void write(Map<Triple, long[]> producedAndStated, RowSink out, long countLimit) {
        SchemaEdges edges = new SchemaEdges(Cursor.over(List.of()), term -> new long[0]);
        producedAndStated.forEach((edge, counts) -> {
            State state = edges.state(edge);
            state.produced = counts[0];
            state.stated = counts[1];
            state.inUse = true;
        });
        edges.writeChanges(out, countLimit);
    }

    /** Gives the rows that have changed, in no order. The value 0 removes a row. */
    void writeChanges(RowSink out, long countLimit) {
        for (State state : touched.values()) {
            Triple edge = state.edge;
            long value = packed(edge, PRODUCED, state.stored >>> 32, state.produced, countLimit, out) << 32
                    | packed(edge, STATED, state.stored & 0xffffffffL, state.stated, countLimit, out);
            if (state.inUse != (value != 0)) {
                throw new IllegalStateException("the edge " + edge + " did not settle");
            }
            if (value != state.stored) {
                out.add(edge.s(), edge.p(), FORWARD, edge.o(), value);
            }
            if ((value == 0) != (state.stored == 0)) {
                out.add(edge.o(), edge.p(), BACKWARD, edge.s(), value == 0 ? 0 : 1);
            }
        }
    }

    /** What stands for a count in the edge's first row. It gives the count's own row, if it has one or had one. */
    private static long packed(Triple edge, int kind, long packedBefore, long count, long limit, RowSink out) {
        if (count >= limit || packedBefore == SupportCounts.MAX_COUNT) {
            out.add(edge.s(), edge.p(), kind, edge.o(), count >= limit ? count : 0);
        }
        return count >= limit ? SupportCounts.MAX_COUNT : count;
    }
}
