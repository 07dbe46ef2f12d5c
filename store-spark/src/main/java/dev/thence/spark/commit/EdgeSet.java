package dev.thence.spark.commit;

import dev.thence.reason.rdfs.Triple;
import dev.thence.spark.table.TermIds;
import dev.thence.spark.table.TermTable;
import dev.thence.term.Ids;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.io.Serializable;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;

/** Some edges on the heap, with the parts of the triple terms that they lead to. Every task gets a copy. */
final class EdgeSet implements dev.thence.reason.rdfs.Schema, Serializable {
    private static final long serialVersionUID = 1;
    private static final long[] NONE = {};

    /** By predicate, and then by subject. The parts of triple terms are under {@link Ids#NONE}. */
    private final Long2ObjectOpenHashMap<Long2ObjectOpenHashMap<long[]>> objects = new Long2ObjectOpenHashMap<>();

    EdgeSet(Collection<Triple> edges) {
        Map<Triple, LongArrayList> lists = new HashMap<>();
        edges.forEach(edge -> lists.computeIfAbsent(new Triple(edge.s(), edge.p(), 0), key -> new LongArrayList(1))
                .add(edge.o()));
        lists.forEach((key, ends) -> put(key.s(), key.p(), ends.toLongArray()));
    }

    /** The same edges, each turned round. */
    static EdgeSet reversed(Collection<Triple> edges) {
        return new EdgeSet(edges.stream()
                .map(edge -> new Triple(edge.o(), edge.p(), edge.s()))
                .toList());
    }

    /** The edges, for tasks that are to follow them. */
    static EdgeSet withParts(Collection<Triple> edges, TermTable terms, TermIds ids) {
        EdgeSet set = new EdgeSet(edges);
        terms.lookUp(LongOpenHashSet.toSet(edges.stream().mapToLong(Triple::o).filter(Ids::isTripleTerm)))
                .values()
                .forEach(term -> ids.parts(term, (s, p, o, id, listed) -> set.put(id, Ids.NONE, new long[] {s, p, o})));
        return set;
    }

    private void put(long subject, long predicate, long[] ends) {
        objects.computeIfAbsent(predicate, key -> new Long2ObjectOpenHashMap<>())
                .put(subject, ends);
    }

    @Override
    public long[] objects(long subject, long predicate) {
        Long2ObjectOpenHashMap<long[]> bySubject = objects.get(predicate);
        return bySubject == null ? NONE : bySubject.getOrDefault(subject, NONE);
    }
}
