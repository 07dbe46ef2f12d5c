package dev.thence.query;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.base.CoreDatatype;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.query.algebra.AggregateFunctionCall;
import org.eclipse.rdf4j.query.algebra.AggregateOperator;
import org.eclipse.rdf4j.query.algebra.Avg;
import org.eclipse.rdf4j.query.algebra.Count;
import org.eclipse.rdf4j.query.algebra.Group;
import org.eclipse.rdf4j.query.algebra.GroupConcat;
import org.eclipse.rdf4j.query.algebra.MathExpr;
import org.eclipse.rdf4j.query.algebra.Max;
import org.eclipse.rdf4j.query.algebra.Min;
import org.eclipse.rdf4j.query.algebra.Sample;
import org.eclipse.rdf4j.query.algebra.Sum;
import org.eclipse.rdf4j.query.algebra.UnaryValueOperator;
import org.eclipse.rdf4j.query.algebra.ValueConstant;
import org.eclipse.rdf4j.query.algebra.ValueExpr;
import org.eclipse.rdf4j.query.algebra.Var;
import org.eclipse.rdf4j.query.algebra.evaluation.ValueExprEvaluationException;
import org.eclipse.rdf4j.query.algebra.evaluation.util.MathUtil;
import org.jspecify.annotations.Nullable;

/** One of SPARQL's aggregates, for all the groups at once. */
final class Aggregate {
    private static final ValueFactory VALUES = SimpleValueFactory.getInstance();
    private static final Literal ZERO = integer(0);
    /** The state of a group in which the aggregate has met an error. */
    private static final Object FAILED = new Object();

    private final Row row;
    private final Budget.Meter meter;
    private final AggregateOperator kind;
    private final Expressions.@Nullable Term argument;
    /** The argument's slot: its own if it is a variable, or one that it is put in to be made distinct. */
    private final int slot;

    private final boolean isVariable;
    private final @Nullable Tuples seen;
    private final String separator;
    private final LongArrayList counts = new LongArrayList();
    private final List<@Nullable Object> states = new ArrayList<>();
    private long held;

    /** The slot {@code group} holds the number of the current solution's group. */
    Aggregate(Evaluation evaluation, AggregateOperator kind, Expressions expressions, Scope scope, int group) {
        ValueExpr arg = ((UnaryValueOperator) kind).getArg();
        this.row = evaluation.row;
        this.meter = evaluation.meter;
        this.kind = kind;
        this.argument = arg == null ? null : expressions.term(arg, scope);
        this.isVariable = arg instanceof Var;
        this.slot = arg instanceof Var variable ? scope.slot(variable) : row.newSlot();
        IntStream compared = arg != null
                ? IntStream.of(slot)
                : scope.maybe().stream()
                        .filter(name -> !name.startsWith("_anon_"))
                        .mapToInt(scope::slot);
        this.seen = kind.isDistinct()
                ? new Tuples(
                        evaluation,
                        IntStream.concat(IntStream.of(group), compared).toArray())
                : null;
        this.separator = kind instanceof GroupConcat concat && concat.getSeparator() instanceof ValueConstant text
                ? text.getValue().stringValue()
                : " ";
    }

    /** False if the group uses an aggregate that someone has added to RDF4J. */
    static boolean supports(Group group) {
        return group.getGroupElements().stream()
                .noneMatch(element -> element.getOperator() instanceof AggregateFunctionCall);
    }

    void clear() {
        hold(-held);
        counts.clear();
        states.clear();
        if (seen != null) {
            seen.clear();
        }
    }

    private void hold(long bytes) {
        held += bytes;
        meter.hold(bytes);
    }

    void add(int group) {
        boolean counting = kind instanceof Count;
        if (group == counts.size()) {
            hold(counting ? 24 : 200);
            counts.add(0);
            states.add(null);
        }
        Value value = argument == null || (counting && isVariable) ? null : argument.evaluate();
        if (argument != null && ((counting && isVariable) ? !row.isBound(slot) : value == null)) {
            // An unbound variable is no value to add, but a sum over an error is an error.
            if (!isVariable && (kind instanceof Sum || kind instanceof Avg)) {
                states.set(group, FAILED);
            }
            return;
        }
        if (seen != null && !isVariable && value != null) {
            row.set(slot, row.idOf(value));
        }
        if (seen == null || seen.addIfNew()) {
            counts.elements()[group]++;
            if (!counting && states.get(group) != FAILED) {
                states.set(group, fold(states.get(group), requireNonNull(value)));
            }
        }
    }

    private Object fold(@Nullable Object state, Value value) {
        if (kind instanceof Min || kind instanceof Max) {
            SortKey key = SortKey.of(value);
            int sign = kind instanceof Min ? 1 : -1;
            return state instanceof SortKey best && sign * best.compareTo(key) <= 0 ? best : key;
        }
        if (kind instanceof GroupConcat) {
            hold(4L * (value.stringValue().length() + separator.length()));
            return (state instanceof StringBuilder text ? text.append(separator) : new StringBuilder())
                    .append(value.stringValue());
        }
        if (kind instanceof Sample) {
            return state == null ? value : state;
        }
        return value instanceof Literal number
                ? compute(state == null ? ZERO : (Literal) state, number, MathExpr.MathOp.PLUS)
                : FAILED;
    }

    private static Object compute(Literal a, Literal b, MathExpr.MathOp operator) {
        try {
            return MathUtil.compute(a, b, operator);
        } catch (ValueExprEvaluationException notNumbers) {
            return FAILED;
        }
    }

    /** Null for an error. */
    @Nullable
    Value result(int group) {
        long count = group < counts.size() ? counts.getLong(group) : 0;
        Object state = group < states.size() ? states.get(group) : null;
        if (kind instanceof Count) {
            return integer(count);
        }
        if (kind instanceof GroupConcat) {
            return VALUES.createLiteral(state == null ? "" : state.toString());
        }
        if (state == null) {
            return kind instanceof Sum || kind instanceof Avg ? ZERO : null;
        }
        Object result = kind instanceof Avg && state instanceof Literal sum
                ? compute(sum, integer(count), MathExpr.MathOp.DIVIDE)
                : state;
        return result instanceof SortKey key ? key.term() : result instanceof Value value ? value : null;
    }

    private static Literal integer(long number) {
        return VALUES.createLiteral(Long.toString(number), CoreDatatype.XSD.INTEGER);
    }
}
