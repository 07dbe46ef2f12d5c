package dev.thence.spark.table;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.AbstractIterator;
import com.google.common.collect.Iterators;
import dev.thence.spark.task.Shared;
import dev.thence.spark.task.Tasks;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.FileFormat;
import org.apache.iceberg.FileScanTask;
import org.apache.iceberg.MetadataColumns;
import org.apache.iceberg.Schema;
import org.apache.iceberg.StructLike;
import org.apache.iceberg.Table;
import org.apache.iceberg.data.BaseDeleteLoader;
import org.apache.iceberg.data.GenericRecord;
import org.apache.iceberg.data.parquet.InternalWriter;
import org.apache.iceberg.deletes.BaseDVFileWriter;
import org.apache.iceberg.deletes.PositionDeleteIndex;
import org.apache.iceberg.io.CloseableIterable;
import org.apache.iceberg.io.DataWriter;
import org.apache.iceberg.io.OutputFileFactory;
import org.apache.iceberg.parquet.Parquet;
import org.apache.iceberg.spark.data.vectorized.VectorizedSparkParquetReaders;
import org.apache.iceberg.types.Types;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;

/** Reads and writes a table's files, in a task. */
public final class TableFiles implements Serializable {
    /** The pieces of files that one task reads, and the place of each one's file in the list that was scanned. */
    record Share(List<FileScanTask> pieces, List<Integer> fileNumbers) implements Serializable {}

    private static final int BATCH_ROWS = 4096;
    private static final long serialVersionUID = 1;

    private final Shared<Table> table;

    TableFiles(Shared<Table> table) {
        this.table = table;
    }

    Iterator<ScannedRow> read(Share share, String[] names) {
        List<Types.NestedField> fields = new ArrayList<>(
                Stream.of(names).map(table.get().schema()::findField).toList());
        fields.add(MetadataColumns.ROW_POSITION);
        Schema columns = new Schema(fields);
        return Iterators.concat(IntStream.range(0, share.pieces.size())
                .mapToObj(i -> read(share.pieces.get(i), share.fileNumbers.get(i), columns))
                .iterator());
    }

    private Iterator<ScannedRow> read(FileScanTask piece, int fileNumber, Schema columns) {
        return new AbstractIterator<>() {
            private @Nullable Iterator<ColumnarBatch> batches;
            private @Nullable PositionDeleteIndex deleted;

            @Override
            protected @Nullable ScannedRow computeNext() {
                try {
                    if (batches == null) {
                        deleted = deleted(piece);
                        batches = open(piece, columns);
                    }
                    return batches.hasNext() ? new ScannedRow(batches.next(), fileNumber, deleted) : endOfData();
                } catch (RuntimeException e) {
                    throw new UnreadableException(piece.file().location(), e);
                }
            }
        };
    }

    private Iterator<ColumnarBatch> open(FileScanTask piece, Schema columns) {
        CloseableIterable<ColumnarBatch> file = Tasks.closeAtEnd(Parquet.read(
                        table.get().io().newInputFile(piece.file()))
                .project(columns)
                .split(piece.start(), piece.length())
                .filter(piece.residual())
                .reuseContainers()
                .recordsPerBatch(BATCH_ROWS)
                .createBatchedReaderFunc(type -> VectorizedSparkParquetReaders.buildReader(columns, type, Map.of()))
                .build());
        return file.iterator();
    }

    private @Nullable PositionDeleteIndex deleted(FileScanTask file) {
        return file.deletes().isEmpty()
                ? null
                : new BaseDeleteLoader(table.get().io()::newInputFile)
                        .loadPositionDeletes(file.deletes(), file.file().location());
    }

    /** A row of the table's columns, to fill and write again and again. */
    public GenericRecord newRecord() {
        return GenericRecord.create(table.get().schema());
    }

    /** Writes a file of rows, which come in the table's order. It gives no file if there are no rows. */
    public List<DataFile> write(Iterator<? extends StructLike> rows) throws IOException {
        if (!rows.hasNext()) {
            return List.of();
        }
        DataWriter<StructLike> writer = Parquet.writeData(
                        newFiles(FileFormat.PARQUET).newOutputFile())
                .forTable(table.get())
                .withSortOrder(table.get().sortOrder())
                .createWriterFunc(
                        type -> InternalWriter.createWriter(table.get().schema(), type))
                .build();
        try (writer) {
            rows.forEachRemaining(writer::write);
        }
        return List.of(writer.toDataFile());
    }

    /**
     * Writes, for each file that has some of the rows, a deletion vector that has those and all that were deleted before.
     *
     * @param addresses where the rows are among the scanned files. Each array has some of one file's
     */
    public org.apache.iceberg.io.DeleteWriteResult delete(Iterator<long[]> addresses, List<FileScanTask> scanned)
            throws IOException {
        Map<String, FileScanTask> touched = new HashMap<>();
        BaseDVFileWriter writer = new BaseDVFileWriter(
                newFiles(FileFormat.PUFFIN), location -> deleted(requireNonNull(touched.get(location))));
        try (writer) {
            addresses.forEachRemaining(ofOneFile -> {
                FileScanTask file = scanned.get((int) (ofOneFile[0] >>> ScannedRow.POSITION_BITS));
                String location = file.file().location();
                touched.put(location, file);
                for (long address : ofOneFile) {
                    writer.delete(location, address & ((1L << ScannedRow.POSITION_BITS) - 1), file.spec(), null);
                }
            });
        }
        return writer.result();
    }

    private OutputFileFactory newFiles(FileFormat format) {
        return OutputFileFactory.builderFor(
                        table.get(),
                        TaskContext.getPartitionId(),
                        TaskContext.get().taskAttemptId())
                .format(format)
                .build();
    }
}
