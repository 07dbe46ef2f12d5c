package dev.thence.spark.relation;

import dev.thence.limit.Cancellation;
import dev.thence.sparql.algebra.Aggregate;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.expr.Accumulator;
import dev.thence.term.codec.TermCodec;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Encoder;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.expressions.Aggregator;
import org.apache.spark.sql.functions;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** {@code SUM} or {@code AVG}, by the store's own arithmetic. Each task sums its own rows, and only the subtotals are shuffled. */
final class Sum extends Aggregator<byte[], Sum.Running, byte[]> {
    private static final long serialVersionUID = 1;

    /** The sum so far. It is public for Spark's sake. */
    public static final class Running implements Serializable {
        private static final long serialVersionUID = 1;

        private final Aggregate.Kind kind;
        private transient Accumulator accumulator;

        Running(Aggregate.Kind kind) {
            this.kind = kind;
            this.accumulator = empty();
        }

        private Accumulator empty() {
            return Accumulator.supplier(
                            new Aggregate(new Variable(0, "sum"), kind, false, List.of(), ""), Cancellation.NEVER)
                    .get();
        }

        private void writeObject(java.io.ObjectOutputStream out) throws IOException {
            out.defaultWriteObject();
            out.writeObject(accumulator.subtotal());
        }

        private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
            in.defaultReadObject();
            accumulator = empty();
            accumulator.add((Accumulator.Subtotal) in.readObject());
        }
    }

    private final Aggregate.Kind kind;

    private Sum(Aggregate.Kind kind) {
        this.kind = kind;
    }

    /** In the column, an error has no bytes, and null is a row that does not count. */
    static Column of(Aggregate.Kind kind, Column terms) {
        return functions.udaf(new Sum(kind), Encoders.BINARY()).apply(terms);
    }

    @Override
    public Running zero() {
        return new Running(kind);
    }

    @Override
    public Running reduce(Running sum, byte @Nullable [] term) {
        if (term != null) {
            sum.accumulator.add(term.length == 0 ? null : TermCodec.decode(term), 1);
        }
        return sum;
    }

    @Override
    public Running merge(Running sum, Running other) {
        sum.accumulator.add(other.accumulator.subtotal());
        return sum;
    }

    @Override
    public byte @Nullable [] finish(Running sum) {
        Value result = sum.accumulator.result();
        return result == null ? null : TermCodec.encodeChecked(result);
    }

    @Override
    public Encoder<Running> bufferEncoder() {
        return Encoders.javaSerialization(Running.class);
    }

    @Override
    public Encoder<byte[]> outputEncoder() {
        return Encoders.BINARY();
    }
}
