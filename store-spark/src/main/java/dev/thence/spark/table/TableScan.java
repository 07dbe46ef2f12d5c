package dev.thence.spark.table;

import dev.thence.spark.task.RowRdd;
import dev.thence.spark.task.Tasks;
import org.apache.spark.api.java.JavaRDD;

/** Some rows of a table, which tasks are yet to read. */
public final class TableScan {
    private final JavaRDD<ScannedRow> batches;

    TableScan(JavaRDD<ScannedRow> batches) {
        this.batches = batches;
    }

    public RowRdd rows(RowRdd.Source<ScannedRow> source) {
        return RowRdd.from(batches, out -> forEachRow(source.start(out)));
    }

    public <T> JavaRDD<T> items(Tasks.Stage<ScannedRow, T> stage) {
        return Tasks.pipe(batches, out -> forEachRow(stage.start(out)));
    }

    private static Tasks.Worker<ScannedRow> forEachRow(Tasks.Worker<ScannedRow> worker) {
        return Tasks.worker(batch -> batch.forEach(worker), worker::finish);
    }
}
