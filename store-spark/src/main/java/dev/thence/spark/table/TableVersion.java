package dev.thence.spark.table;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.google.common.base.Suppliers;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Streams;
import dev.thence.InputException;
import dev.thence.StoreException;
import dev.thence.spark.task.Cluster;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.hadoop.fs.Path;
import org.apache.iceberg.BaseTable;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.FileScanTask;
import org.apache.iceberg.OverwriteFiles;
import org.apache.iceberg.PartitionSpec;
import org.apache.iceberg.Schema;
import org.apache.iceberg.SerializableTable;
import org.apache.iceberg.Snapshot;
import org.apache.iceberg.SnapshotSummary;
import org.apache.iceberg.SnapshotUpdate;
import org.apache.iceberg.SortOrder;
import org.apache.iceberg.Table;
import org.apache.iceberg.TableMetadata;
import org.apache.iceberg.TableOperations;
import org.apache.iceberg.TableProperties;
import org.apache.iceberg.exceptions.CommitFailedException;
import org.apache.iceberg.exceptions.ValidationException;
import org.apache.iceberg.expressions.Expression;
import org.apache.iceberg.expressions.Expressions;
import org.apache.iceberg.io.CloseableIterable;
import org.apache.iceberg.util.TableScanUtil;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** An Iceberg table as of the snapshot that was its latest when it was opened. */
public final class TableVersion {
    private static final long SMALLEST_SPLIT = 1 << 20;
    private static final long LARGEST_SPLIT = 64 << 20;

    private final Cluster cluster;
    private final Table table;
    private final @Nullable Snapshot snapshot;
    private final Supplier<TableFiles> files;

    private TableVersion(Cluster cluster, Table table) {
        this.cluster = cluster;
        this.table = table;
        this.snapshot = table.currentSnapshot();
        this.files = Suppliers.memoize(() -> new TableFiles(cluster.share(SerializableTable.copyOf(table))));
    }

    /** Opens the table in a folder, or gives null if there is none. */
    static @Nullable TableVersion open(Cluster cluster, Storage storage, Path folder) {
        TableOperations commits = new ExclusiveCommits(folder, storage.settings(folder));
        try {
            if (commits.current() == null) {
                return null;
            }
        } catch (UncheckedIOException | IllegalArgumentException | ValidationException e) {
            throw new UnreadableException(new Path(folder, "metadata"), e);
        }
        if (!new Path(commits.current().location()).equals(folder)) {
            throw new InputException(folder.getParent() + " was made as "
                    + new Path(commits.current().location()).getParent()
                    + ", and Iceberg's tables name their files in full. Use it at that address");
        }
        return new TableVersion(cluster, new BaseTable(commits, folder.toString()));
    }

    /** Opens the table in a folder, and first creates it if there is none. Its files are sorted by the named columns. */
    static TableVersion create(
            Cluster cluster,
            Storage storage,
            Path folder,
            Schema columns,
            List<String> order,
            Map<String, String> own) {
        TableOperations commits = new ExclusiveCommits(folder, storage.settings(folder));
        if (commits.current() == null) {
            SortOrder.Builder sorted = SortOrder.builderFor(columns);
            order.forEach(sorted::asc);
            Map<String, String> properties = new HashMap<>(own);
            properties.put(TableProperties.FORMAT_VERSION, "3");
            properties.put(TableProperties.PARQUET_COMPRESSION_LEVEL, "1");
            properties.put(TableProperties.PARQUET_ROW_GROUP_SIZE_BYTES, Integer.toString(4 << 20));
            properties.put(
                    TableProperties.MAX_SNAPSHOT_AGE_MS,
                    Long.toString(Duration.ofDays(7).toMillis()));
            try {
                commits.commit(
                        null,
                        TableMetadata.newTableMetadata(
                                columns, PartitionSpec.unpartitioned(), sorted.build(), folder.toString(), properties));
            } catch (CommitFailedException raced) {
                if (commits.refresh() == null) {
                    throw raced;
                }
            }
        }
        return requireNonNull(open(cluster, storage, folder));
    }

    public Table table() {
        return table;
    }

    /** The tasks' way to the table's files. */
    public TableFiles files() {
        return files.get();
    }

    /** Whether it has had no commit. */
    public boolean isNew() {
        return snapshot == null;
    }

    public long snapshotId() {
        return requireNonNull(snapshot).snapshotId();
    }

    /** What the commit recorded under a name. */
    public @Nullable String recorded(String name) {
        return snapshot == null ? null : snapshot.summary().get(name);
    }

    public long number(String name) {
        return Long.parseLong(requireNonNullElse(recorded(name), "0"));
    }

    public long rows() {
        return number(SnapshotSummary.TOTAL_RECORDS_PROP) - number(SnapshotSummary.TOTAL_POS_DELETES_PROP);
    }

