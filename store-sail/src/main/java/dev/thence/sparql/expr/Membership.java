package dev.thence.sparql.expr;

import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Expression;
import dev.thence.term.xsd.Moment;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** {@code x IN (...)}. The constants of a long list are found by hashing. */
final class Membership implements Evaluator {
    private final Evaluator tested;

    /** Constants that a comparison with a well-typed value cannot fail on, by a key that equal values share. */
    private final Map<Object, List<Value>> hashed = new HashMap<>();

    private final List<Evaluator> others = new ArrayList<>();

    Membership(Evaluator tested) {
        this.tested = tested;
    }

    void add(Expression member, Evaluator compiled) {
        Object bucket = member instanceof Constant constant ? bucket(constant.value()) : null;
        if (bucket == null) {
            others.add(compiled);
        } else {
            hashed.computeIfAbsent(bucket, key -> new ArrayList<>(1)).add(((Constant) member).value());
        }
    }

    private static @Nullable Object bucket(Value value) {
        Object key = Literals.key(value);
        if (key instanceof Number number) {
            // Numbers that are equal after any promotion are equal as floats. Adding zero makes -0 into 0.
            return (float) Numbers.toDouble(number) + 0f;
        }
        return key instanceof Moment
                ? null
                : key != null ? key : !value.isLiteral() || Literals.text(value) != null ? value : null;
    }

    @Override
    public @Nullable Value evaluate(Row row) {
        if (hashed.isEmpty() && others.isEmpty()) {
            return Literals.FALSE;
        }
        Value value = tested.evaluate(row);
        if (value == null) {
            return null;
        }
        Object bucket = bucket(value);
        boolean failed = false;
        for (List<Value> members : bucket != null
                ? List.of(hashed.getOrDefault(bucket, List.of()))
                : Literals.key(value) != null ? List.<List<Value>>of() : hashed.values()) {
            for (Value member : members) {
                Boolean equal = Operators.equal(value, member);
                if (Boolean.TRUE.equals(equal)) {
                    return Literals.TRUE;
                }
                failed |= equal == null;
            }
        }
        for (Evaluator member : others) {
            Boolean equal = Operators.equal(value, member.evaluate(row));
            if (Boolean.TRUE.equals(equal)) {
                return Literals.TRUE;
            }
            failed |= equal == null;
        }
        return failed ? null : Literals.FALSE;
    }
}
