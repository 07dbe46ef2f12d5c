package dev.thence.spark.inspect;

import static org.apache.spark.sql.functions.col;

import com.google.common.collect.Iterators;
import com.google.common.collect.Streams;
import dev.thence.dictionary.TermWriter;
import dev.thence.quad.QuadOrder;
import dev.thence.quad.TripleTerms;
import dev.thence.reason.rdfs.Triple;
import dev.thence.spark.table.DatasetFolder;
import dev.thence.spark.table.QuadTable;
import dev.thence.spark.table.Storage;
import dev.thence.spark.table.TermIds;
import dev.thence.spark.table.TermTable;
import dev.thence.spark.task.Cluster;
import dev.thence.spark.task.KeyRanges;
import dev.thence.spark.task.RowRdd;
import dev.thence.spark.task.Shared;
import dev.thence.spark.task.Tasks;
import dev.thence.storage.Rows;
import dev.thence.storage.file.StoreDirectory;
import dev.thence.storage.sort.RowSpool;
import dev.thence.storage.sort.TempSpace;
import dev.thence.store.layer.RunParts;
import dev.thence.term.Ids;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import scala.Tuple2;

/**
 * Writes a data set as a store. The terms that are in use are sorted by their text and numbered in that order, and the
 * quads get those numbers. Each task then writes a range of one table as a file, and the driver adds the manifest.
 */
public final class StoreWriter {
    /** Writes one task's part, into a folder on the executor's own disk. */
    @FunctionalInterface
    private interface PartWriter extends Serializable {
        RunParts.Part write(Path folder, long number, Rows rows);
    }

    /** The store's folder, which every executor reaches. */
    private record Destination(Storage storage, org.apache.hadoop.fs.Path folder) implements Serializable {
        /** Makes a file locally, as a run's file is mapped while it is written, and then moves it here. */
        RunParts.Part add(Path scratch, Function<Path, RunParts.Part> writer) throws IOException {
            try {
                RunParts.Part part = writer.apply(Files.createDirectories(scratch));
                copy(RunParts.path(scratch, part.number()));
                return part;
            } finally {
                StoreDirectory.discard(scratch);
            }
        }

        void copy(Path file) {
            storage.write(
                    new org.apache.hadoop.fs.Path(folder, file.getFileName().toString()), out -> Files.copy(file, out));
        }
    }

    private static final StructType NUMBERING =
            new StructType().add("old", DataTypes.LongType).add("new", DataTypes.LongType);

    /** A quad has a row for each of its support, its count under RDF and its level, which the last bits of the graph tell apart. */
    private static final int SLOT = (1 << KeyRanges.SLOT_BITS) - 1;

    private static final int LEVEL = 2;

    /** A term counts as so many rows when work is divided. */
    private static final int ROWS_PER_TERM = 4;

    private final SparkSession spark;
    private final DatasetFolder.Commit commit;
    private final Cluster cluster;
    private final Destination destination;
    private final Shared<TermIds> ids;
    private final List<RunParts.Part> parts = new ArrayList<>();
    private long nextNumber = RunParts.LOG + 1;
    private long endSerial = TermIds.VOCABULARY.size() + 1L;

    private StoreWriter(SparkSession spark, DatasetFolder.Commit commit, Destination destination) {
        this.spark = spark;
        this.commit = commit;
        this.cluster = commit.quads().cluster();
        this.destination = destination;
        this.ids = cluster.share(commit.terms().readIds());
    }

    /** Writes a store into a folder that is new or empty. If that fails, it removes what it has written. */
    public static void write(SparkSession spark, DatasetFolder dataset, String store) {
        DatasetFolder.Commit commit = dataset.open();
        Storage storage = dataset.storage();
        org.apache.hadoop.fs.Path folder = storage.locateEmpty(store);
        boolean written = false;
        try {
            new StoreWriter(spark, commit, new Destination(storage, folder)).write();
            written = true;
        } catch (IOException e) {
            throw Storage.cannot("write", store, e);
        } finally {
            if (!written) {
                storage.names(folder).forEach(name -> storage.discard(new org.apache.hadoop.fs.Path(folder, name)));
            }
        }
    }