    public long bytes() {
        return number(SnapshotSummary.TOTAL_FILE_SIZE_PROP);
    }

    /** Whether small commits have left so many files, or deleted rows, that the table should be written again. */
    public boolean isFragmented(int filesNeeded) {
        return number(SnapshotSummary.TOTAL_DATA_FILES_PROP) > 2L * filesNeeded + cluster.size(Cluster.Size.SPARE_FILES)
                || number(SnapshotSummary.TOTAL_POS_DELETES_PROP) > rows() / 2;
    }

    /** The condition that a column has one of some values. With null for those, it always holds. */
    public static Expression among(String column, @Nullable Collection<Long> values) {
        return values == null ? Expressions.alwaysTrue() : Expressions.in(column, values);
    }

    /** The files that may have rows which meet a condition. */
    public List<FileScanTask> filesWith(Expression condition) {
        if (snapshot == null) {
            return List.of();
        }
        try (CloseableIterable<FileScanTask> planned = table.newScan()
                .useSnapshot(snapshot.snapshotId())
                .filter(condition)
                .planFiles()) {
            return ImmutableList.copyOf(planned);
        } catch (IOException | RuntimeException e) {
            throw new UnreadableException(snapshot.manifestListLocation(), e);
        }
    }

    /** Reads some columns of the files' rows. It gives every row that meets the files' condition, and some others. */
    public TableScan scan(List<FileScanTask> chosen, String... columns) {
        long bytes = chosen.stream().mapToLong(FileScanTask::length).sum();
        long split = Math.max(
                SMALLEST_SPLIT,
                Math.min(LARGEST_SPLIT, bytes / (2L * cluster.context().defaultParallelism())));
        Map<String, Integer> numbers = new HashMap<>();
        chosen.forEach(file -> numbers.put(file.file().location(), numbers.size()));
        List<TableFiles.Share> shares = TableScanUtil.planTaskGroups(chosen, split, 10, SMALLEST_SPLIT / 16).stream()
                .map(group -> new TableFiles.Share(
                        List.copyOf(group.tasks()),
                        group.tasks().stream()
                                .map(piece ->
                                        requireNonNull(numbers.get(piece.file().location())))
                                .toList()))
                .toList();
        TableFiles reader = files();
        return new TableScan(cluster.each(shares).flatMap(share -> reader.read(share, columns)));
    }

    /** The table as a DataFrame, into whose scan Spark pushes filters. */
    public Dataset<Row> frame(SparkSession spark) {
        return SnapshotSource.read(spark, table, snapshotId());
    }

    /** Starts a commit that adds files. With {@code replacing}, it removes all the others. */
    public SnapshotUpdate<?> adding(List<DataFile> added, boolean replacing) {
        OverwriteFiles update = table.newOverwrite();
        added.forEach(update::addFile);
        return replacing ? update.overwriteByRowFilter(Expressions.alwaysTrue()) : update;
    }

    /**
     * Commits on top of this version. If another commit has come first, it removes the new files and returns false.
     *
     * @param written the addresses of the new files
     */
    public boolean commit(SnapshotUpdate<?> update, Map<String, ?> record, List<String> written) {
        record.forEach((name, value) -> update.set(name, value.toString()));
        update.validateWith(history -> Objects.equals(
                Iterables.getFirst(Iterables.transform(history, Snapshot::snapshotId), null),
                snapshot == null ? null : snapshot.snapshotId()));
        try {
            update.commit();
            return true;
        } catch (ValidationException | CommitFailedException e) {
            written.forEach(table.io()::deleteFile);
            table.refresh();
            if (Objects.equals(table.currentSnapshot(), snapshot)) {
                throw new StoreException("cannot commit to " + table.location() + ": " + e.getMessage(), e);
            }
            return false;
        }
    }

    /** Removes the snapshots that were replaced longer ago than the table keeps them, with the files that only they have. */
    public List<Snapshot> expire() {
        long before = System.currentTimeMillis()
                - Long.parseLong(requireNonNull(table.properties().get(TableProperties.MAX_SNAPSHOT_AGE_MS)));
        // A query may have started on an old snapshot just before the next one came, so it is the next one's age that
        // counts.
        List<Snapshot> replaced = Streams.stream(table.snapshots())
                .filter(next -> next.timestampMillis() < before && next.parentId() != null)
                .map(next -> table.snapshot(next.parentId()))
                .filter(Objects::nonNull)
                .toList();
        if (!replaced.isEmpty()) {
            org.apache.iceberg.ExpireSnapshots expiry = table.expireSnapshots().expireOlderThan(0);
            replaced.forEach(old -> expiry.expireSnapshotId(old.snapshotId()));
            expiry.commit();
        }
        return replaced;
    }
}
