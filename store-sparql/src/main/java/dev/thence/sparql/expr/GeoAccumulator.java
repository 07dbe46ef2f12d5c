package dev.thence.sparql.expr;

import dev.thence.geometry.GeoAggregate;
import dev.thence.geometry.literal.GeometryValue;
import dev.thence.geometry.plane.GeometryException;
import dev.thence.limit.Cancellation;
import dev.thence.sparql.algebra.Aggregate;
import dev.thence.sparql.algebra.GeoSparql;
import java.util.OptionalDouble;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** One of GeoSPARQL's aggregates. It passes over a row with no value, and a value that is no geometry makes the whole an error. */
final class GeoAccumulator extends Accumulator {
    private final GeoAggregate total;
    private boolean failed;

    GeoAccumulator(Aggregate aggregate, Cancellation cancellation) {
        String convexity = aggregate.parameter().substring(aggregate.iri().length());
        total = new GeoAggregate(
                GeoSparql.localName(aggregate.iri()),
                convexity.isEmpty() ? OptionalDouble.empty() : OptionalDouble.of(Double.parseDouble(convexity)),
                cancellation);
    }

    @Override
    public long add(@Nullable Value value, long times) {
        long before = total.bytes();
        try {
            if (value != null && !failed) {
                total.add(GeometryValue.of(value), times);
            }
        } catch (GeometryException none) {
            failed = true;
        }
        return total.bytes() - before;
    }

    @Override
    public @Nullable Value result() {
        try {
            return failed ? null : total.result();
        } catch (GeometryException none) {
            return null;
        }
    }
}
