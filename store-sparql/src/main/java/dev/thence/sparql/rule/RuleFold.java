package dev.thence.sparql.rule;

import static java.util.Objects.requireNonNull;

import dev.thence.InputException;
import dev.thence.io.write.TermFormatter;
import dev.thence.limit.Cancellation;
import dev.thence.reason.rules.model.BodyLiteral;
import dev.thence.reason.rules.model.RuleTerms;
import dev.thence.sparql.algebra.Aggregate;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.GeoSparql;
import dev.thence.sparql.algebra.Lists;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.expr.Accumulator;
import dev.thence.sparql.expr.Literals;
import dev.thence.sparql.expr.OrderKey;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * Folds the rows of a group for a rule. The rows may come in any order, and the result must be the same on every replica and after any
 * history. So whatever depends on the order takes its values in that of {@code ORDER BY}.
 */
final class RuleFold implements BodyLiteral.Fold {

    /** An aggregate, and the condition on its result. With none, the result is the fold's. */
    record Test(Aggregate aggregate, @Nullable Expression condition) {}

    private static final Comparator<Value> ORDER =
            Comparator.<Value, OrderKey>comparing(OrderKey::of).thenComparing(TermFormatter::full);

    private final Cancellation cancellation;
    private final List<Part> parts;
    private @Nullable String irregularity;

    private RuleFold(List<Test> tests, VarSet variables, Cancellation cancellation) {
        this.cancellation = cancellation;
        parts = Lists.map(tests, test -> new Part(test, variables.numbers()));
    }

    /** A fold's arguments are some variables, in the order of their numbers. */
    static Function<Cancellation, BodyLiteral.Fold> supplier(List<Test> tests, VarSet variables) {
        for (Test test : tests) {
            if (test.aggregate.kind() == Aggregate.Kind.CUSTOM && !GeoSparql.isAggregate(test.aggregate.iri())) {
                throw new InputException("a rule cannot have the aggregate <" + test.aggregate.parameter()
                        + ">, whose value may depend on the order of the rows. Use SPARQL's own");
            }
            for (Expression argument : test.aggregate.arguments()) {
                if (argument.anyPart(Expression.Exists.class::isInstance)) {
                    throw new InputException(
                            "a rule cannot have EXISTS within an aggregate. BIND it to a variable in the subquery's pattern");
                }
                RuleExpression.checked(argument, RuleExpression.Use.KEY);
            }
            if (test.condition != null) {
                RuleExpression.checked(test.condition, RuleExpression.Use.KEY);
            }
        }
        return cancellation -> new RuleFold(tests, variables, cancellation);
    }

    static boolean isCount(Aggregate aggregate) {
        return aggregate.kind() == Aggregate.Kind.COUNT || aggregate.kind() == Aggregate.Kind.COUNT_ROWS;
    }

    /** Whether it matters to an aggregate how often a row occurs. */
    static boolean counts(Aggregate aggregate) {
        return !aggregate.distinct() && !picksOne(aggregate);
    }

    private static boolean picksOne(Aggregate aggregate) {
        return aggregate.kind() == Aggregate.Kind.MIN
                || aggregate.kind() == Aggregate.Kind.MAX
                || aggregate.kind() == Aggregate.Kind.SAMPLE;
    }

    @Override
    public void clear() {
        irregularity = null;
        parts.forEach(Part::clear);
    }

    @Override
    public void add(List<Value> arguments) {
        parts.forEach(part -> part.add(arguments));
    }

    @Override
    public @Nullable Value result() {
        Part first = parts.get(0);
        return first.condition == null
                ? RuleExpression.storable(first.result())
                : parts.stream().allMatch(part -> Constant.TRUE.value().equals(part.test(part.result())))
                        ? Constant.TRUE.value()
                        : null;
    }

    @Override
    public @Nullable String irregularity() {
        return irregularity;
    }

    /** The running value of one aggregate. */
    private final class Part {
        private final Aggregate aggregate;
        private final int[] positions;
        private final @Nullable RuleExpression argument;
        private final @Nullable RuleExpression condition;
        private final Set<Object> seen = new HashSet<>();

        /** The values that wait to be put in order. */
        private final List<Value> waiting = new ArrayList<>();

        private @Nullable Accumulator accumulator;
        private @Nullable Value best;
        private long count;

        Part(Test test, int[] variables) {
            aggregate = test.aggregate;
            positions = aggregate.arguments().stream()
                    .flatMapToInt(each -> IntStream.of(each.variables().numbers()))
                    .map(variable -> Arrays.binarySearch(variables, variable))
                    .toArray();
            argument = aggregate.kind() == Aggregate.Kind.COUNT_ROWS
                    ? null
                    : new RuleExpression(aggregate.arguments().get(0), RuleExpression.Use.KEY, cancellation);
            condition = test.condition == null
                    ? null
                    : new RuleExpression(test.condition, RuleExpression.Use.KEY, cancellation);
        }

        void clear() {
            seen.clear();
            waiting.clear();
            accumulator = isCount(aggregate) || picksOne(aggregate)
                    ? null
                    : Accumulator.supplier(aggregate, cancellation).get();
            best = null;
            count = 0;
        }

        void add(List<Value> row) {
            List<Value> inputs = new ArrayList<>(positions.length);
            for (int position : positions) {
                inputs.add(row.get(position));
            }
            Value value = argument == null ? null : Literals.settled(argument.apply(inputs));
            if (aggregate.distinct() && !seen.add(value == null ? inputs : value)) {
                return;
            }
            count += argument == null || value != null ? 1 : 0;
            if (condition != null && irregularity == null && !isCount(aggregate)) {
                irregularity = irregularity(value);
            }
            if (accumulator == null) {
                int direction = aggregate.kind() == Aggregate.Kind.MAX ? 1 : -1;
                best = value != null
                                && picksOne(aggregate)
                                && (best == null || direction * ORDER.compare(value, best) > 0)
                        ? value
                        : best;
            } else if (value == null
                    || (aggregate.kind() != Aggregate.Kind.GROUP_CONCAT && Literals.key(value) instanceof BigDecimal)) {
                accumulator.add(value, 1);
            } else {
                waiting.add(value);
            }
        }

        private @Nullable String irregularity(@Nullable Value value) {
            Object key = Literals.key(value);
            boolean nan = key instanceof Number number && Double.isNaN(number.doubleValue());
            if (aggregate.kind() != Aggregate.Kind.SUM) {
                return value == null || (!nan && test(value) != null)
                        ? null
                        : "its " + aggregate.kind() + " has " + TermFormatter.full(value)
                                + ", which cannot be compared with its bound";
            }
            if (!(key instanceof Number number) || nan) {
                return "its SUM has "
                        + (value == null ? "a row with no value" : TermFormatter.full(value) + ", which is no number");
            }
            boolean negative = number instanceof BigDecimal exact ? exact.signum() < 0 : number.doubleValue() < 0;
            return negative
                    ? "its SUM has the negative value " + requireNonNull(value).stringValue()
                    : null;
        }

        /** Null if the comparison is an error. */
        @Nullable
        Value test(@Nullable Value value) {
            return Literals.settled(
                    requireNonNull(condition).apply(List.of(value == null ? RuleTerms.UNBOUND : value)));
        }

        @Nullable
        Value result() {
            Accumulator total = accumulator;
            if (total == null) {
                return isCount(aggregate) ? Literals.integer(count) : best;
            }
            waiting.sort(ORDER);
            waiting.forEach(value -> total.add(value, 1));
            waiting.clear();
            return total.result();
        }
    }
}
