package dev.thence.store;

import dev.thence.quad.Closure;
import dev.thence.quad.Index;
import dev.thence.reason.owl.RuleSets;
import dev.thence.reason.rules.Materialization;
import dev.thence.reason.rules.Program;
import dev.thence.reason.rules.Rule;
import dev.thence.reason.rules.RuleTerms;
import dev.thence.storage.BatchedRows;
import dev.thence.storage.BlockCache;
import dev.thence.storage.Merge;
import dev.thence.storage.Scratch;
import dev.thence.storage.Table;
import dev.thence.storage.file.Reasoning;
import dev.thence.term.Interner;
import dev.thence.term.Segment;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** The rows of a layer that brings the closures of OWL 2 RL and of the user's rules up to date. */
final class RuleDelta implements LayerWriter.Content {
    private static final long MOST_CONCLUSIONS = Long.getLong("thence.rules.limit", 20_000_000);
    private static final int MORE_FOR_EACH_QUAD = 20;

    private final Interner terms;
    private final Materialization.Resources resources;
    private final Map<Index, Supplier<List<BatchedRows>>> changes = new EnumMap<>(Index.class);
    private long changedFacts;

    /** The programs of the closures that are kept. */
    final Map<Closure, Program> programs = new EnumMap<>(Closure.class);

    /** @param ids gives terms their ids in the interner */
    RuleDelta(Interner terms, ToLongFunction<Value> ids, long assertedQuads, Scratch scratch, BlockCache cache) {
        this.terms = terms;
        this.resources = new Materialization.Resources(
                RuleTerms.of(ids, terms::term), scratch, cache, MOST_CONCLUSIONS + MORE_FOR_EACH_QUAD * assertedQuads);
    }

    /** The rules of a closure, which are none if it is not kept. */
    static List<Rule> rules(Closure closure, Reasoning reasoning) {
        return closure == Closure.OWL
                ? (reasoning.owl() ? RuleSets.OWL_RL : List.of())
                : reasoning.rules().isEmpty() ? List.of() : RuleSets.withOwn(reasoning.owl(), reasoning.rules());
    }

    /**
     * Works out one closure.
     *
     * @param before the snapshot whose closure is stored in {@code change.after()}, or null if that has none
     */
    void update(Closure closure, List<Rule> rules, @Nullable Snapshot before, Materialization.Change change) {
        if (rules.isEmpty()) {
            for (Index index : closure.indexes()) {
                List<Table> tables = change.after().tables(index);
                changes.put(
                        index,
                        () -> tables.isEmpty()
                                ? List.of()
                                : List.of(Merge.of(tables, false).withValue(0)));
                changedFacts += Index.PRIMARY.contains(index)
                        ? tables.stream().mapToLong(Table::rows).sum()
                        : 0;
            }
            return;
        }
        Program old =
                before == null ? Program.NONE : before.program(closure, resources.terms(), resources.scratch()::check);
        Materialization work =
                new Materialization(old, closure.tables(change.after()), rules, change.after(), resources);
        programs.put(closure, work.run(change));
        changedFacts += work.changedFacts();
        for (long kind : new long[] {Closure.EDGE, Closure.PATH}) {
            Closure.ORDERS.forEach(order -> changes.put(closure.index(kind, order), () -> work.changes(kind, order)));
        }
    }

    @Override
    public Collection<Index> indexes() {
        return changes.keySet();
    }

    @Override
    public List<BatchedRows> rows(Index index) {
        return changes.getOrDefault(index, List::of).get();
    }

    @Override
    public void terms(Segment.Builder out) {
        terms.copyTo(out);
    }

    @Override
    public int termCount() {
        return terms.waiting();
    }

    @Override
    public long weight() {
        return terms.waiting() + changedFacts;
    }
}
