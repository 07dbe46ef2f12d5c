package dev.thence.reason.rules.maintain;

import static dev.thence.reason.rules.facts.FactRows.OBJECT;
import static dev.thence.reason.rules.facts.FactRows.PREDICATE;
import static dev.thence.reason.rules.facts.FactRows.SUBJECT;
import static dev.thence.storage.RowBatch.VALUE;
import static dev.thence.storage.RowBatch.WIDTH;

import dev.thence.quad.Hidden;
import dev.thence.quad.RuleClosure;
import dev.thence.reason.rules.facts.CandidateFacts;
import dev.thence.reason.rules.facts.FactRows;
import dev.thence.reason.rules.facts.FactSpool;
import dev.thence.reason.rules.facts.Facts;
import dev.thence.storage.Cursor;
import dev.thence.storage.RowBatch;
import dev.thence.storage.sort.TempSpace;
import java.util.List;

/** Keeps those of a round's {@link CandidateFacts} that do not hold yet, by a merge with the stored facts. */
final class NewFactFilter {

    final FactSpool added;

    /** The new facts that rules only propose, for an {@link EqualNameLinker} and a {@link RestrictionGrouper} to decide on. */
    final FactSpool links;

    final FactSpool restrictions;

    private final boolean chosen;
    private final SchemaChanges schema;
    private final List<Cursor> stored;
    private RowBatch edges = new RowBatch(0);
    private RowBatch paths = new RowBatch(0);

    /** @param chosen whether the candidates are the outcome of those decisions, and so no proposals */
    NewFactFilter(CandidateFacts candidates, boolean chosen, Facts facts, SchemaChanges schema, TempSpace tempSpace) {
        this.chosen = chosen;
        this.schema = schema;
        this.stored = facts.cursors();
        this.added = new FactSpool(tempSpace);
        this.links = new FactSpool(tempSpace);
        this.restrictions = new FactSpool(tempSpace);
        candidates.sorted().forEachBatch(this::admit);
    }

    private void admit(RowBatch candidates) {
        for (Cursor row : stored) {
            dropHeld(candidates, row);
        }
        edges = edges.emptied(candidates.rows());
        paths = paths.emptied(candidates.rows());
        divide(candidates.cells, candidates.end);
        added.ofKind(RuleClosure.DIRECT).add(edges);
        added.ofKind(RuleClosure.PATH).add(paths);
    }

    /** The cursor only moves on, so a candidate that falls in a gap between its rows costs no seek. */
    private static void dropHeld(RowBatch candidates, Cursor row) {
        long[] cells = candidates.cells;
        for (int at = 0; (at = candidates.firstFrom(at, row.k0, row.k1, row.k2)) < candidates.end; at += WIDTH) {
            if (holds(row, cells[at], cells[at + 1], cells[at + 2])) {
                cells[at + VALUE] = 0;
            }
        }
        candidates.dropZeros();
    }

    private static boolean holds(Cursor row, long k0, long k1, long k2) {
        for (row.seek(k0, k1, k2, 0); row.k0 == k0 && row.k1 == k1 && row.k2 == k2; row.next()) {
            if (row.value != 0) {
                return true;
            }
        }
        return false;
    }

    private void divide(long[] cells, int end) {
        for (int at = 0; at < end; at += WIDTH) {
            long s = cells[at + SUBJECT];
            long p = cells[at + PREDICATE];
            long o = cells[at + OBJECT];
            long rank = CandidateFacts.rank(cells[at + VALUE]);
            boolean path = CandidateFacts.isPath(cells[at + VALUE]);
            if (!chosen && (p == Hidden.TWIN || p == Hidden.ON)) {
                (p == Hidden.TWIN ? links : restrictions).add(s, p, o, rank, false);
            } else {
                schema.noteDerived(s, p, o, path);
                FactRows.add(path ? paths : edges, s, p, o, rank, path);
            }
        }
    }
}
