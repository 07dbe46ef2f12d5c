package dev.thence.sparql.exec.scan;

import dev.thence.quad.Scan;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Term;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.data.GraphSource;
import dev.thence.sparql.exec.batch.Batch;
import dev.thence.sparql.exec.batch.Column;
import dev.thence.sparql.exec.batch.Execution;
import dev.thence.sparql.expr.Literals;
import dev.thence.sparql.expr.Row;
import dev.thence.term.Ids;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** A scan of one triple pattern, opened for each row of a batch with what that row binds. */
final class PatternScan {
    static final int CONSTANT = -1;

    final Scan scan;

    /** The variable in each place. */
    final int[] variables = new int[4];

    /** The pattern as it was last opened. */
    final long[] ids = new long[4];

    private final Execution execution;
    private final GraphSource source;
    private final Pattern.Triple pattern;
    private final @Nullable Column[] columns = new Column[4];

    PatternScan(Execution execution, Pattern.Triple pattern) {
        this.execution = execution;
        this.pattern = pattern;
        this.source = execution.dataset.sourceOf(pattern);
        this.scan = source.scan();
        for (int place = 0; place < 4; place++) {
            Term term = pattern.at(place);
            variables[place] = term instanceof Variable variable ? variable.number() : CONSTANT;
            ids[place] = source.id(pattern, place);
        }
        if (variables[1] == CONSTANT && variables[2] == CONSTANT) {
            scan.expectSubjectsToVary();
        }
    }

    void use(Batch input) {
        for (int place = 0; place < 4; place++) {
            Column column = variables[place] == CONSTANT ? null : input.columns[variables[place]];
            columns[place] = column == null ? null : column.resolved(input.size, execution);
            if (variables[place] != CONSTANT) {
                ids[place] = Scan.ANY;
            }
        }
    }

    boolean isInDefaultGraph() {
        return pattern.graph() == null;
    }

    /** Whether the batch in use binds a place in each of its rows. */
    boolean isAlwaysBound(int place, int size) {
        Column column = columns[place];
        for (int row = 0; column != null && row < size; row++) {
            if (column.ids[row] == Ids.NONE) {
                return false;
            }
        }
        return column != null;
    }

    /** False if the store lacks one of the terms, so that nothing can match. */
    boolean open(int row) {
        boolean known = true;
        for (int place = 0; place < 4; place++) {
            Column column = columns[place];
            if (column != null) {
                long id = column.ids[row];
                ids[place] = id == Ids.NONE ? Scan.ANY : id == Row.NO_ID ? Ids.NONE : id;
            }
            known &= ids[place] != Ids.NONE;
        }
        if (execution.dataset.isObserved()) {
            source.observe(term(0, row), term(1, row), term(2, row), term(Scan.GRAPH, row));
        }
        if (known) {
            scan.open(ids[0], ids[1], ids[2], ids[3]);
        }
        return known;
    }

    private @Nullable Value term(int place, int row) {
        Column column = columns[place];
        return pattern.at(place) instanceof Constant constant
                ? constant.value()
                : column == null ? null : Literals.settled(column.value(row, execution.dictionary));
    }
}
