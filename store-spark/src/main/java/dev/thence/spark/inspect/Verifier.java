package dev.thence.spark.inspect;

import com.google.common.collect.Sets;
import dev.thence.io.parse.Document;
import dev.thence.quad.SupportCounts;
import dev.thence.spark.commit.ClosureChange;
import dev.thence.spark.commit.CountRows;
import dev.thence.spark.table.DatasetFolder;
import dev.thence.spark.table.QuadTable;
import dev.thence.spark.table.Summary;
import dev.thence.spark.table.TermIds;
import dev.thence.spark.table.TermTable;
import dev.thence.spark.task.Cluster;
import dev.thence.spark.task.KeyFilter;
import dev.thence.spark.task.RowRdd;
import dev.thence.spark.task.Shared;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.apache.spark.api.java.JavaRDD;

/** Checks a data set: that each term has its id, that each id has a term, and every count against a recount. */
public final class Verifier {
    /** The number of rows, and one of them. */
    private static final class Faults implements RowRdd.Tally<Faults> {
        private static final long serialVersionUID = 1;

        long count;
        long[] example = {};

        @Override
        public void add(long k0, long k1, long k2, long k3, long value) {
            example = count++ == 0 ? new long[] {k0, k1, k2, k3, value} : example;
        }

        @Override
        public Faults merge(Faults other) {
            example = count == 0 ? other.example : example;
            count += other.count;
            return this;
        }
    }

    /** What a term's own row adds to the sum for its id. The uses of an id add less. */
    private static final long ENTRY = 1L << 48;

    private final DatasetFolder.Commit commit;
    private final Cluster cluster;
    private final TermIds ids;
    private final List<String> faults = new ArrayList<>();

    private Verifier(DatasetFolder.Commit commit) {
        this.commit = commit;
        this.cluster = commit.quads().cluster();
        this.ids = commit.terms().readIds();
    }

    /** What is wrong, which is nothing if the data set is sound. */
    public static List<String> faults(DatasetFolder.Commit commit) {
        Verifier verifier = new Verifier(commit);
        verifier.checkTerms();
        if (verifier.faults.isEmpty()) {
            verifier.checkCounts();
        }
        return verifier.faults;
    }

    private void report(RowRdd wrong, String what, Function<long[], String> example) {
        Faults found = wrong.tally(Faults::new);
        if (found.count > 0) {
            faults.add(what + ": " + found.count + ", such as " + example.apply(found.example));
        }
    }

    private void checkTerms() {
        Shared<TermIds> known = cluster.share(ids);
        JavaRDD<TermTable.Entry> entries = commit.terms().entries((KeyFilter) null);
        report(
                RowRdd.from(entries, out -> entry -> {
                    if (entry.term().length == 0 || known.get().id(entry.term()) != entry.id()) {
                        out.add(entry.id(), 0, 0, 0, 1);
                    }
                }),
                "terms that are not found by their text",
                row -> "the one with the id " + row[0]);
        RowRdd sums = UsedTerms.of(commit.quads())
                .union(RowRdd.from(entries, out -> entry -> out.add(entry.id(), 0, 0, 0, ENTRY)))
                .summed(
                        cluster,
                        5 * commit.quads().version().rows()
                                + commit.terms().version().rows());
        report(
                sums.map(out -> (id, k1, k2, k3, sum) -> {
                    if (sum / ENTRY != 1) {
                        out.add(id, k1, k2, k3, sum);
                    }
                }),
                "ids that have no term, or more than one",
                row -> Long.toString(row[0]));
    }

    /** Works the closure out from nothing, as a load would, and takes the table's counts from that. */
    private void checkCounts() {
        QuadTable quads = commit.quads();
        ClosureChange recount = new ClosureChange(
                new DatasetFolder.Commit(quads, commit.terms(), Summary.NOTHING),
                ids,
                quads.asserted()
                        .summed(cluster, commit.summary().asserted())
                        .map(out -> (s, p, o, g, repeats) -> out.add(s, p, o, g, 1)));
        RowRdd stored = quads.scanAll().rows(out -> row -> CountRows.addStored(out, row, -1));
        report(
                recount.counts()
                        .union(stored)
                        .summed(cluster, 16 * quads.version().rows()),
                "counts that disagree with a recount",
                row -> "that of " + triple(row[2], row[0], row[1]));
        report(
                quads.scanAll().rows(out -> row -> {
                    if (row.number(5) <= 0
                            || row.number(4)
                                    != SupportCounts.level(
                                            row.number(4) == QuadTable.ASSERTED, row.number(5), row.number(6))) {
                        out.add(row.number(2), row.number(0), row.number(1), row.number(3), 1);
                    }
                }),
                "quads whose level disagrees with their counts",
                row -> triple(row[0], row[1], row[2]));
        Summary recorded = commit.summary();
        Summary expected = recount.summary();
        if (recorded.asserted() != expected.asserted() || recorded.inNamedGraphs() != expected.inNamedGraphs()) {
            faults.add("the table has " + expected.asserted() + " asserted quads, " + expected.inNamedGraphs()
                    + " of them in named graphs, and the last commit recorded " + recorded.asserted() + " and "
                    + recorded.inNamedGraphs());
        }
        Sets.union(recorded.edges().keySet(), expected.edges().keySet()).stream()
                .filter(edge -> !Arrays.equals(
                        recorded.edges().get(edge), expected.edges().get(edge)))
                .findFirst()
                .ifPresent(edge -> faults.add(
                        "the schema's edges disagree with a recount, such as " + triple(edge.s(), edge.p(), edge.o())));
    }

    private String triple(long... terms) {
        Long2ObjectMap<byte[]> stored =
                commit.terms().lookUp(LongOpenHashSet.toSet(LongStream.of(terms).filter(TermIds::isInTable)));
        return LongStream.of(terms)
                .mapToObj(id -> TermIds.isInTable(id) ? stored.get(id) : TermIds.fixedTerm(id))
                .map(term -> term == null ? "?" : Document.written(term))
                .collect(Collectors.joining(" "));
    }
}
