package dev.thence.reason.rules.model;

import com.google.common.collect.ObjectArrays;
import dev.thence.quad.Hidden;
import dev.thence.quad.Scan;
import dev.thence.term.Vocabulary;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Orders the body literals of a join: each test as soon as it can be made, and otherwise the pattern that is most
 * tightly bound.
 */
public final class BodyOrder {
    private final long[] constants;
    private final BitSet bound = new BitSet();

    private BodyOrder(long[] constants) {
        this.constants = constants;
    }

    /** The given slots are bound, besides those that have constants. */
    public static BodyLiteral[] of(List<BodyLiteral> bodyLiterals, long[] constants, List<Integer> given) {
        BodyOrder order = new BodyOrder(constants);
        given.forEach(order.bound::set);
        List<BodyLiteral> left = new ArrayList<>(bodyLiterals);
        BodyLiteral[] plan = new BodyLiteral[left.size()];
        for (int step = 0; step < plan.length; step++) {
            int best = 0;
            for (int i = 1; i < left.size(); i++) {
                best = order.promise(left.get(i)) > order.promise(left.get(best)) ? i : best;
            }
            plan[step] = order.take(left.remove(best));
        }
        return plan;
    }

    /** One pattern and then the others, once the slots that have ids are bound. */
    public static BodyLiteral[] startingWith(
            BodyLiteral.Match first, List<BodyLiteral> others, long[] constants, long[] ids) {
        List<Integer> given = new ArrayList<>(first.slots());
        for (int slot = 0; slot < constants.length; slot++) {
            if (ids[slot] != Scan.ANY) {
                given.add(slot);
            }
        }
        return ObjectArrays.concat(first, of(others, constants, given));
    }

    /**
     * The first of some body literals, then as many of the others as it takes to bind some slots. Null if that would
     * take a cross product.
     */
    public static BodyLiteral @Nullable [] leadingTo(
            List<Integer> wanted, List<BodyLiteral> bodyLiterals, long[] constants) {
        BodyOrder order = new BodyOrder(constants);
        List<BodyLiteral> left = new ArrayList<>(bodyLiterals);
        List<BodyLiteral> plan = new ArrayList<>(List.of(order.take(left.remove(0))));
        while (!wanted.stream().allMatch(order::isBound)) {
            Optional<BodyLiteral> next =
                    left.stream().filter(order::goesOn).max(Comparator.comparingInt(order::promise));
            if (next.isEmpty()) {
                return null;
            }
            left.remove(next.get());
            plan.add(order.take(next.get()));
        }
        return plan.toArray(new BodyLiteral[0]);
    }

    /** Whether a body literal binds slots, from those that are bound. */
    private boolean goesOn(BodyLiteral bodyLiteral) {
        return bodyLiteral instanceof BodyLiteral.Match match
                ? isBound(match.s()) || (bound.get(match.o()) && constants[match.o()] == Scan.ANY)
                : bodyLiteral instanceof BodyLiteral.Compute compute
                        && compute.target() != BodyLiteral.Compute.NO_TARGET
                        && promise(bodyLiteral) > 0;
    }

    private boolean isBound(int slot) {
        return bound.get(slot) || constants[slot] != Scan.ANY;
    }

    /**
     * Scores a pattern by how few matches it is likely to have. A bound variable counts for more than a constant, which
     * is mostly a class.
     */
    private int promise(BodyLiteral bodyLiteral) {
        if (bodyLiteral instanceof BodyLiteral.SameValue same) {
            return isBound(same.link().s()) || isBound(same.link().o()) ? 100 : -1;
        }
        if (bodyLiteral instanceof BodyLiteral.Same same) {
            return isBound(same.a()) || isBound(same.b()) ? 100 : -1;
        }
        if (bodyLiteral instanceof BodyLiteral.Tuple tuple) {
            return isBound(tuple.node()) || tuple.parts().stream().allMatch(this::isBound) ? 100 : -1;
        }
        if (bodyLiteral instanceof BodyLiteral.Quad quad) {
            return promise(quad.triple())
                    + (quad.graph() != BodyLiteral.Quad.ANY_GRAPH && bound.get(quad.graph()) ? 2 : 0);
        }
        if (!(bodyLiteral instanceof BodyLiteral.Match match)) {
            return bodyLiteral.inputs().stream().allMatch(this::isBound) ? 100 : -1;
        }
        // An ontology may have thousands of restrictions on one property, but has few on one class.
        if (constants[match.p()] == Hidden.ON && !isBound(match.s())) {
            return isBound(match.o()) ? 2 : 0;
        }
        int ends = (isBound(match.s()) ? 4 : 0) + (constants[match.o()] != Scan.ANY ? 1 : bound.get(match.o()) ? 3 : 0);
        return ends
                + (isBound(match.s()) && isBound(match.o()) ? 4 : 0)
                + (bound.get(match.p()) || isBound(match.p()) ? 1 : 0)
                + (match.direct() && ends > 1 ? 2 : 0)
                // A property has few others below it.
                + (constants[match.p()] == Vocabulary.SUB_PROPERTY_OF && bound.get(match.o()) ? 1 : 0);
    }

    private BodyLiteral take(BodyLiteral bodyLiteral) {
        bodyLiteral.slots().forEach(bound::set);
        return within(bodyLiteral, constants);
    }

    /** The same body literal, with each conjunction within it in order. */
    public static BodyLiteral within(BodyLiteral bodyLiteral, long[] constants) {
        List<List<BodyLiteral>> branches = bodyLiteral.branches().stream()
                .map(branch -> List.of(of(branch, constants, bodyLiteral.inputs())))
                .toList();
        if (bodyLiteral instanceof BodyLiteral.Aggregate all) {
            return new BodyLiteral.Aggregate(branches, all.inputs(), all.arguments(), all.fold(), all.target());
        }
        return bodyLiteral instanceof BodyLiteral.Exists exists
                ? new BodyLiteral.Exists(branches, exists.inputs(), exists.negated())
                : bodyLiteral;
    }
}
