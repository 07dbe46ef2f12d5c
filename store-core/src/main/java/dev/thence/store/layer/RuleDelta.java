package dev.thence.store.layer;

import dev.thence.dictionary.Interner;
import dev.thence.quad.Index;
import dev.thence.quad.Indexes;
import dev.thence.quad.QuadOrder;
import dev.thence.quad.RuleClosure;
import dev.thence.reason.owl.RuleSets;
import dev.thence.reason.rules.compile.Program;
import dev.thence.reason.rules.maintain.ClosureChange;
import dev.thence.reason.rules.maintain.Materialization;
import dev.thence.reason.rules.model.Rule;
import dev.thence.reason.rules.model.RuleTerms;
import dev.thence.storage.BatchedRows;
import dev.thence.storage.RowMerge;
import dev.thence.storage.Table;
import dev.thence.storage.file.MaintainedReasoning;
import dev.thence.storage.sort.TempSpace;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** The rows of a layer that brings the closures of OWL 2 RL and of the user's rules up to date. */
public final class RuleDelta extends CommitDelta {
    private static final long MAX_CONCLUSIONS = Long.getLong("thence.rules.limit", 20_000_000);
    private static final int MORE_FOR_EACH_QUAD = 20;

    private final Materialization.Resources resources;
    private final Map<Index, List<Supplier<List<BatchedRows>>>> changes = new EnumMap<>(Index.class);
    private long changedFacts;
    private @Nullable Materialization owl;

    /** The programs of the closures that are kept. */
    public final Map<RuleClosure, Program> programs = new EnumMap<>(RuleClosure.class);

    /** @param ids gives terms their ids in the interner */
    public RuleDelta(
            Interner terms,
            ToLongFunction<Value> ids,
            long assertedQuads,
            TempSpace tempSpace,
            LayerWriter layerWriter) {
        super(terms);
        this.resources = new Materialization.Resources(
                RuleTerms.of(ids, terms::term),
                tempSpace,
                layerWriter.cache(),
                MAX_CONCLUSIONS + MORE_FOR_EACH_QUAD * assertedQuads,
                layerWriter.tuning().maxTwins());
    }

    /** The rules of a closure, which are none if it is not kept. */
    public static List<Rule> rules(RuleClosure closure, MaintainedReasoning reasoning) {
        return closure == RuleClosure.OWL
                ? (reasoning.owl() ? RuleSets.OWL_RL : List.of())
                : reasoning.rules().isEmpty() ? List.of() : RuleSets.withOwn(reasoning.owl(), reasoning.rules());
    }

    /**
     * Works out one closure. That of OWL must come first, if it is to change.
     *
     * @param before the snapshot whose closure is stored in {@code change.after()}, or null to drop what is stored and
     *     start from nothing
     * @param overOwl whether the closure lies on that of OWL
     */
    public void update(
            RuleClosure closure, List<Rule> rules, @Nullable Snapshot before, ClosureChange change, boolean overOwl) {
        boolean afresh = before == null || rules.isEmpty();
        if (afresh) {
            drop(closure, change.after());
        }
        if (rules.isEmpty()) {
            return;
        }
        ClosureChange.Lower lower = !overOwl
                ? null
                : owl == null
                        ? ClosureChange.Lower.unchanged(RuleSets.OWL_RL, change.after(), resources.tempSpace())
                        : owl.asLower();
        Materialization work = new Materialization(
                closure,
                before == null ? Program.NONE : before.program(closure, resources.terms(), resources.tempSpace()),
                rules,
                change.over(lower),
                resources);
        programs.put(closure, work.run());
        owl = closure == RuleClosure.OWL ? work : owl;
        changedFacts += work.changedFacts();
        for (long kind : new long[] {RuleClosure.DIRECT, RuleClosure.PATH}) {
            RuleClosure.ORDERS.forEach(order -> add(closure.index(kind, order), () -> work.changes(kind, order)));
        }
    }

    private void drop(RuleClosure closure, Indexes stored) {
        for (Index index : closure.indexes()) {
            List<Table> tables = stored.tables(index);
            if (!tables.isEmpty()) {
                add(index, () -> List.of(RowMerge.of(tables, true).withValue(0)));
                changedFacts += Index.PRIMARY.contains(index)
                        ? tables.stream().mapToLong(Table::rows).sum()
                        : 0;
            }
        }
    }

    /** Rows that are added later hide those that were added before. */
    private void add(Index index, Supplier<List<BatchedRows>> rows) {
        changes.computeIfAbsent(index, key -> new ArrayList<>(1)).add(rows);
    }

    /**
     * About how many bytes of terms were in the retracted conclusions of the store's own rules, which may have computed
     * them.
     */
    public long releasedBytes() {
        long bytes = 0;
        for (BatchedRows rows : rows(RuleClosure.RULES.index(RuleClosure.DIRECT, QuadOrder.POSG))) {
            bytes += TermBytes.estimate(rows, changedFacts, QuadOrder.POSG, terms::term);
        }
        return bytes;
    }

    /** The changes to what the store's own rules conclude, in POSG order. */
    public List<BatchedRows> ownConclusions() {
        return Stream.of(RuleClosure.DIRECT, RuleClosure.PATH)
                .flatMap(kind -> rows(RuleClosure.RULES.index(kind, QuadOrder.POSG)).stream())
                .toList();
    }

    @Override
    public Collection<Index> indexes() {
        return changes.keySet();
    }

    @Override
    public List<BatchedRows> rows(Index index) {
        List<BatchedRows> streams = new ArrayList<>();
        changes.getOrDefault(index, List.of()).forEach(rows -> streams.addAll(rows.get()));
        return streams;
    }

    @Override
    public long weight() {
        return terms.waiting() + changedFacts;
    }
}
