package dev.thence.sparql.exec.row;

import com.google.common.base.Suppliers;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.budget.Budget;
import dev.thence.sparql.exec.batch.Batch;
import dev.thence.sparql.exec.batch.BatchRow;
import dev.thence.sparql.exec.batch.Column;
import dev.thence.sparql.exec.batch.Execution;
import dev.thence.sparql.exec.batch.MapOperator;
import dev.thence.sparql.exec.batch.RequiredOutput;
import dev.thence.sparql.exec.vector.NumberVector;
import dev.thence.sparql.exec.vector.VectorCondition;
import dev.thence.sparql.expr.Evaluator;
import dev.thence.sparql.expr.ExpressionCompiler;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Keeps the rows for which a condition is true. */
public final class Filter extends MapOperator {
    private final Evaluator condition;
    private final Budget.Meter meter;
    private final BatchRow cursor;
    private final int[] carried;
    private final int onlyRead;

    /** The same condition on columns, which is made for the first batch that is large enough to repay it. */
    private final Supplier<Optional<VectorCondition>> onColumns;

    public Filter(Execution execution, Expression condition, RequiredOutput required) {
        this.onColumns = Suppliers.memoize(() -> Optional.ofNullable(VectorCondition.of(condition, execution)));
        this.condition = new ExpressionCompiler(execution).compile(condition);
        this.meter = execution.meter;
        this.onlyRead = BatchRow.onlyRead(condition);
        this.cursor = new BatchRow(execution, condition.variables());
        this.carried = required.variables().numbers();
    }

    @Override
    public @Nullable Batch map(Batch input) {
        int[] kept = new int[input.size];
        int size = 0;
        Column only = onlyRead < 0 ? null : input.column(onlyRead);
        byte[] verdicts = input.size < NumberVector.FEW_ROWS ? null : verdicts(input);
        for (int row = 0, passes = 0; row < input.size; row++) {
            if (verdicts != null && verdicts[row] != VectorCondition.UNKNOWN) {
                passes = verdicts[row];
            } else if (only == null || !only.repeats(row)) {
                meter.tick();
                passes = condition.holds(cursor.at(input, row)) ? 1 : 0;
            }
            kept[size] = row;
            size += passes;
        }
        return size == 0 ? null : size == input.size ? input : input.select(kept, size, carried);
    }

    private byte @Nullable [] verdicts(Batch input) {
        VectorCondition vector = onColumns.get().orElse(null);
        if (vector == null) {
            return null;
        }
        byte[] verdicts = new byte[input.size];
        vector.test(input, verdicts);
        return verdicts;
    }
}