    private void write() throws IOException {
        Dataset<Row> quads = commit.quads().version().frame(spark);
        Dataset<Row> tripleTerms = tripleTermsOf(quads);
        Dataset<Row> used = quads.select("s", "p", "o", "g")
                .union(tripleTerms)
                .select(functions.explode(functions.array("s", "p", "o", "g")).as("id"))
                .distinct();
        Dataset<Row> numbering =
                writeTerms(commit.terms().version().frame(spark).join(used, "id"));
        long rows = commit.quads().version().rows();
        Dataset<Row> counted = renumbered(quads, numbering, "s", "p", "o", "g")
                .select("s", "p", "o", "g", "level", "rdfs_count", "rdf_count");
        RowRdd slotted = RowRdd.from(counted.javaRDD(), out -> row -> {
                    long[] values = {QuadTable.support(row.getLong(4), row.getLong(5)), row.getLong(6), row.getLong(4)};
                    for (int slot = 0; slot < values.length; slot++) {
                        if (values[slot] != 0) {
                            out.add(
                                    row.getLong(0),
                                    row.getLong(1),
                                    row.getLong(2),
                                    row.getLong(3) << KeyRanges.SLOT_BITS | slot,
                                    values[slot]);
                        }
                    }
                })
                .kept(cluster);
        addParts(
                slotted.map(out -> (s, p, o, g, value) -> {
                            if ((g & SLOT) != LEVEL) {
                                out.add(s, p, o, g, value);
                            }
                        })
                        .summed(cluster, 2 * rows),
                StoreWriter::writeCounts);
        RowRdd levels = slotted.map(out -> (s, p, o, g, value) -> {
            if ((g & SLOT) == LEVEL) {
                out.add(s, p, o, g >>> KeyRanges.SLOT_BITS, value);
            }
        });
        QuadOrder.SECONDARY.forEach(order -> writeOrder(levels, rows, order, false));
        if (commit.terms().hasTripleTerms()) {
            RowRdd listed = RowRdd.from(
                            renumbered(tripleTerms, numbering, "s", "p", "o", "g")
                                    .select("s", "p", "o", "g")
                                    .javaRDD(),
                            out -> row -> out.add(
                                    row.getLong(0), row.getLong(1), row.getLong(2), row.getLong(3), TripleTerms.LISTED))
                    .kept(cluster);
            Stream.of(QuadOrder.values())
                    .forEach(
                            order -> writeOrder(listed, commit.terms().version().rows(), order, true));
        }
        writeEdges(numbering);
        Path scratch = Tasks.newTemporary();
        try {
            RunParts.writeManifest(
                            scratch,
                            parts,
                            endSerial,
                            commit.summary().asserted(),
                            commit.summary().prefixes())
                    .forEach(destination::copy);
        } finally {
            StoreDirectory.discard(scratch);
        }
    }

    /** The triple terms that the quads have, at any depth, as quads whose graph is the term's own id. */
    private Dataset<Row> tripleTermsOf(Dataset<Row> quads) {
        Dataset<Row> none = quads.select("s", "p", "o", "g").limit(0);
        if (!commit.terms().hasTripleTerms()) {
            return none;
        }
        Dataset<Row> objects = quads.where(col("o").between(Ids.FIRST_TRIPLE_TERM, Ids.FIRST_HASH_KEY))
                .select(col("o").as("id"))
                .distinct();
        Shared<TermIds> known = ids;
        JavaRDD<Row> inside = Tasks.pipe(
                commit.terms()
                        .version()
                        .frame(spark)
                        .join(objects, "id")
                        .select("term")
                        .javaRDD(),
                out -> row -> known.get()
                        .parts(row.getAs(0), (s, p, o, term, listed) -> out.accept(RowFactory.create(s, p, o, term))));
        return spark.createDataFrame(inside, none.schema()).distinct();
    }

    /** Writes the dictionary, and gives each term's id in the data set with its id in the store. */
    private Dataset<Row> writeTerms(Dataset<Row> terms) throws IOException {
        long count = commit.terms().version().rows();
        JavaRDD<TermTable.Entry> sorted = terms.repartitionByRange(cluster.tasksFor(ROWS_PER_TERM * count), col("term"))
                .sortWithinPartitions("term")
                .javaRDD()
                .map(row -> new TermTable.Entry(row.getAs("id"), row.getAs("term")));
        List<Integer> sizes = sorted.mapPartitions(
                        entries -> List.of(Iterators.size(entries)).iterator())
                .collect();
        long[] firstSerials = new long[sizes.size()];
        for (int task = 0; task < firstSerials.length; task++) {
            firstSerials[task] =
                    (endSerial + TermWriter.BLOCK_TERMS - 1) / TermWriter.BLOCK_TERMS * TermWriter.BLOCK_TERMS;
            endSerial = firstSerials[task] + sizes.get(task);
        }
        long vocabulary = nextNumber++;
        parts.add(destination.add(
                Tasks.newTemporary(),
                folder -> RunParts.writeTerms(folder, vocabulary, 1, TermIds.VOCABULARY.iterator())));
        Destination store = destination;
        long firstNumber = nextNumber;
        nextNumber += sizes.size();
        parts.addAll(Tasks.collect(sorted.mapPartitionsWithIndex(
                (task, entries) -> !entries.hasNext()
                        ? Collections.<RunParts.Part>emptyIterator()
                        : List.of(store.add(
                                        Tasks.newTemporary(),
                                        folder -> RunParts.writeTerms(
                                                folder,
                                                firstNumber + task,
                                                firstSerials[task],
                                                Iterators.transform(entries, TermTable.Entry::term))))
                                .iterator(),
                false)));
        // Each row is a term's row among the hashes, with its old id in the column that those leave empty.
        JavaRDD<Tuple2<TermTable.Entry, Long>> withSerials = sorted.mapPartitionsWithIndex(
                (task, entries) -> Streams.mapWithIndex(
                                Streams.stream(entries),
                                (entry, place) -> new Tuple2<>(entry, firstSerials[task] + place))
                        .iterator(),
                false);
        RowRdd numbered = RowRdd.from(
                        withSerials,
                        out -> term -> TermWriter.hash(
                                term._1().term(),
                                term._2(),
                                (hash, id, k2, k3, one) ->
                                        out.add(hash, id, term._1().id(), 0, one)))
                .kept(cluster);
        RowRdd fixed = RowRdd.of(
                cluster,
                out -> IntStream.range(0, TermIds.VOCABULARY.size())
                        .forEach(i -> TermWriter.hash(TermIds.VOCABULARY.get(i), i + 1L, out)));
        addParts(
                numbered.map(out -> (hash, id, old, k3, one) -> out.add(hash, id, 0, 0, one))
                        .union(fixed)
                        .summed(cluster, count),
                RunParts::writeHashes);
        return spark.createDataFrame(numbered.each().map(row -> RowFactory.create(row[2], row[1])), NUMBERING);
    }

