package dev.thence.sparql.expr;

import dev.thence.sparql.algebra.Builtin;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Lists;
import dev.thence.sparql.algebra.Variable;
import dev.thence.term.inline.ValueForm;
import dev.thence.term.xsd.XsdDateTime;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.LongFunction;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * The values that pass some comparisons, such as {@code ?v >= 10 && ?v < 20}. Among the ids of a {@link ValueForm} those are
 * a few intervals. Their ends are searched for with the very comparison that a filter would make, so they follow every rule
 * of rounding and of zones.
 */
public sealed interface ValueRange {
    /** Passes every value. */
    ValueRange ALL = new Combination(List.of(), true);

    /** A longer {@code IN} is quicker to answer from its hash table. */
    int MAX_OPERANDS = 64;

    /** The ids of a form that pass: the least and the most of each interval, in ascending order. */
    long[] intervals(ValueForm form);

    boolean admits(Value term);

    /**
     * Whether a condition only compares a variable with bounds that do not depend on it, joined by {@code &&} and
     * {@code ||}.
     */
    static boolean limits(Expression condition, Variable variable) {
        if (!(condition instanceof Expression.Call call) || call.arguments().size() > MAX_OPERANDS) {
            return false;
        }
        List<Expression> operands = call.arguments();
        return switch (call.operator()) {
            case AND, OR -> operands.stream().allMatch(operand -> limits(operand, variable));
            case IN ->
                operands.get(0).equals(variable) && operands.stream().skip(1).allMatch(each -> isBound(each, variable));
            case EQUAL, LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL ->
                operands.contains(variable)
                        && isBound(operands.get(operands.get(0).equals(variable) ? 1 : 0), variable);
            default -> false;
        };
    }

    private static boolean isBound(Expression bound, Variable variable) {
        return !bound.variables().contains(variable)
                && !bound.isVolatile()
                && !bound.anyPart(Expression.Exists.class::isInstance);
    }

    /** Gives the range of some conditions, each of which {@link #limits} the variable, for the row that has their bounds. */
    static Function<Row, ValueRange> compile(List<Expression> conditions, Variable variable, Environment environment) {
        return compile(new Expression.Call(Builtin.AND, conditions), variable, environment);
    }

    private static Function<Row, ValueRange> compile(Expression condition, Variable variable, Environment environment) {
        List<Expression> operands = condition.arguments();
        if (condition.is(Builtin.AND) || condition.is(Builtin.OR) || condition.is(Builtin.IN)) {
            List<Expression> conditions = condition.is(Builtin.IN)
                    ? Lists.map(
                            operands.subList(1, operands.size()),
                            each -> new Expression.Call(Builtin.EQUAL, variable, each))
                    : operands;
            List<Function<Row, ValueRange>> parts = Lists.map(conditions, each -> compile(each, variable, environment));
            return row -> new Combination(Lists.map(parts, part -> part.apply(row)), condition.is(Builtin.AND));
        }
        boolean isFirst = operands.get(0).equals(variable);
        Evaluator bound = new ExpressionCompiler(environment).compile(operands.get(isFirst ? 1 : 0));
        boolean above = condition.is(Builtin.GREATER) || condition.is(Builtin.GREATER_OR_EQUAL);
        boolean below = condition.is(Builtin.LESS) || condition.is(Builtin.LESS_OR_EQUAL);
        boolean equal = !condition.is(Builtin.GREATER) && !condition.is(Builtin.LESS);
        return row -> new Bound(
                bound.evaluate(row), isFirst ? below : above, equal, isFirst ? above : below, environment.mixesDates());
    }

    /** The values that are below a bound, equal to it or above it, as the flags say. A bound that is an error has none. */
    record Bound(@Nullable Value bound, boolean below, boolean equal, boolean above, boolean mixesDates)
            implements ValueRange {
        @Override
        public boolean admits(Value term) {
            if (!below && !above) {
                return Boolean.TRUE.equals(Operators.equal(operand(term), operand(bound)));
            }
            return switch (Operators.compare(operand(term), operand(bound))) {
                case LESS -> below;
                case EQUAL -> equal;
                case GREATER -> above;
                case UNORDERED, ERROR -> false;
            };
        }

        private @Nullable Value operand(@Nullable Value value) {
            return mixesDates ? Temporals.asDateTime(value) : value;
        }

        @Override
        public long[] intervals(ValueForm form) {
            Object key = Literals.key(bound);
            double near = key instanceof Number number
                    ? number.doubleValue()
                    : key instanceof XsdDateTime moment ? moment.instant().doubleValue() : 0;
            LongFunction<Comparison> comparison =
                    id -> Operators.compare(operand(new ComputedLiteral(form.datatype, form.key(id))), operand(bound));
            Comparison ofZero = comparison.apply(form.zero);
            // Only a time can be comparable with some of a form's values and not with others.
            if (ofZero == Comparison.UNORDERED || (ofZero == Comparison.ERROR && !(key instanceof XsdDateTime))) {
                return new long[0];
            }
            long guess = form.near(near);
            long least = below
                    ? form.first
                    : form.firstThat(id -> isBeyond(comparison.apply(id), Comparison.GREATER), guess);
            long end = above
                    ? form.last + 1
                    : form.firstThat(id -> !isBeyond(comparison.apply(id), Comparison.LESS), guess);
            return least < end ? new long[] {least, end - 1} : new long[0];
        }

        private boolean isBeyond(Comparison found, Comparison side) {
            return found == side || (equal && found == Comparison.EQUAL);
        }
    }

    /** The values that are in all of some ranges, or in any. */
    record Combination(List<ValueRange> parts, boolean all) implements ValueRange {
        @Override
        public boolean admits(Value term) {
            return all
                    ? parts.stream().allMatch(part -> part.admits(term))
                    : parts.stream().anyMatch(part -> part.admits(term));
        }

        @Override
        public long[] intervals(ValueForm form) {
            if (parts.size() < 2) {
                return parts.size() == 1
                        ? parts.get(0).intervals(form)
                        : all ? new long[] {form.first, form.last} : new long[0];
            }
            // How the number of parts that have an id changes at each end of an interval.
            Map<Long, Integer> changes = new TreeMap<>();
            for (ValueRange part : parts) {
                long[] ends = part.intervals(form);
                for (int at = 0; at < ends.length; at += 2) {
                    changes.merge(ends[at], 1, Integer::sum);
                    changes.merge(ends[at + 1] + 1, -1, Integer::sum);
                }
            }
            LongList ends = new LongArrayList();
            int depth = 0;
            for (Map.Entry<Long, Integer> change : changes.entrySet()) {
                depth += change.getValue();
                boolean inside = depth >= (all ? parts.size() : 1);
                if (inside == (ends.size() % 2 == 0)) {
                    ends.add(inside ? change.getKey() : change.getKey() - 1);
                }
            }
            return ends.toLongArray();
        }
    }
}
