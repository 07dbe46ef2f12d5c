package dev.thence.reason.rules.facts;

import dev.thence.storage.BatchedRows;
import dev.thence.storage.BlockCache;
import dev.thence.storage.HeapRecords;
import dev.thence.storage.Records;
import dev.thence.storage.RowMerge;
import dev.thence.storage.Table;
import dev.thence.storage.TableBuilder;
import dev.thence.storage.sort.Sorter;
import dev.thence.storage.sort.TempRecords;
import dev.thence.storage.sort.TempSpace;

/** Builds and sorts the temporary tables of one commit, on the heap or on disk according to their size. */
public record TempTables(TempSpace tempSpace, BlockCache cache) {
    /** A table with fewer rows is not worth packing away. */
    static final int FEW_ROWS = 2000;

    /** Sorts rows, and keeps one of those that have the same key. */
    public Sorter sorter() {
        return Sorter.combining(tempSpace, RowMerge.NEWEST);
    }

    /** Builds a table, given an upper bound on the number of its rows. */
    public Table table(BatchedRows rows, long most) {
        return most < FEW_ROWS ? write(rows, new HeapRecords()) : write(rows, new TempRecords(tempSpace, cache));
    }

    private static <R extends Records & Records.Writer> Table write(BatchedRows rows, R records) {
        TableBuilder builder = new TableBuilder(records, 0);
        builder.addAll(rows);
        builder.finish();
        return Table.of(records, 0);
    }
}
