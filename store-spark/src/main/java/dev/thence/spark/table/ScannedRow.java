package dev.thence.spark.table;

import dev.thence.spark.task.Tasks;
import java.util.stream.IntStream;
import org.apache.iceberg.deletes.PositionDeleteIndex;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;

/** The row that a scan has reached, in a batch of columns. It changes when the scan moves on. */
public final class ScannedRow {
    /** The low bits of an address, which have the row's position in its file. */
    public static final int POSITION_BITS = 36;

    /** The last is the row's position. */
    private final ColumnVector[] columns;

    private final int rows;
    private final long file;
    private final @Nullable PositionDeleteIndex deleted;
    private int place;

    ScannedRow(ColumnarBatch batch, long file, @Nullable PositionDeleteIndex deleted) {
        this.columns =
                IntStream.range(0, batch.numCols()).mapToObj(batch::column).toArray(ColumnVector[]::new);
        this.rows = batch.numRows();
        this.file = file;
        this.deleted = deleted;
    }

    /** Goes through the batch. A loop here costs far less for each row than Spark's iterators do. */
    void forEach(Tasks.Worker<ScannedRow> out) {
        for (place = 0; place < rows; place++) {
            if (deleted == null || !deleted.isDeleted(position())) {
                out.accept(this);
            }
        }
    }

    /** The value in a column of whole numbers. Columns are numbered in the order in which the scan names them. */
    public long number(int column) {
        return columns[column].getLong(place);
    }

    public byte[] bytes(int column) {
        return columns[column].getBinary(place);
    }

    private long position() {
        return number(columns.length - 1);
    }

    /** Where it is: the number of its file among those scanned, and then its position in that. */
    public long address() {
        return file << POSITION_BITS | position();
    }
}
