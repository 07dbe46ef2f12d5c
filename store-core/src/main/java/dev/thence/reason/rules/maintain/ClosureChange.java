package dev.thence.reason.rules.maintain;

import dev.thence.quad.Indexes;
import dev.thence.quad.RuleClosure;
import dev.thence.reason.rules.facts.FactSpool;
import dev.thence.reason.rules.facts.Facts;
import dev.thence.reason.rules.model.Rule;
import dev.thence.storage.sort.RowSpool;
import dev.thence.storage.sort.TempSpace;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How the facts that a closure rests on have changed. The spools hold quads, in SPOG order.
 *
 * @param lost the quads that the RDFS closure has lost, and {@code gained} those that it has gained
 * @param removed the quads that are no longer asserted, and {@code added} those that now are
 * @param edges the schema edges that have come or gone, as rows of a subject, a predicate and an object
 * @param lower null if the closure lies on no other
 */
public record ClosureChange(
        Indexes before,
        Indexes after,
        RowSpool lost,
        RowSpool gained,
        RowSpool removed,
        RowSpool added,
        RowSpool edges,
        @Nullable Lower lower) {

    /** The change to the closure below, whose rules are given. */
    public record Lower(List<Rule> rules, Facts before, Facts after, FactSpool lost, FactSpool gained) {

        public static Lower unchanged(List<Rule> rules, Indexes indexes, TempSpace tempSpace) {
            Facts facts = Facts.of(indexes, RuleClosure.OWL);
            return new Lower(rules, facts, facts, new FactSpool(tempSpace), new FactSpool(tempSpace));
        }
    }

    public static ClosureChange none(Indexes indexes, TempSpace tempSpace) {
        RowSpool nothing = new RowSpool(tempSpace);
        return new ClosureChange(indexes, indexes, nothing, nothing, nothing, nothing, nothing, null);
    }

    public ClosureChange over(@Nullable Lower below) {
        return new ClosureChange(before, after, lost, gained, removed, added, edges, below);
    }

    @Nullable
    Facts lowerBefore() {
        return lower == null ? null : lower.before;
    }

    @Nullable
    Facts lowerAfter() {
        return lower == null ? null : lower.after;
    }
}
