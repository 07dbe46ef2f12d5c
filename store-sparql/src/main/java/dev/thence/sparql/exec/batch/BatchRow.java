package dev.thence.sparql.exec.batch;

import dev.thence.dictionary.Dictionary;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.expr.Literals;
import dev.thence.sparql.expr.Row;
import dev.thence.term.Ids;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** Shows expressions one row of a batch. */
public final class BatchRow implements Row {
    private final Dictionary dictionary;

    /** The variables that have been decoded in this batch, and how often each. */
    private final int[] decoded;

    private final int[] decodes;
    private Batch batch;
    private int row;

    public BatchRow(Execution execution, VarSet read) {
        this.dictionary = execution.dictionary;
        this.batch = execution.emptyRow;
        this.decoded = read.numbers();
        this.decodes = new int[Math.min(decoded.length, 4)];
    }

    /** The one variable that an expression's value depends on, or -1. */
    public static int onlyRead(Expression expression) {
        VarSet read = expression.variables();
        return read.size() == 1 && !expression.isVolatile() ? read.numbers()[0] : -1;
    }

    public BatchRow at(Batch rows, int position) {
        if (rows != batch) {
            enter(rows);
        }
        row = position;
        return this;
    }

    /** A variable that most rows of the last batch needed decoded is fetched for the whole of this one. */
    private void enter(Batch rows) {
        for (int i = 0; i < decodes.length; i++) {
            if (2 * decodes[i] > batch.size) {
                dictionary.prefetch(rows.column(decoded[i]).ids, rows.size, true);
            }
            decodes[i] = 0;
        }
        batch = rows;
    }

    @Override
    public @Nullable Value value(int variable) {
        for (int i = 0; i < decodes.length; i++) {
            decodes[i] += decoded[i] == variable ? 1 : 0;
        }
        Column column = batch.column(variable);
        return Ids.isValue(column.ids[row]) ? Literals.ofValueId(column.ids[row]) : column.value(row, dictionary);
    }

    @Override
    public long id(int variable) {
        return batch.column(variable).ids[row];
    }
}
