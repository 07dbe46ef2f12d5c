package dev.thence.spark.commit;

import com.google.common.collect.AbstractIterator;
import com.google.common.collect.Iterators;
import dev.thence.StoreException;
import dev.thence.quad.SupportCounts;
import dev.thence.spark.table.QuadTable;
import dev.thence.spark.table.ScannedRow;
import dev.thence.spark.table.TableFiles;
import dev.thence.spark.table.TableVersion;
import dev.thence.spark.task.Cluster;
import dev.thence.spark.task.KeyFilter;
import dev.thence.spark.task.KeyRanges;
import dev.thence.spark.task.RowRdd;
import dev.thence.spark.task.Shared;
import dev.thence.spark.task.Tasks;
import dev.thence.sparql.algebra.Lists;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.DeleteFile;
import org.apache.iceberg.FileScanTask;
import org.apache.iceberg.RowDelta;
import org.apache.iceberg.SnapshotUpdate;
import org.apache.iceberg.data.GenericRecord;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Merges changes to the counts into the table of quads. A small change marks the rows that it replaces as deleted, and
 * adds files with the new ones. A large one, or any on a fragmented table, writes the whole table again.
 *
 * @param update the commit, which is yet to be made
 * @param written the addresses of its new files
 */
record CountMerge(SnapshotUpdate<?> update, List<String> written) {
    /** A change is large once it has a row for every so many of the table's. */
    private static final int LARGE = 4;

    /** The deletion vectors that one task has written, and those that they replace. */
    private record Vectors(List<DeleteFile> added, List<DeleteFile> replaced) implements Serializable {}

    static CountMerge of(QuadTable table, RowRdd counts) {
        Cluster cluster = table.cluster();
        TableVersion version = table.version();
        if (version.isNew()) {
            return rewrite(table, counts, Long.MAX_VALUE);
        }
        RowRdd changes = counts.kept(cluster);
        long size = changes.count();
        boolean large = size > cluster.size(Cluster.Size.FEW_ROWS) && size > version.rows() / LARGE;
        return large || version.isFragmented(cluster.tasksFor(version.rows()))
                ? rewrite(
                        table,
                        changes.union(table.scanAll().rows(out -> row -> CountRows.addStored(out, row, 1))),
                        size + 2 * version.rows())
                : patch(table, changes, size);
    }

    private static CountMerge rewrite(QuadTable table, RowRdd rows, long atMost) {
        List<DataFile> files = write(table, rows.summed(table.cluster(), atMost));
        return new CountMerge(table.version().adding(files, true), Lists.map(files, DataFile::location));
    }

    private static CountMerge patch(QuadTable table, RowRdd changes, long size) {
        Cluster cluster = table.cluster();
        KeyFilter keys = KeyFilter.of(
                cluster,
                changes.map(
                        out -> (p, o, s, slotted, change) -> out.add(p, o, s, slotted >>> KeyRanges.SLOT_BITS, change)),
                size);
        Shared<KeyFilter> filter = keys == null ? null : cluster.share(keys);
        List<FileScanTask> scanned =
                table.version().filesWith(TableVersion.among("p", keys == null ? null : keys.firstKeys()));
        RowRdd stored = table.scan(scanned).rows(out -> row -> {
            if (filter == null || filter.get().mayHave(row.number(0), row.number(1), row.number(2), row.number(3))) {
                CountRows.addStored(out, row, CountRows.STORED_SUPPORT, 1);
                CountRows.add(
                        out,
                        row.number(2),
                        row.number(0),
                        row.number(1),
                        row.number(3),
                        CountRows.ADDRESS,
                        row.address() + 1);
            }
        });
        RowRdd merged = changes.union(keys == null ? stored : stored.kept(cluster))
                .summed(
                        cluster,
                        keys == null ? Long.MAX_VALUE : size + table.version().rows() / KeyFilter.PASSES_ONE_IN);
        List<DataFile> files = write(table, merged);
        RowDelta update = table.version()
                .table()
                .newRowDelta()
                .validateFromSnapshot(table.version().snapshotId());
        files.forEach(update::addRows);
        Set<String> written = new LinkedHashSet<>(Lists.map(files, DataFile::location));
        for (Vectors vectors : deleteReplaced(table, merged, scanned)) {
            vectors.added.forEach(update::addDeletes);
            vectors.added.forEach(vector -> written.add(vector.location()));
            vectors.replaced.forEach(update::removeDeletes);
        }
        return new CountMerge(update, List.copyOf(written));
    }

