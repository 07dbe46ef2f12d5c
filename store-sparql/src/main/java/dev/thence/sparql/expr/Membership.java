package dev.thence.sparql.expr;

import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Expression;
import dev.thence.term.xsd.EqualityKeys;
import dev.thence.term.xsd.XsdDateTime;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * {@code x IN (...)}. The constants are found by their {@link EqualityKeys}. If none is equal, the result is false or
 * an error, and a few of the constants are enough to tell which.
 */
final class Membership implements Evaluator {
    private record Kind(IRI space, boolean zoned) {}

    private final Evaluator tested;
    private final Long2ObjectMap<List<Value>> constants = new Long2ObjectOpenHashMap<>();
    /**
     * A date with a zone cannot be compared with a near one that has none, so only the nearest of each kind can be an
     * error.
     */
    private final Map<Kind, NavigableMap<BigDecimal, Value>> moments = new HashMap<>(0);
    /**
     * Otherwise a comparison is an error where one of two literals has no known value. So this has one literal with a
     * value, and one without.
     */
    private final Map<Boolean, Value> samples = new HashMap<>(2);

    private final List<Evaluator> computed = new ArrayList<>();
    private final long[] keys = new long[EqualityKeys.MAX];

    Membership(Evaluator tested) {
        this.tested = tested;
    }

    void add(Expression member, Evaluator compiled) {
        if (!(member instanceof Constant constant)) {
            computed.add(compiled);
            return;
        }
        Value value = constant.value();
        for (int i = EqualityKeys.of(value, EqualityKeys.Side.RIGHT, keys) - 1; i >= 0; i--) {
            constants.computeIfAbsent(keys[i], key -> new ArrayList<>(1)).add(value);
        }
        Object key = Literals.key(value);
        if (key instanceof XsdDateTime moment) {
            moments.computeIfAbsent(new Kind(Temporals.kind(value), moment.zone() != null), kind -> new TreeMap<>())
                    .put(moment.instant(), value);
        }
        if (value.isLiteral() && Literals.language(value).isEmpty()) {
            samples.putIfAbsent(key != null, value);
        }
    }

    @Override
    public @Nullable Value evaluate(Row row) {
        if (constants.isEmpty() && computed.isEmpty()) {
            return Literals.FALSE;
        }
        Value value = tested.evaluate(row);
        if (value == null) {
            return null;
        }
        if (isAmongConstants(value)) {
            return Literals.TRUE;
        }
        boolean failed = failsWithAConstant(value);
        for (Evaluator member : computed) {
            Boolean equal = Operators.equal(value, member.evaluate(row));
            if (Boolean.TRUE.equals(equal)) {
                return Literals.TRUE;
            }
            failed |= equal == null;
        }
        return failed ? null : Literals.FALSE;
    }

    private boolean isAmongConstants(Value value) {
        for (int i = EqualityKeys.of(value, EqualityKeys.Side.LEFT, keys) - 1; i >= 0; i--) {
            for (Value member : constants.getOrDefault(keys[i], List.of())) {
                if (Boolean.TRUE.equals(Operators.equal(value, member))) {
                    return true;
                }
            }
        }
        return false;
    }

    private boolean failsWithAConstant(Value value) {
        for (Value sample : samples.values()) {
            if (Operators.equal(value, sample) == null) {
                return true;
            }
        }
        if (moments.isEmpty() || !(Literals.key(value) instanceof XsdDateTime moment)) {
            return false;
        }
        NavigableMap<BigDecimal, Value> others = moments.get(new Kind(Temporals.kind(value), moment.zone() == null));
        return others != null
                && Stream.of(others.floorEntry(moment.instant()), others.ceilingEntry(moment.instant()))
                        .anyMatch(nearest -> nearest != null && Operators.equal(value, nearest.getValue()) == null);
    }
}
