package dev.thence.reason.rules.model;

import com.google.common.collect.ImmutableList;
import dev.thence.geometry.Reach;
import dev.thence.limit.Cancellation;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongPredicate;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * One condition in a rule's body: a literal in the sense of Datalog, not of RDF. Variables and constants alike are
 * known by their slots, which are positions in an array of ids.
 */
public sealed interface BodyLiteral {
    /** The slots that must be bound before it can be judged. */
    List<Integer> inputs();

    /** The slots that it reads or binds, without those that only the body literals within it have. */
    default List<Integer> slots() {
        return inputs();
    }

    /** The conjunctions within it. */
    default List<List<BodyLiteral>> branches() {
        return List.of();
    }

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

        @Override
        public List<Integer> slots() {
            return List.of(s, p, o);
        }
    }

    /**
     * A pattern that no conclusion of a rule can match, as it reads named graphs or asserted triples.
     *
     * @param graph the slot of a named graph, or {@link #ANY_GRAPH} for the union of all graphs
     */
    record Quad(Match triple, int graph, boolean asserted) implements BodyLiteral {
        public static final int ANY_GRAPH = -1;

        @Override
        public List<Integer> inputs() {
            return List.of();
        }

        @Override
        public List<Integer> slots() {
            return graph == ANY_GRAPH ? triple.slots() : List.of(triple.s(), triple.p(), triple.o(), graph);
        }
    }

    /** Two terms are the same. It can be judged once either is bound. */
    record Same(int a, int b) implements BodyLiteral {
        @Override
        public List<Integer> inputs() {
            return List.of();
        }

        @Override
        public List<Integer> slots() {
            return List.of(a, b);
        }
    }

    /** A node stands for some terms, so that a triple can hold a wider row. It can be judged once it or they are bound. */
    record Tuple(int node, List<Integer> parts) implements BodyLiteral {
        @Override
        public List<Integer> inputs() {
            return List.of();
        }

        @Override
        public List<Integer> slots() {
            return ImmutableList.<Integer>builder().addAll(parts).add(node).build();
        }
    }

    /**
     * Two terms are the same, or are literals with one value. It can be judged once either is bound.
     *
     * @param link matches the facts that tie a literal to its other spellings. See {@link Hidden#SAME_VALUE}
     */
    record SameValue(Match link) implements BodyLiteral {
        @Override
        public List<Integer> slots() {
            return link.slots();
        }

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
     * @param target the slot, or {@link #NO_TARGET} for a filter
     * @param equations some that are true wherever it succeeds
     */
    record Compute(Formula formula, List<Integer> inputs, int target, List<Equation> equations) implements BodyLiteral {
        public static final int NO_TARGET = -1;

        @Override
        public List<Integer> slots() {
            return target == NO_TARGET
                    ? inputs
                    : ImmutableList.<Integer>builder()
                            .addAll(inputs)
                            .add(target)
                            .build();
        }

        /** With only the implied equation, that the target equals what the formula gives. */
        public Compute(Formula formula, List<Integer> inputs, int target) {
            this(
                    formula,
                    inputs,
                    target,
                    target == NO_TARGET
                            ? List.of()
                            : List.of(new Equation(
                                    new Compute(formula, inputs, NO_TARGET),
                                    new Compute(cancellation -> terms -> terms.get(0), List.of(target), NO_TARGET))));
        }
    }

    /** Makes a function for one thread, which gives null for no value. */
    @FunctionalInterface
    interface Formula {
        Function<List<Value>, @Nullable Value> start(Cancellation cancellation);
    }

    /**
     * Two formulas give equal values or, if there is a reach, geometries that lie within it. A join that knows one side can look the other
     * up.
     */
    record Equation(Compute left, Compute right, @Nullable Reach reach) {
        public Equation(Compute left, Compute right) {
            this(left, right, null);
        }
    }

    /**
     * One of some conjunctions has a solution or, if it is negated, none has. Their slots, other than the inputs, are constants or
     * local variables.
     */
    record Exists(List<List<BodyLiteral>> branches, List<Integer> inputs, boolean negated) implements BodyLiteral {}

    /**
     * Folds the rows of one group, which are the solutions of some conjunctions once the group's keys are bound.
     *
     * @param inputs the keys. With none there is one group, even if it has no rows
     * @param arguments the slots that the fold reads. Each conjunction binds them all
     * @param target the slot for the result, or {@link Compute#NO_TARGET} if the fold is a test that further rows cannot make
     *     false. Only such an aggregate may be recursive
     */
    record Aggregate(
            List<List<BodyLiteral>> branches,
            List<Integer> inputs,
            List<Integer> arguments,
            Function<Cancellation, Fold> fold,
            int target)
            implements BodyLiteral {

        public boolean isMonotone() {
            return target == Compute.NO_TARGET;
        }

        @Override
        public List<Integer> slots() {
            List<Integer> slots = new ArrayList<>(inputs);
            slots.addAll(arguments);
            slots.addAll(isMonotone() ? List.of() : List.of(target));
            return slots;
        }
    }

    /** The running value of an {@link Aggregate} over one group. Its result does not depend on the order of the rows. */
    interface Fold {
        /** Starts on a group. */
        void clear();

        void add(List<Value> arguments);

        /** Null if a test fails. */
        @Nullable
        Value result();

        /** For a test: what a row had that can make it false after all, such as a negative number in a sum. Null if none had. */
        @Nullable
        String irregularity();
    }
}
