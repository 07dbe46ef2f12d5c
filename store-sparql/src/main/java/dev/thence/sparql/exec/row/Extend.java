package dev.thence.sparql.exec.row;

import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.exec.batch.Batch;
import dev.thence.sparql.exec.batch.BatchRow;
import dev.thence.sparql.exec.batch.Column;
import dev.thence.sparql.exec.batch.Execution;
import dev.thence.sparql.exec.batch.PerRowOperator;
import dev.thence.sparql.exec.batch.RequiredOutput;
import dev.thence.sparql.exec.vector.NumberVector;
import dev.thence.sparql.exec.vector.VectorExpression;
import dev.thence.sparql.expr.Evaluator;
import dev.thence.sparql.expr.ExpressionCompiler;
import dev.thence.sparql.expr.Literals;
import dev.thence.sparql.expr.Row;
import dev.thence.sparql.plan.Operation;
import dev.thence.term.Ids;
import dev.thence.term.inline.ValueForm;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** Binds a variable to the value of an expression. */
public final class Extend extends PerRowOperator {
    /** A batch ends early once its computed values take this much. */
    private static final long MAX_BYTES = 1 << 20;

    private final Execution execution;
    private final int variable;
    private final Expression expression;
    private final Evaluator evaluator;
    /** The same expression on columns, if it can be. Its results are value ids, so the store must have those. */
    private final @Nullable VectorExpression onColumns;

    private final boolean isRequired;
    private final int[] carried;
    private final int onlyRead;
    private final BatchRow cursor;

    public Extend(Execution execution, Operation.Extend extend, RequiredOutput required) {
        super(execution);
        this.execution = execution;
        this.variable = extend.variable().number();
        this.expression = extend.expression();
        this.evaluator = new ExpressionCompiler(execution).compile(expression);
        this.onColumns = expression instanceof Expression.Call && execution.dictionary.hasValueIds()
                ? VectorExpression.of(expression)
                : null;
        this.isRequired = required.variables().contains(variable);
        this.carried = required.variables().with(variable).numbers();
        this.cursor = new BatchRow(execution, expression.variables());
        this.onlyRead = BatchRow.onlyRead(expression);
    }

    @Override
    public @Nullable Batch next() {
        Batch output = null;
        while (output == null && row < input.size) {
            int from = row;
            if (!isRequired && input.columns[variable] == null) {
                row = input.size;
                return input;
            }
            Column values = evaluate();
            Batch part =
                    row - from == input.size ? input : input.select(Batch.range(from, row - from), row - from, carried);
            output = part.columns[variable] == null ? part.with(variable, values) : agreeing(part, values);
        }
        return output;
    }

    private Column evaluate() {
        if (expression instanceof Variable source) {
            row = input.size;
            return input.column(source.number());
        }
        NumberVector numbers =
                onColumns == null || row > 0 || input.size < NumberVector.FEW_ROWS ? null : onColumns.evaluate(input);
        Column all = numbers == null ? null : column(numbers);
        if (all != null) {
            row = input.size;
            return all;
        }
        @Nullable Value[] values = new Value[input.size - row];
        int size = 0;
        Column only = onlyRead < 0 ? null : input.column(onlyRead);
        for (long bytes = 0; row < input.size && bytes < MAX_BYTES; row++, size++) {
            if (only != null && size > 0 && only.repeats(row)) {
                values[size] = values[size - 1];
            } else {
                execution.meter.tick();
                values[size] = evaluator.evaluate(cursor.at(input, row));
                bytes += Literals.bytes(values[size]);
            }
        }
        return Column.of(values, size);
    }

    /** The whole batch's values, or null if those that need objects take too much room. */
    private @Nullable Column column(NumberVector numbers) {
        long[] ids = new long[input.size];
        @Nullable Value[] values = null;
        long bytes = 0;
        for (int at = 0; at < input.size && bytes < MAX_BYTES; at++) {
            ids[at] = numbers.id(at);
            if (ids[at] == Ids.NONE) {
                execution.meter.tick();
                values = values == null ? new Value[input.size] : values;
                values[at] = numbers.isReal() && !numbers.skipped[at]
                        ? Literals.floating(numbers.reals[at], numbers.kind == ValueForm.Kind.DOUBLE)
                        : evaluator.evaluate(cursor.at(input, at));
                ids[at] = values[at] == null ? Ids.NONE : Row.NO_ID;
                bytes += Literals.bytes(values[at]);
            }
        }
        return bytes < MAX_BYTES ? new Column(ids, values) : null;
    }

    /** Where the variable is bound already, the two values must be the same term. */
    private @Nullable Batch agreeing(Batch part, Column values) {
        Column old = part.resolved(variable, execution);
        Column computed = values.resolved(part.size, execution);
        int[] kept = new int[part.size];
        int size = 0;
        for (int i = 0; i < part.size; i++) {
            kept[size] = i;
            size += old.ids[i] == Ids.NONE || computed.ids[i] == Ids.NONE || old.sameTerm(i, computed, i) ? 1 : 0;
        }
        return size == 0
                ? null
                : part.with(variable, old.orElse(computed, part.size)).select(kept, size, carried);
    }
}