    /** Spark divides the rows of a frequent term among several tasks, if the numbering is too large to broadcast. */
    private static Dataset<Row> renumbered(Dataset<Row> rows, Dataset<Row> numbering, String... columns) {
        Dataset<Row> result = rows;
        for (String column : columns) {
            result = result.join(numbering, col(column).equalTo(col("old")), "left")
                    .withColumn(column, functions.coalesce(col("new"), col(column)))
                    .drop("old", "new");
        }
        return result;
    }

    private static RunParts.Part writeCounts(Path folder, long number, Rows slotted) {
        TempSpace tempSpace = Tasks.tempSpace();
        RowSpool quads = new RowSpool(tempSpace);
        RowSpool underRdf = new RowSpool(tempSpace);
        while (slotted.next()) {
            ((slotted.k3 & SLOT) == 0 ? quads : underRdf)
                    .add(slotted.k0, slotted.k1, slotted.k2, slotted.k3 >>> KeyRanges.SLOT_BITS, slotted.value);
        }
        return RunParts.writeCounts(folder, number, quads.rows(), underRdf.rows());
    }

    private void writeOrder(RowRdd quads, long atMost, QuadOrder order, boolean ofTripleTerms) {
        RowRdd permuted = quads.map(out -> {
            long[] quad = new long[4];
            return (s, p, o, g, level) -> {
                quad[0] = s;
                quad[1] = p;
                quad[2] = o;
                quad[3] = g;
                if (order != QuadOrder.GSPO || g != Ids.NONE) {
                    out.add(
                            quad[order.place(0)],
                            quad[order.place(1)],
                            quad[order.place(2)],
                            quad[order.place(3)],
                            level);
                }
            };
        });
        addParts(
                permuted.summed(cluster, atMost),
                (folder, number, rows) -> RunParts.writeOrder(folder, number, order, ofTripleTerms, rows));
    }

    private void addParts(RowRdd sorted, PartWriter writer) {
        Destination store = destination;
        long firstNumber = nextNumber;
        nextNumber += sorted.blocks().getNumPartitions();
        parts.addAll(Tasks.collect(sorted.readUnlessEmpty(rows -> store.add(
                Tasks.newTemporary(),
                folder -> writer.write(folder, firstNumber + TaskContext.getPartitionId(), rows)))));
    }

    private void writeEdges(Dataset<Row> numbering) throws IOException {
        Map<Triple, long[]> edges = commit.summary().edges();
        List<Long> terms = edges.keySet().stream()
                .flatMap(edge -> Stream.of(edge.s(), edge.o()))
                .distinct()
                .toList();
        Map<Long, Long> renamed = new HashMap<>();
        numbering
                .join(spark.createDataset(terms, Encoders.LONG()).toDF("old"), "old")
                .collectAsList()
                .forEach(row -> renamed.put(row.getLong(0), row.getLong(1)));
        Map<Triple, long[]> renumbered = new HashMap<>();
        edges.forEach((edge, counts) -> renumbered.put(
                new Triple(
                        renamed.getOrDefault(edge.s(), edge.s()), edge.p(), renamed.getOrDefault(edge.o(), edge.o())),
                counts));
        try (TempSpace tempSpace =
                new TempSpace(Tasks::newTemporary, Runtime.getRuntime().maxMemory() / 4)) {
            parts.add(destination.add(
                    Tasks.newTemporary(), folder -> RunParts.writeEdges(folder, nextNumber++, renumbered, tempSpace)));
        }
    }
}
