package dev.thence.reason.rules.join;

import dev.thence.limit.Cancellation;
import dev.thence.quad.Scan;
import dev.thence.reason.rules.facts.Facts;
import dev.thence.reason.rules.model.BodyLiteral;
import dev.thence.reason.rules.model.RuleTerms;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Function;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** Judges the body literals that only users' rules have, for a {@link RuleJoin}: quads, tuples, negations and aggregates. */
public final class Subpatterns {

    private static final RuleJoin.Solutions FIRST_ONLY = rank -> false;

    private final RuleJoin join;
    private final Facts facts;
    private final RuleTerms terms;

    /** A pattern is never open twice at once, so each has one scan. */
    private final IdentityHashMap<BodyLiteral.Quad, Scan> scans = new IdentityHashMap<>(2);

    private final IdentityHashMap<Function<Cancellation, BodyLiteral.Fold>, List<BodyLiteral.Fold>> folds =
            new IdentityHashMap<>(2);
    private @Nullable String irregularity;

    Subpatterns(RuleJoin join, Facts facts, RuleTerms terms) {
        this.join = join;
        this.facts = facts;
        this.terms = terms;
    }

    /** The {@linkplain BodyLiteral.Fold#irregularity irregularity} of the group that was last folded. */
    public @Nullable String irregularity() {
        return irregularity;
    }

    /** Gives each solution of one body literal, as {@link RuleJoin#solve} does. */
    boolean solve(BodyLiteral bodyLiteral, RuleJoin.Solutions out) {
        if (bodyLiteral instanceof BodyLiteral.Quad quad) {
            return quad(quad, out);
        }
        if (bodyLiteral instanceof BodyLiteral.Same same) {
            long known = Math.max(join.slots[same.a()], join.slots[same.b()]);
            return bound(same.slots(), new long[] {known, known}, 0, out);
        }
        if (bodyLiteral instanceof BodyLiteral.Tuple tuple) {
            long node = join.slots[tuple.node()];
            return node == Scan.ANY
                    ? bound(List.of(tuple.node()), new long[] {terms.pack(ids(tuple.parts()))}, 0, out)
                    : bound(tuple.parts(), terms.unpack(node), 0, out);
        }
        if (bodyLiteral instanceof BodyLiteral.Exists exists) {
            return !(join.overdeleting || forEachRow(exists, branch -> FIRST_ONLY) == exists.negated())
                    || out.accept(0);
        }
        return aggregate((BodyLiteral.Aggregate) bodyLiteral, out);
    }

    private long[] ids(List<Integer> slots) {
        long[] ids = new long[slots.size()];
        Arrays.setAll(ids, i -> join.slots[slots.get(i)]);
        return ids;
    }

    /** Goes on if some slots can take some ids, and then leaves the slots as they were. */
    private boolean bound(List<Integer> slots, long[] ids, long rank, RuleJoin.Solutions out) {
        long[] before = ids(slots);
        boolean agree = true;
        for (int i = 0; agree && i < before.length; i++) {
            agree = join.bind(slots.get(i), ids[i]);
        }
        boolean going = !agree || out.accept(rank);
        for (int i = 0; i < before.length; i++) {
            join.slots[slots.get(i)] = before[i];
        }
        return going;
    }

    private boolean quad(BodyLiteral.Quad quad, RuleJoin.Solutions out) {
        boolean named = quad.graph() != BodyLiteral.Quad.ANY_GRAPH;
        List<Integer> slots = quad.slots();
        long[] ids = ids(slots);
        Scan scan = scans.computeIfAbsent(quad, key -> facts.quads(quad.asserted(), named))
                .open(ids[0], ids[1], ids[2], named ? ids[Scan.GRAPH] : Scan.ANY);
        boolean going = true;
        while (going && scan.next()) {
            join.tick(1);
            Arrays.setAll(ids, scan::get);
            going = bound(slots, ids, 0, out);
        }
        return going;
    }

    /**
     * Gives the solutions of each conjunction within a body literal of a plan, from the facts of every rank. Returns whether the search
     * ran to its end.
     */
    public boolean forEachRow(BodyLiteral within, Function<List<BodyLiteral>, RuleJoin.Solutions> out) {
        long limit = join.below;
        boolean wasCounting = join.counting;
        join.below = Long.MAX_VALUE;
        join.counting = within instanceof BodyLiteral.Aggregate;
        boolean going = true;
        for (List<BodyLiteral> branch : within.branches()) {
            going = going && join.solve(branch.toArray(new BodyLiteral[0]), 0, 0, out.apply(branch));
        }
        join.below = limit;
        join.counting = wasCounting;
        return going;
    }

    /**
     * A monotone aggregate rests on its rows as a rule does on its premises, so only those of low enough rank count. Any other is in
     * a stratum above all of its rows, and needs no ranks.
     */
    private boolean aggregate(BodyLiteral.Aggregate aggregate, RuleJoin.Solutions out) {
        long limit = aggregate.isMonotone() ? join.below : Long.MAX_VALUE;
        List<BodyLiteral.Fold> pair = folds.computeIfAbsent(
                aggregate.fold(), fold -> List.of(fold.apply(join.cancellation()), fold.apply(join.cancellation())));
        Group all = new Group(pair.get(0));
        Group low = limit == Long.MAX_VALUE ? all : new Group(pair.get(1));
        forEachRow(aggregate, branch -> rank -> {
            List<Value> arguments = join.termsOf(aggregate.arguments());
            all.add(arguments, rank);
            if (limit != Long.MAX_VALUE && rank < limit) {
                low.add(arguments, rank);
            }
            return true;
        });
        irregularity = all.fold.irregularity();
        boolean ranked = aggregate.isMonotone() && irregularity == null;
        Group counted = ranked ? low : all;
        Value result = counted.isEmpty && !aggregate.inputs().isEmpty() ? null : counted.fold.result();
        if (result == null || aggregate.isMonotone()) {
            return result == null || out.accept(ranked ? counted.rank : 0);
        }
        return bound(List.of(aggregate.target()), new long[] {terms.id(result)}, 0, out);
    }

    private static final class Group {
        final BodyLiteral.Fold fold;
        boolean isEmpty = true;
        long rank;

        Group(BodyLiteral.Fold fold) {
            this.fold = fold;
            fold.clear();
        }

        void add(List<Value> arguments, long rowRank) {
            fold.add(arguments);
            isEmpty = false;
            rank = Math.max(rank, rowRank);
        }
    }
}
