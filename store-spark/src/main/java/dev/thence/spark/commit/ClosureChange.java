package dev.thence.spark.commit;

import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import dev.thence.limit.Cancellation;
import dev.thence.limit.LimitException;
import dev.thence.reason.rdfs.AffectedSources;
import dev.thence.reason.rdfs.Axioms;
import dev.thence.reason.rdfs.RdfsRules;
import dev.thence.reason.rdfs.Triple;
import dev.thence.spark.table.DatasetFolder;
import dev.thence.spark.table.Summary;
import dev.thence.spark.table.TermIds;
import dev.thence.spark.task.Cluster;
import dev.thence.spark.task.KeyFilter;
import dev.thence.spark.task.RowRdd;
import dev.thence.spark.task.Shared;
import dev.thence.spark.task.Tasks;
import dev.thence.term.Ids;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.spark.api.java.JavaPairRDD;
import scala.Tuple2;

/**
 * Works out how the counts change when some quads are all added or all removed.
 *
 * <p>Given the edges that hold afterwards, that is one pass: each changed quad is mapped through its template, and each
 * quad that could use a changed edge is mapped under the old edges and under the new. The edges are found first, by passes
 * that shuffle nothing and only count the edges that are produced. A pass that finds no new edge is the last.
 *
 * <p>A derived edge may come to support itself. So if a delete takes any support from one, the search starts again from
 * the edges that are stated outright.
 */
public final class ClosureChange {
    /** As in a store, an edge may take a thousand bytes of the heap. */
    private static final long MAX_EDGES = Runtime.getRuntime().maxMemory() / 1000;

    /** What a pass finds: the changes to the edges' two counts, and how many quads change. */
    private static final class Pass implements Serializable {
        private static final long serialVersionUID = 1;

        final HashMap<Triple, long[]> edges = new HashMap<>();
        long quads;
        long inNamedGraphs;

        long[] counts(Triple edge) {
            if (edges.size() > MAX_EDGES) {
                throw new LimitException(String.format(
                        Locale.ROOT,
                        "the schema has more than %,d triples, which is the limit for this heap. Give the driver and the executors more memory",
                        MAX_EDGES));
            }
            return edges.computeIfAbsent(edge, key -> new long[2]);
        }

        void note(long s, long p, long o, long g, long kind) {
            long sign = kind == Firing.NEW_AXIOM ? 1 : kind == Firing.ADDED || kind == Firing.REMOVED ? kind : 0;
            if (sign != 0 && RdfsRules.isEdge(s, p, o)) {
                counts(new Triple(s, p, o))[STATED] += sign;
            }
            if (sign != 0 && p == Ids.REIFIES) {
                counts(Axioms.RANGE_OF_REIFIES)[STATED] += sign;
            }
            quads += kind == Firing.NEW_AXIOM ? 0 : sign;
            inNamedGraphs += g == Ids.NONE ? 0 : sign;
        }

        Pass plus(Map<Triple, long[]> more) {
            more.forEach((edge, counts) -> Arrays.setAll(counts(edge), i -> counts(edge)[i] + counts[i]));
            return this;
        }

        Pass merge(Pass other) {
            quads += other.quads;
            inNamedGraphs += other.inNamedGraphs;
            return plus(other.edges);
        }

        Set<Triple> having(int count) {
            return Set.copyOf(
                    Maps.filterValues(edges, counts -> counts[count] > 0).keySet());
        }
    }

    private static final int PRODUCED = 0;
    private static final int STATED = 1;

    private final Cluster cluster;
    private final DatasetFolder.Commit base;
    private final TermIds ids;
    private final Set<Triple> old;
    private final Shared<EdgeSet> oldEdges;
    private final RowRdd changed;
    private final RowRdd counts;
    private final Summary summary;

    /**
     * Runs the passes that find the edges.
     *
     * @param base its summary is {@link Summary#NOTHING} if even the axioms are to be added. Its terms include the quads'
     * @param quads rows (s, p, o, g) whose value is 1 if they are added, and -1 if they are removed
     */
    public ClosureChange(DatasetFolder.Commit base, TermIds ids, RowRdd quads) {
        this.cluster = base.quads().cluster();
        this.base = base;
        this.ids = ids;
        this.old = base.summary().edges().keySet();
        this.oldEdges = share(old);
        this.changed = withParts(quads).kept(cluster);
        Set<Triple> edges = old;
        Pass first = pass(sources(edges), oldEdges);
        Pass totals = new Pass().merge(first).plus(base.summary().edges());
        boolean inDoubt = first.edges.entrySet().stream()
                .anyMatch(change -> change.getValue()[PRODUCED] < 0 && totals.counts(change.getKey())[STATED] == 0);
        Set<Triple> wanted = totals.having(inDoubt ? STATED : PRODUCED);
        Pass last = totals;
        RowRdd sources = sources(edges);
        Shared<EdgeSet> next = oldEdges;
        while (!wanted.equals(edges)) {
            edges = wanted;
            sources = sources(edges);
            next = share(edges);
            last = pass(sources, next).plus(base.summary().edges());
            wanted = last.having(PRODUCED);
        }
        counts = fire(sources, oldEdges, next);
        Summary before = base.summary();
        summary = new Summary(
                before.commit() + 1,
                before.asserted() + last.quads,
                before.inNamedGraphs() + last.inNamedGraphs,
                before.prefixes(),
                Maps.toMap(edges, last::counts));
    }

