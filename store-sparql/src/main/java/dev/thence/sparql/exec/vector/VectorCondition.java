package dev.thence.sparql.exec.vector;

import dev.thence.sparql.algebra.Builtin;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.exec.batch.Batch;
import dev.thence.sparql.exec.batch.Execution;
import dev.thence.sparql.expr.Row;
import dev.thence.sparql.expr.ValueRange;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A filter's condition on columns. It belongs to one thread. */
@FunctionalInterface
public interface VectorCondition {
    /** The condition is false, or an error. */
    byte FAILS = 0;

    byte PASSES = 1;

    /** Only the condition's evaluator can tell. */
    byte UNKNOWN = 2;

    /** Writes a verdict for each row. */
    void test(Batch batch, byte[] verdicts);

    /** Null if the condition is of no kind that runs on columns. */
    static @Nullable VectorCondition of(Expression condition, Execution execution) {
        List<Expression> operands = condition.arguments();
        Variable only = condition.variables().size() == 1 ? firstVariable(condition) : null;
        if (only != null && ValueRange.limits(condition, only)) {
            return new RangeCondition(
                    only.number(),
                    ValueRange.compile(List.of(condition), only, execution).apply(Row.EMPTY));
        }
        if (condition.is(Builtin.AND) || condition.is(Builtin.OR)) {
            return connective(operands, condition.is(Builtin.OR) ? PASSES : FAILS, execution);
        }
        if (!(condition instanceof Expression.Call call && call.operator().isComparison())) {
            return null;
        }
        VectorExpression left = VectorExpression.of(operands.get(0));
        VectorExpression right = VectorExpression.of(operands.get(1));
        return left == null || right == null
                ? null
                : (batch, verdicts) -> compare(call.operator(), left, right, batch, verdicts);
    }

    private static @Nullable Variable firstVariable(Expression expression) {
        Variable found = expression instanceof Variable variable ? variable : null;
        for (int i = 0; found == null && i < expression.arguments().size(); i++) {
            found = firstVariable(expression.arguments().get(i));
        }
        return found;
    }

    /** One operand with the deciding verdict settles a row. */
    private static @Nullable VectorCondition connective(List<Expression> operands, byte deciding, Execution execution) {
        List<VectorCondition> parts = new ArrayList<>();
        for (Expression operand : operands) {
            VectorCondition part = operands.size() > ValueRange.MAX_OPERANDS ? null : of(operand, execution);
            if (part == null) {
                return null;
            }
            parts.add(part);
        }
        return (batch, verdicts) -> {
            byte[] own = new byte[batch.size];
            Arrays.fill(verdicts, 0, batch.size, deciding == PASSES ? FAILS : PASSES);
            for (VectorCondition part : parts) {
                part.test(batch, own);
                for (int row = 0; row < batch.size; row++) {
                    boolean takes = own[row] == deciding || (own[row] == UNKNOWN && verdicts[row] != deciding);
                    verdicts[row] = takes ? own[row] : verdicts[row];
                }
            }
        };
    }

    private static void compare(
            Builtin operator, VectorExpression left, VectorExpression right, Batch batch, byte[] verdicts) {
        NumberVector a = left.evaluate(batch);
        NumberVector b = a == null ? null : right.evaluate(batch);
        if (a == null || b == null || !(a.unifyKinds(b) || (a.kind == b.kind && a.zoned == b.zoned))) {
            Arrays.fill(verdicts, 0, batch.size, UNKNOWN);
            return;
        }
        if (!a.isReal()) {
            a.unifyScales(b);
        }
        // The verdicts for less, equal and greater, and then for NaN.
        byte[] outcomes = switch (operator) {
            case LESS -> new byte[] {PASSES, FAILS, FAILS, FAILS};
            case LESS_OR_EQUAL -> new byte[] {PASSES, PASSES, FAILS, FAILS};
            case EQUAL -> new byte[] {FAILS, PASSES, FAILS, FAILS};
            case NOT_EQUAL -> new byte[] {PASSES, FAILS, PASSES, PASSES};
            case GREATER_OR_EQUAL -> new byte[] {FAILS, PASSES, PASSES, FAILS};
            default -> new byte[] {FAILS, FAILS, PASSES, FAILS};
        };
        boolean real = a.isReal();
        for (int row = 0; row < batch.size; row++) {
            int outcome = real ? outcome(a.reals[row], b.reals[row]) : outcome(a.digits[row], b.digits[row]);
            verdicts[row] = a.skipped[row] ? UNKNOWN : outcomes[outcome];
        }
    }

    private static int outcome(double a, double b) {
        return (a == b ? 1 : 0) + (a > b ? 2 : 0) + (Double.isNaN(a) || Double.isNaN(b) ? 3 : 0);
    }

    private static int outcome(long a, long b) {
        return (a >= b ? 1 : 0) + (a > b ? 1 : 0);
    }
}