    /** Writes the quads whose counts change and that still hold. */
    private static List<DataFile> write(QuadTable table, RowRdd sorted) {
        TableFiles writer = table.version().files();
        return Tasks.collect(sorted.read(
                        rows -> new ArrayList<>(writer.write(records(new CountRows(rows), writer.newRecord())))))
                .stream()
                .flatMap(List::stream)
                .toList();
    }

    private static Iterator<GenericRecord> records(CountRows quads, GenericRecord record) {
        return new AbstractIterator<>() {
            @Override
            protected @Nullable GenericRecord computeNext() {
                while (quads.next()) {
                    long support = quads.slots[CountRows.SUPPORT] + quads.slots[CountRows.STORED_SUPPORT];
                    long underRdf = quads.slots[CountRows.RDF] + quads.slots[CountRows.STORED_RDF];
                    long underRdfs = SupportCounts.sources(support);
                    long asserted = SupportCounts.assertions(support);
                    if (underRdf < 0 || underRdfs < 0 || asserted < 0) {
                        throw new StoreException("the data set is damaged: a count would fall below zero. Run verify");
                    }
                    if (quads.changes() && support != 0) {
                        for (int column = 0; column < 4; column++) {
                            record.set(column, quads.quad[column]);
                        }
                        record.set(4, (long) SupportCounts.level(asserted != 0, underRdfs, underRdf));
                        record.set(5, underRdfs);
                        record.set(6, underRdf);
                        return record;
                    }
                }
                return endOfData();
            }
        };
    }

    /** Brings the addresses of the replaced rows together by file, as a file has only one deletion vector. */
    private static List<Vectors> deleteReplaced(QuadTable table, RowRdd merged, List<FileScanTask> scanned) {
        Cluster cluster = table.cluster();
        JavaPairRDD<Integer, long[]> byFile = merged.<Iterator<Tuple2<Integer, long[]>>>read(
                        rows -> replaced(new CountRows(rows)))
                .flatMapToPair(blocks -> blocks);
        Shared<List<FileScanTask>> files = cluster.share(new ArrayList<>(scanned));
        TableFiles writer = table.version().files();
        int tasks = Math.max(1, Math.min(scanned.size(), merged.blocks().getNumPartitions()));
        return Tasks.collect(byFile.partitionBy(new HashPartitioner(tasks))
                .values()
                .mapPartitions(addresses -> {
                    org.apache.iceberg.io.DeleteWriteResult result = writer.delete(addresses, files.get());
                    return List.of(new Vectors(
                                    List.copyOf(result.deleteFiles()), List.copyOf(result.rewrittenDeleteFiles())))
                            .iterator();
                }));
    }

    /** The addresses of the stored rows that change, by the numbers of their files. One task's rows are few enough to hold. */
    private static Iterator<Tuple2<Integer, long[]>> replaced(CountRows quads) {
        Map<Integer, LongArrayList> byFile = new HashMap<>();
        while (quads.next()) {
            long address = quads.slots[CountRows.ADDRESS] - 1;
            if (quads.changes() && address >= 0) {
                byFile.computeIfAbsent((int) (address >>> ScannedRow.POSITION_BITS), file -> new LongArrayList())
                        .add(address);
            }
        }
        return Iterators.transform(
                byFile.entrySet().iterator(),
                file -> new Tuple2<>(file.getKey(), file.getValue().toLongArray()));
    }
}
