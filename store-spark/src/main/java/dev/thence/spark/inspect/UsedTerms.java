package dev.thence.spark.inspect;

import dev.thence.spark.table.QuadTable;
import dev.thence.spark.table.TermIds;
import dev.thence.spark.task.RowRdd;
import dev.thence.spark.task.Tasks;
import dev.thence.storage.sort.SummingBuffer;

/** The terms that a data set's quads have. */
final class UsedTerms {
    private UsedTerms() {}

    /** Rows (id, 0, 0, 0) with positive values, for the ids that are not the same everywhere. An id may have many. */
    static RowRdd of(QuadTable quads) {
        return quads.scanAll().rows(out -> {
            SummingBuffer uses = new SummingBuffer(out, Long.MAX_VALUE);
            return Tasks.worker(
                    row -> {
                        for (int column = 0; column < 4; column++) {
                            if (TermIds.isInTable(row.number(column))) {
                                uses.add(row.number(column), 0, 0, 0, 1);
                            }
                        }
                    },
                    uses::flush);
        });
    }
}