    /** The changes to the counts, as {@link CountRows} has them. One quad may have many rows. */
    public RowRdd counts() {
        return counts;
    }

    /** The summary of the commit, with the prefixes as they were. */
    public Summary summary() {
        return summary;
    }

    private Shared<EdgeSet> share(Set<Triple> edges) {
        return cluster.share(EdgeSet.withParts(edges, base.terms(), ids));
    }

    private static RowRdd fire(RowRdd sources, Shared<EdgeSet> before, Shared<EdgeSet> after) {
        return sources.map(out -> new Firing(before.get(), after.get(), out, (edge, change) -> {}));
    }

    private Pass pass(RowRdd sources, Shared<EdgeSet> after) {
        Shared<EdgeSet> before = oldEdges;
        return Tasks.merge(
                sources.read(rows -> {
                    Pass pass = new Pass();
                    Firing firing = new Firing(
                            before.get(), after.get(), null, (edge, change) -> pass.counts(edge)[PRODUCED] += change);
                    while (rows.next()) {
                        pass.note(rows.k0, rows.k1, rows.k2, rows.k3, rows.value);
                        firing.add(rows.k0, rows.k1, rows.k2, rows.k3, rows.value);
                    }
                    firing.finish();
                    return pass;
                }),
                Pass::merge);
    }

    /** The rows for {@link Firing}, if these are the edges afterwards. */
    private RowRdd sources(Set<Triple> edges) {
        if (base.summary().equals(Summary.NOTHING)) {
            return changed.union(axioms(axiom -> true, Firing.NEW_AXIOM));
        }
        if (edges.equals(old)) {
            return changed;
        }
        EdgeSet backwards = EdgeSet.reversed(Sets.union(old, edges));
        AffectedSources affected = new AffectedSources(
                Sets.symmetricDifference(old, edges), (p, o) -> backwards.objects(o, p), Cancellation.NEVER);
        Shared<AffectedSources> shared = cluster.share(affected);
        RowRdd stored = base.quads()
                .asserted(affected.predicates(), (s, p, o, g) -> shared.get().includes(p, o))
                .map(out -> (s, p, o, g, one) -> out.add(s, p, o, g, Firing.AFFECTED));
        return changed.union(withParts(stored).kept(cluster))
                .union(axioms(axiom -> affected.includes(axiom.p(), axiom.o()), Firing.AFFECTED_AXIOM));
    }

    private RowRdd axioms(Predicate<Triple> chosen, long kind) {
        return RowRdd.of(
                cluster,
                out -> Axioms.OF_RDFS.stream()
                        .filter(chosen)
                        .forEach(axiom -> out.add(axiom.s(), axiom.p(), axiom.o(), Ids.NONE, kind)));
    }

    /** Puts before each source whose object is a triple term the rows that give its parts. */
    private RowRdd withParts(RowRdd sources) {
        if (!base.terms().hasTripleTerms()) {
            return sources;
        }
        RowRdd all = sources.kept(cluster);
        RowRdd annotations = all.map(out -> (s, p, o, g, kind) -> {
            if (Ids.isTripleTerm(o)) {
                out.add(o, s, p, g, kind);
            }
        });
        long count = annotations.count();
        if (count == 0) {
            return all;
        }
        KeyFilter filter =
                KeyFilter.of(cluster, annotations.map(out -> (o, s, p, g, kind) -> out.add(o, 0, 0, 0, 1)), count);
        JavaPairRDD<Long, byte[]> terms =
                base.terms().tripleTerms(filter).mapToPair(entry -> new Tuple2<>(entry.id(), entry.term()));
        Shared<TermIds> known = cluster.share(ids);
        RowRdd joined = RowRdd.from(
                annotations
                        .each()
                        .keyBy(row -> row[0])
                        .join(terms, cluster.tasksFor(8 * count))
                        .values(),
                out -> match -> {
                    known.get().parts(match._2(), (s, p, o, term, listed) -> out.add(s, p, o, term, Firing.PARTS));
                    long[] row = match._1();
                    out.add(row[1], row[2], row[0], row[3], row[4]);
                });
        return joined.union(all.map(out -> (s, p, o, g, kind) -> {
            if (!Ids.isTripleTerm(o)) {
                out.add(s, p, o, g, kind);
            }
        }));
    }
}
