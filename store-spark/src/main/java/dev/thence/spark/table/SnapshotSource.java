package dev.thence.spark.table;

import java.util.Map;
import org.apache.iceberg.Table;
import org.apache.iceberg.spark.TimeTravel;
import org.apache.iceberg.spark.source.SparkTable;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.catalog.TableProvider;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/** Hands Spark a snapshot of a table that is open already, so that no Iceberg catalog need be set up. */
public final class SnapshotSource implements TableProvider {
    /** Spark makes the provider itself, on the thread that asks for the DataFrame. */
    private static final ThreadLocal<SparkTable> WANTED = new ThreadLocal<>();

    static Dataset<Row> read(SparkSession spark, Table table, long snapshot) {
        WANTED.set(SparkTable.create(table, TimeTravel.version(Long.toString(snapshot))));
        try {
            return spark.read().format(SnapshotSource.class.getName()).load();
        } finally {
            WANTED.remove();
        }
    }

    @Override
    public StructType inferSchema(CaseInsensitiveStringMap options) {
        return org.apache.iceberg.spark.SparkSchemaUtil.convert(
                WANTED.get().table().schema());
    }

    @Override
    public SparkTable getTable(StructType schema, Transform[] partitioning, Map<String, String> properties) {
        return WANTED.get();
    }
}
