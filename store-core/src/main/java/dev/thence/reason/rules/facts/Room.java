package dev.thence.reason.rules.facts;

import dev.thence.storage.BatchedRows;
import dev.thence.storage.BlockCache;
import dev.thence.storage.HeapRecords;
import dev.thence.storage.Merge;
import dev.thence.storage.Records;
import dev.thence.storage.Table;
import dev.thence.storage.sort.Scratch;
import dev.thence.storage.sort.ScratchRecords;
import dev.thence.storage.sort.Sorter;

/** Where a commit keeps the tables that last only as long as it does. */
public record Room(Scratch scratch, BlockCache cache) {
    /** A table with fewer rows is not worth packing away. */
    static final int FEW_ROWS = 2000;

    /** Sorts rows, and keeps one of those that have the same key. */
    public Sorter sorter() {
        return Sorter.combining(scratch, Merge.NEWEST);
    }

    /** @param most at least the number of rows */
    public Table table(BatchedRows rows, long most) {
        return most < FEW_ROWS ? write(rows, new HeapRecords()) : write(rows, new ScratchRecords(scratch, cache));
    }

    private static <R extends Records & Records.Writer> Table write(BatchedRows rows, R records) {
        Table.Builder builder = new Table.Builder(records, 0);
        builder.addAll(rows);
        builder.finish();
        return new Table(records, 0);
    }
}
