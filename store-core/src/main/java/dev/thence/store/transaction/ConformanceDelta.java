package dev.thence.store.transaction;

import dev.thence.dictionary.Interner;
import dev.thence.quad.Index;
import dev.thence.quad.Indexes;
import dev.thence.storage.BatchedRows;
import dev.thence.storage.RowBatch;
import dev.thence.storage.RowMerge;
import dev.thence.storage.Rows;
import dev.thence.storage.sort.Sorter;
import dev.thence.storage.sort.TempSpace;
import dev.thence.store.layer.CommitDelta;
import java.util.Collection;
import java.util.List;
import java.util.function.ToLongFunction;
import org.eclipse.rdf4j.model.Value;

/** The rows of a layer that brings the {@link Nonconforming} nodes up to date. */
public final class ConformanceDelta extends CommitDelta {
    private final ToLongFunction<Value> ids;

    /** 1 for each row that is added and -1 for each that is removed, so that a row which stays cancels out. */
    private final Sorter changes;

    /** The function gives terms their ids in the interner. */
    public ConformanceDelta(Interner terms, ToLongFunction<Value> ids, TempSpace tempSpace) {
        super(terms);
        this.ids = ids;
        this.changes = Sorter.combining(tempSpace, Long::sum);
    }

    /** The id of a shape or a focus node that may not be in the dictionary yet. */
    public long id(Value term) {
        return ids.applyAsLong(term);
    }

    /** The pair must not be in the table, unless it is removed too. */
    public void add(long shape, long node) {
        changes.add(shape, node, 0, 0, 1);
    }

    /** The pair must be in the table. */
    public void remove(long shape, long node) {
        changes.add(shape, node, 0, 0, -1);
    }

    public void removeAll(Indexes stored) {
        for (Rows row = RowMerge.of(stored.tables(Index.NONCONFORMING), true); row.next(); ) {
            remove(row.k0, row.k1);
        }
    }

    @Override
    public Collection<Index> indexes() {
        return List.of(Index.NONCONFORMING);
    }

    @Override
    public List<BatchedRows> rows(Index index) {
        return index != Index.NONCONFORMING
                ? List.of()
                : List.of(changes.sorted().edited(batch -> {
                    for (int at = RowBatch.VALUE; at < batch.end; at += RowBatch.WIDTH) {
                        batch.cells[at] = Math.max(0, batch.cells[at]);
                    }
                }));
    }

    @Override
    public long weight() {
        return terms.waiting() + changes.size();
    }
}
