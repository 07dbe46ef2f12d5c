package dev.thence.spark.table;

import dev.thence.Regime;
import dev.thence.quad.SupportCounts;
import dev.thence.spark.task.Cluster;
import dev.thence.spark.task.RowRdd;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.Path;
import org.apache.iceberg.FileScanTask;
import org.apache.iceberg.Schema;
import org.apache.iceberg.TableProperties;
import org.apache.iceberg.expressions.Expression;
import org.apache.iceberg.expressions.Expressions;
import org.apache.iceberg.types.Types;
import org.jspecify.annotations.Nullable;

/**
 * The table of quads: the closure, with the level and the two counts that {@link SupportCounts} describes. The graph 0 is
 * the unnamed one. Each file is sorted by predicate, object, subject and graph.
 */
public record QuadTable(Cluster cluster, TableVersion version) {
    /** A test of a quad, which tasks make as they scan. */
    @FunctionalInterface
    public interface Selection extends Serializable {
        boolean has(long s, long p, long o, long g);
    }

    public static final int ASSERTED = SupportCounts.level(Regime.SIMPLE);

    /** The columns, in their order. */
    public static final List<String> COLUMNS = List.of("p", "o", "s", "g", "level", "rdfs_count", "rdf_count");

    static final String FOLDER = "quads";

    static QuadTable create(Cluster cluster, Storage storage, Path dataset) {
        Schema columns = new Schema(COLUMNS.stream()
                .map(name -> Types.NestedField.required(COLUMNS.indexOf(name) + 1, name, Types.LongType.get()))
                .toList());
        return new QuadTable(
                cluster,
                TableVersion.create(
                        cluster,
                        storage,
                        new Path(dataset, FOLDER),
                        columns,
                        COLUMNS.subList(0, 4),
                        Map.of(TableProperties.PARQUET_DICT_ENCODING_ENABLED_COLUMN_PREFIX + "s", "false")));
    }

    /** The chosen asserted quads, which have one of some predicates unless those are null. A row is (s, p, o, g) and has the value 1. */
    public RowRdd asserted(@Nullable LongSet predicates, Selection chosen) {
        Expression condition =
                Expressions.and(TableVersion.among("p", predicates), Expressions.equal("level", (long) ASSERTED));
        return version.scan(version.filesWith(condition), "s", "p", "o", "g", "level")
                .rows(out -> row -> {
                    if (row.number(4) == ASSERTED
                            && chosen.has(row.number(0), row.number(1), row.number(2), row.number(3))) {
                        out.add(row.number(0), row.number(1), row.number(2), row.number(3), 1);
                    }
                });
    }

    public RowRdd asserted() {
        return asserted(null, (s, p, o, g) -> true);
    }

    /** Reads all the {@link #COLUMNS} of some files. */
    public TableScan scan(List<FileScanTask> files) {
        return version.scan(files, COLUMNS.toArray(new String[0]));
    }

    public TableScan scanAll() {
        return scan(version.filesWith(Expressions.alwaysTrue()));
    }

    /** A row's assertion and its count under RDFS, as the change that would make them from nothing. */
    public static long support(long level, long rdfsCount) {
        return rdfsCount * SupportCounts.RDFS_SOURCE + (level == ASSERTED ? SupportCounts.ASSERTION : 0);
    }
}
