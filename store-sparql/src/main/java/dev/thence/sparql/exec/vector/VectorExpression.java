package dev.thence.sparql.exec.vector;

import dev.thence.sparql.algebra.Builtin;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.exec.batch.Batch;
import dev.thence.sparql.expr.ValueRange;
import dev.thence.term.Ids;
import dev.thence.term.inline.ValueIds;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Arithmetic on columns. It keeps its vectors from one batch to the next, so it belongs to one thread. */
@FunctionalInterface
public interface VectorExpression {
    /** The values in a batch's rows, which the caller may change. It is null if the batch has none that suit. */
    @Nullable
    NumberVector evaluate(Batch batch);

    /** Null if the expression has a part that only an evaluator can work out. */
    static @Nullable VectorExpression of(Expression expression) {
        NumberVector own = new NumberVector();
        if (expression instanceof Variable variable) {
            return batch -> own.load(batch.column(variable.number()).ids, batch.size);
        }
        if (expression instanceof Constant constant) {
            return constant(constant, own);
        }
        if (!(expression instanceof Expression.Call call) || call.arguments().isEmpty()) {
            return null;
        }
        Builtin operator = call.operator();
        return switch (operator) {
            case ADD, SUBTRACT, MULTIPLY, DIVIDE -> fold(operator, call.arguments());
            case UNARY_MINUS, ABS, FLOOR, CEIL, ROUND -> {
                VectorExpression operand = of(call.arguments().get(0));
                yield operand == null ? null : batch -> VectorArithmetic.unary(operator, operand.evaluate(batch));
            }
            case YEAR, MONTH, DAY, HOURS, MINUTES ->
                call.arguments().get(0) instanceof Variable variable
                        ? batch ->
                                VectorArithmetic.field(operator, batch.column(variable.number()).ids, batch.size, own)
                        : null;
            default -> null;
        };
    }

    private static @Nullable VectorExpression constant(Constant constant, NumberVector own) {
        long id = ValueIds.of(constant.value());
        NumberVector one = id == Ids.NONE ? null : new NumberVector().load(new long[] {id}, 1);
        if (one == null) {
            return null;
        }
        return batch -> {
            own.reset(one.kind, one.scale, batch.size).zoned = one.zoned;
            Arrays.fill(own.digits, 0, batch.size, one.digits[0]);
            Arrays.fill(own.reals, 0, batch.size, one.reals[0]);
            return own;
        };
    }

    private static @Nullable VectorExpression fold(Builtin operator, List<Expression> operands) {
        VectorExpression[] parts = new VectorExpression[operands.size()];
        for (int i = 0; i < parts.length; i++) {
            VectorExpression part = operands.size() > ValueRange.MAX_OPERANDS ? null : of(operands.get(i));
            if (part == null) {
                return null;
            }
            parts[i] = part;
        }
        return batch -> {
            NumberVector result = parts[0].evaluate(batch);
            for (int i = 1; i < parts.length && result != null; i++) {
                NumberVector other = parts[i].evaluate(batch);
                result = other == null
                        ? null
                        : VectorArithmetic.binary(operator, result, other, operands.get(i) instanceof Constant);
            }
            return result;
        };
    }
}
