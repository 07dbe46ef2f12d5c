package dev.thence.sparql.expr;

import com.google.common.math.LongMath;
import dev.thence.InputException;
import dev.thence.sparql.algebra.Aggregate;
import dev.thence.sparql.algebra.Builtin;
import dev.thence.term.xsd.XsdDuration;
import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.algebra.evaluation.ValueExprEvaluationException;
import org.eclipse.rdf4j.query.impl.ListBindingSet;
import org.eclipse.rdf4j.query.parser.sparql.aggregate.AggregateCollector;
import org.eclipse.rdf4j.query.parser.sparql.aggregate.AggregateFunction;
import org.eclipse.rdf4j.query.parser.sparql.aggregate.AggregateFunctionFactory;
import org.eclipse.rdf4j.query.parser.sparql.aggregate.CustomAggregateFunctionRegistry;
import org.jspecify.annotations.Nullable;

/** The running value of an aggregate over one group. Counts need no terms, and are kept by the executor. */
public abstract class Accumulator {
    /**
     * Takes in a value, or an error, that occurs a number of times. Gives the number of bytes by which it has grown.
     */
    public abstract long add(@Nullable Value value, long times);

    public abstract @Nullable Value result();

    public static Supplier<Accumulator> supplier(Aggregate aggregate) {
        return switch (aggregate.kind()) {
            case SUM, AVG -> () -> new Sum(aggregate.kind() == Aggregate.Kind.AVG);
            case MIN, MAX -> () -> new Extreme(aggregate.kind() == Aggregate.Kind.MIN ? -1 : 1);
            case SAMPLE -> Sample::new;
            case GROUP_CONCAT -> () -> new Concatenation(aggregate.parameter());
            case CUSTOM -> {
                AggregateFunctionFactory factory = CustomAggregateFunctionRegistry.getInstance()
                        .get(aggregate.parameter())
                        .orElseThrow(() -> new InputException("unknown function <" + aggregate.parameter() + ">"));
                yield () -> new Registered(factory);
            }
            case COUNT, COUNT_ROWS -> throw new IllegalArgumentException("a count has no accumulator");
        };
    }

    /** Durations may be summed as well as numbers. One value that cannot be added makes the whole an error. */
    private static final class Sum extends Accumulator {
        private static final int PLACES = 6;

        private final boolean averages;
        private @Nullable Value total = Literals.integer(0);
        private long count;

        /** The floats and doubles are summed apart, as a double, and join the total at the end. */
        private double real;

        private boolean hasReal;
        private boolean wide;

        /** So are the usual integers and decimals, in millionths. That makes no object for each row. */
        private long millionths;

        private boolean hasSmall;
        private boolean hasDecimal;

        Sum(boolean averages) {
            this.averages = averages;
        }

        @Override
        public long add(@Nullable Value value, long times) {
            if (Literals.key(value) instanceof Number number && !(number instanceof BigDecimal)) {
                real += number.doubleValue() * (double) times;
                hasReal = true;
                wide |= number instanceof Double;
                count += times;
                return 0;
            }
            if (times == 1 && value != null && Literals.key(value) instanceof BigDecimal number && addSmall(number)) {
                hasDecimal |= !Numbers.isInteger(value);
                hasSmall = true;
                count++;
                return 0;
            }
            Value all = times == 1 ? value : Operators.arithmetic(Builtin.MULTIPLY, value, Literals.integer(times));
            total = count == 0 && Literals.key(all) instanceof XsdDuration
                    ? all
                    : Operators.arithmetic(Builtin.ADD, total, all);
            count += times;
            return 0;
        }

        private boolean addSmall(BigDecimal number) {
            int scale = number.scale();
            if (scale > PLACES
                    || number.precision() - scale > 18 - PLACES
                    || Math.abs(millionths) > Long.MAX_VALUE / 2) {
                return false;
            }
            millionths += number.scaleByPowerOfTen(scale).longValue() * LongMath.pow(10, PLACES - scale);
            return true;
        }

        @Override
        public @Nullable Value result() {
            BigDecimal small = BigDecimal.valueOf(millionths, PLACES).stripTrailingZeros();
            Value sum = hasSmall
                    ? Operators.arithmetic(
                            Builtin.ADD, total, hasDecimal ? Literals.decimal(small) : Literals.integer(small))
                    : total;
            sum = hasReal ? Operators.arithmetic(Builtin.ADD, sum, Numbers.floating(real, wide)) : sum;
            return averages && count > 0 ? Operators.arithmetic(Builtin.DIVIDE, sum, Literals.integer(count)) : sum;
        }
    }

    /** Errors are passed over, as COUNT passes over them. */
    private static final class Extreme extends Accumulator {
        private final int direction;
        private @Nullable Value best;
        private @Nullable OrderKey bestKey;

        Extreme(int direction) {
            this.direction = direction;
        }

        @Override
        public long add(@Nullable Value value, long times) {
            if (value == null) {
                return 0;
            }
            OrderKey key = OrderKey.of(value);
            long before = bestKey == null ? 0 : bestKey.bytes();
            if (bestKey != null && direction * key.compareTo(bestKey) <= 0) {
                return 0;
            }
            best = value;
            bestKey = key;
            return 2 * (key.bytes() - before);
        }

        @Override
        public @Nullable Value result() {
            return best;
        }
    }

    private static final class Sample extends Accumulator {
        private @Nullable Value sample;

        @Override
        public long add(@Nullable Value value, long times) {
            if (sample != null) {
                return 0;
            }
            sample = value;
            return Literals.bytes(value);
        }

        @Override
        public @Nullable Value result() {
            return sample;
        }
    }

    /** Joins the text of the terms, which for a blank node is its label. Errors are passed over. */
    private static final class Concatenation extends Accumulator {
        private final String separator;
        private final StringBuilder text = new StringBuilder(0);
        private boolean started;

        Concatenation(String separator) {
            this.separator = separator;
        }

        @Override
        public long add(@Nullable Value value, long times) {
            int before = text.capacity();
            for (long i = 0; value != null && i < times; i++) {
                Strings.checkLength((long) text.length() + value.stringValue().length());
                text.append(started ? separator : "").append(value.stringValue());
                started = true;
            }
            return 2L * (text.capacity() - before);
        }

        @Override
        public Value result() {
            return Literals.string(text.toString());
        }
    }

    /** An aggregate that has been registered with RDF4J. */
    private static final class Registered extends Accumulator {
        private static final int VALUE_BYTES = 32;

        private final AggregateCollector collector;
        private final AggregateFunction<AggregateCollector, Value> function;
        private @Nullable Value current;
        private boolean failed;

        @SuppressWarnings("unchecked") // RDF4J's factory gives a raw type, which fits the collector that it gives.
        Registered(AggregateFunctionFactory factory) {
            collector = factory.getCollector();
            function = factory.buildFunction(solution -> current);
        }

        @Override
        public long add(@Nullable Value value, long times) {
            current = Literals.settled(value);
            // RDF4J's aggregates take an empty solution to mean an empty group.
            BindingSet solution = new ListBindingSet(List.of("value"), Objects.requireNonNullElse(current, RDF.NIL));
            try {
                for (long i = 0; i < times; i++) {
                    function.processAggregate(solution, each -> true, collector);
                }
            } catch (ValueExprEvaluationException error) {
                failed = true;
            }
            return VALUE_BYTES * times;
        }

        @Override
        public @Nullable Value result() {
            try {
                return failed ? null : collector.getFinalValue();
            } catch (ValueExprEvaluationException error) {
                return null;
            }
        }
    }
}
