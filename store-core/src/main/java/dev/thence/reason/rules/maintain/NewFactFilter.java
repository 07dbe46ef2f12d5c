package dev.thence.reason.rules.maintain;

import static dev.thence.reason.rules.facts.FactRows.OBJECT;
import static dev.thence.reason.rules.facts.FactRows.PREDICATE;
import static dev.thence.reason.rules.facts.FactRows.SUBJECT;
import static dev.thence.storage.RowBatch.VALUE;
import static dev.thence.storage.RowBatch.WIDTH;

import dev.thence.quad.RuleClosure;
import dev.thence.reason.rules.compile.Program;
import dev.thence.reason.rules.eval.SameAsGroups;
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

    /** Whether the program may have to be compiled again for what has been added. */
    boolean changesProgram;
    /** Whether what has been added gives another name to a constant that some rule concludes. */
    boolean renamesConclusions;

    private final Program program;
    private final List<Cursor> stored;
    private final SameAsGroups sameAsGroups = new SameAsGroups();
    private RowBatch edges = new RowBatch(0);
    private RowBatch paths = new RowBatch(0);

    NewFactFilter(Program program, Facts facts, TempSpace tempSpace) {
        this.program = program;
        this.stored = facts.cursors();
        this.added = new FactSpool(tempSpace);
    }

    /** The batches come in order. */
    void admit(RowBatch candidates) {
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
            boolean path = CandidateFacts.isPath(cells[at + VALUE]);
            if (path || p != program.sameAs || s == o || sameAsGroups.joins(s, o)) {
                changesProgram |= program.dependsOnDerived(s, p, o, path);
                renamesConclusions |= program.renamesConclusion(s, p, o);
                FactRows.add(path ? paths : edges, s, p, o, CandidateFacts.rank(cells[at + VALUE]), path);
            }
        }
    }
}
