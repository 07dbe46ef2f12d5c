package dev.thence.sparql.expr;

import dev.thence.InputException;
import dev.thence.limit.Cancellation;
import dev.thence.sparql.algebra.Aggregate;
import dev.thence.sparql.algebra.Builtin;
import dev.thence.sparql.algebra.GeoSparql;
import dev.thence.term.codec.TermCodec;
import dev.thence.term.xsd.XsdDuration;
import java.io.Serializable;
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

    /** Takes in the sum of so many integers and decimals at once. Only {@code SUM} and {@code AVG} can. */
    public void addTotal(@Nullable Value sum, long numbers) {
        throw new UnsupportedOperationException("only a sum takes a total");
    }

    /** The same for floats, or for doubles if any of them was one. The sum is not rounded to a float until the end. */
    public void addTotal(double sum, boolean anyDouble, long numbers) {
        throw new UnsupportedOperationException("only a sum takes a total");
    }

    public abstract @Nullable Value result();

    /** What a sum has taken in, in a form that can be sent to another machine. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    public record Subtotal(byte @Nullable [] exact, long count, double real, boolean hasReal, boolean wide)
            implements Serializable {}

    /** Only {@code SUM} and {@code AVG} have one. */
    public Subtotal subtotal() {
        throw new UnsupportedOperationException("only a sum has a subtotal");
    }

    /** Takes in all that another sum has. */
    public void add(Subtotal subtotal) {
        throw new UnsupportedOperationException("only a sum takes a subtotal");
    }

    public static Supplier<Accumulator> supplier(Aggregate aggregate, Cancellation cancellation) {
        return switch (aggregate.kind()) {
            case SUM, AVG -> () -> new Sum(aggregate.kind() == Aggregate.Kind.AVG);
            case MIN, MAX -> () -> new Extreme(aggregate.kind() == Aggregate.Kind.MIN ? -1 : 1);
            case SAMPLE -> Sample::new;
            case GROUP_CONCAT -> () -> new Concatenation(aggregate.parameter());
            case CUSTOM -> {
                if (GeoSparql.isAggregate(aggregate.iri())) {
                    yield () -> new GeoAccumulator(aggregate, cancellation);
                }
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

        private final boolean averages;
        private @Nullable Value total = Literals.integer(0);
        private long count;

        /** The floats and doubles are summed apart, as a double, and join the total at the end. */
        private double real;

        private boolean hasReal;
        private boolean wide;

        Sum(boolean averages) {
            this.averages = averages;
        }

        @Override
        public long add(@Nullable Value value, long times) {
            if (Literals.key(value) instanceof Number number && !(number instanceof BigDecimal)) {
                addTotal(number.doubleValue() * (double) times, number instanceof Double, times);
                return 0;
            }
            Value all = times == 1 ? value : Operators.arithmetic(Builtin.MULTIPLY, value, Literals.integer(times));
            total = count == 0 && Literals.key(all) instanceof XsdDuration
                    ? all
                    : Operators.arithmetic(Builtin.ADD, total, all);
            count += times;
            return 0;
        }

        @Override
        public void addTotal(@Nullable Value sum, long numbers) {
            add(sum, 1);
            count += numbers - 1;
        }

        @Override
        public void addTotal(double sum, boolean anyDouble, long numbers) {
            real += sum;
            hasReal = true;
            wide |= anyDouble;
            count += numbers;
        }

        @Override
        public Subtotal subtotal() {
            return new Subtotal(total == null ? null : TermCodec.encodeChecked(total), count, real, hasReal, wide);
        }

        @Override
        public void add(Subtotal subtotal) {
            if (subtotal.count > 0) {
                addTotal(subtotal.exact == null ? null : TermCodec.decode(subtotal.exact), subtotal.count);
                real += subtotal.real;
                hasReal |= subtotal.hasReal;
                wide |= subtotal.wide;
            }
        }

        @Override
        public @Nullable Value result() {
            Value sum = hasReal ? Operators.arithmetic(Builtin.ADD, total, Numbers.floating(real, wide)) : total;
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
            String text = Literals.text(value);
            String bestText = text == null ? null : Literals.text(best);
            // Most strings lose at their first character, and need no key.
            if (text != null && bestText != null && direction * Strings.compare(text, bestText) < 0) {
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
