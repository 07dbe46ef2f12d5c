package dev.thence.reason.rules.model;

import java.util.List;
import java.util.function.Function;
import java.util.function.LongPredicate;
import java.util.function.Supplier;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * One condition in a rule's body: a literal in the sense of Datalog, not of RDF. Variables and constants alike are
 * known by their slots, which are positions in an array of ids.
 */
public sealed interface BodyLiteral {
    /** The slots that must be bound before it can be judged. */
    List<Integer> inputs();

    /**
     * A triple pattern.
     *
     * @param direct whether it matches only direct facts, and no paths. A transitive rule with one such premise has
     *     linearly many derivations
     * @param legal whether it matches legal RDF only
     */
    record Match(int s, int p, int o, boolean direct, boolean legal) implements BodyLiteral {
        @Override
        public List<Integer> inputs() {
            return List.of();
        }

        public List<Integer> slots() {
            return List.of(s, p, o);
        }
    }

    /**
     * Two terms are the same, or are literals with one value. It can be judged once either is bound.
     *
     * @param link matches the facts that tie a literal to its other spellings. See {@link Rule#SAME_VALUE}
     */
    record SameValue(Match link) implements BodyLiteral {
        @Override
        public List<Integer> inputs() {
            return List.of();
        }
    }

    /** Two terms are not the same. */
    record Differ(int a, int b) implements BodyLiteral {
        @Override
        public List<Integer> inputs() {
            return List.of(a, b);
        }
    }

    /** A test of the kind of term that an id names. */
    record Test(int slot, LongPredicate test) implements BodyLiteral {
        @Override
        public List<Integer> inputs() {
            return List.of(slot);
        }
    }

    /**
     * Binds a slot to a value that is computed from others. It fails where there is no value.
     *
     * @param formula makes a function for one thread, which gives null for no value
     * @param target the slot, or {@link #NO_TARGET} for a filter
     * @param equations some that are true wherever it succeeds
     */
    record Compute(
            Supplier<Function<List<Value>, @Nullable Value>> formula,
            List<Integer> inputs,
            int target,
            List<Equation> equations)
            implements BodyLiteral {
        public static final int NO_TARGET = -1;

        /** With only the implied equation, that the target equals what the formula gives. */
        public Compute(Supplier<Function<List<Value>, @Nullable Value>> formula, List<Integer> inputs, int target) {
            this(
                    formula,
                    inputs,
                    target,
                    target == NO_TARGET
                            ? List.of()
                            : List.of(new Equation(
                                    new Compute(formula, inputs, NO_TARGET),
                                    new Compute(() -> terms -> terms.get(0), List.of(target), NO_TARGET))));
        }
    }

    /** Two formulas give equal values. A join that knows one side can look the other up. */
    record Equation(Compute left, Compute right) {}

    /**
     * A negation: the inner body literals have no solution. Their slots, other than the inputs, are constants or local
     * variables.
     */
    record Absent(List<BodyLiteral> bodyLiterals, List<Integer> inputs) implements BodyLiteral {}
}
