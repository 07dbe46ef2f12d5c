package dev.thence.store;

import dev.thence.InputException;
import dev.thence.StoreException;
import dev.thence.dictionary.Interner;
import dev.thence.limit.LimitException;
import dev.thence.quad.Hidden;
import dev.thence.quad.Index;
import dev.thence.quad.QuadOrder;
import dev.thence.quad.RuleClosure;
import dev.thence.quad.SupportCounts;
import dev.thence.quad.SupportLedger;
import dev.thence.quad.TripleTerms;
import dev.thence.reason.rdfs.RdfsMaintainer;
import dev.thence.reason.rdfs.SchemaEdges;
import dev.thence.reason.rdfs.Triple;
import dev.thence.reason.rules.compile.Program;
import dev.thence.reason.rules.facts.FactRows;
import dev.thence.reason.rules.facts.Facts;
import dev.thence.reason.rules.facts.Representatives;
import dev.thence.reason.rules.maintain.ClosureChange;
import dev.thence.reason.rules.maintain.Materialization;
import dev.thence.reason.rules.model.RuleTerms;
import dev.thence.storage.BatchedRows;
import dev.thence.storage.Cursor;
import dev.thence.storage.RowBatch;
import dev.thence.storage.RowMerge;
import dev.thence.storage.Rows;
import dev.thence.storage.file.MaintainedReasoning;
import dev.thence.storage.sort.RowSpool;
import dev.thence.storage.sort.Sorter;
import dev.thence.storage.sort.TempSpace;
import dev.thence.store.layer.Layer;
import dev.thence.store.layer.LayerWriter;
import dev.thence.store.layer.RuleDelta;
import dev.thence.store.layer.Snapshot;
import dev.thence.store.transaction.SecondaryOrders;
import dev.thence.store.transaction.TripleTermDelta;
import dev.thence.term.Ids;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.jspecify.annotations.Nullable;

/** Checks a snapshot: every checksum, that the dictionary and the orders agree, and every count against a recount. */
final class IntegrityChecker {
    private final Snapshot snapshot;
    private final TempSpace tempSpace;
    private final LayerWriter layerWriter;
    private final ShapeUpkeep shapes;
    private final Consumer<String> faults;

    IntegrityChecker(
            Snapshot snapshot,
            TempSpace tempSpace,
            LayerWriter layerWriter,
            ShapeUpkeep shapes,
            Consumer<String> faults) {
        this.shapes = shapes;
        this.layerWriter = layerWriter;
        this.snapshot = snapshot;
        this.tempSpace = tempSpace;
        this.faults = faults;
    }

    void run() {
        try {
            snapshot.layers().forEach(Layer::check);
            snapshot.dictionary().verify(this::isInUse, faults);
            checkOrders();
            TripleTermDelta.verify(snapshot, tempSpace, faults);
            checkCounts();
            checkClosures();
            shapes.verify(snapshot, tempSpace, faults);
        } catch (LimitException e) {
            throw e;
        } catch (StoreException | InputException e) {
            faults.accept(String.valueOf(e.getMessage()));
        }
    }

    /** Whether any quad has a term. Each place comes first in one of the orders. */
    private boolean isInUse(long id) {
        for (QuadOrder order : QuadOrder.values()) {
            Cursor row = snapshot.cursor(order.index);
            for (row.seek(id, 0, 0, 0); row.k0 == id; row.next()) {
                if (row.value != 0) {
                    return true;
                }
            }
        }
        return false;
    }

    private void checkOrders() {
        SecondaryOrders others = new SecondaryOrders(tempSpace);
        mapValues(live(Index.SPOG), SupportCounts::level).forEachBatch(others::add);
        QuadOrder.SECONDARY.forEach(order -> compare(order.index, others.sorted(order.index), "SPOG"));
        for (QuadOrder order : QuadOrder.values()) {
            Cursor cursor = snapshot.cursor(order.index);
            while (cursor.seek(cursor.k0 + 1, 0, 0, 0)) {
                if (cursor.value != 0) {
                    snapshot.dictionary().term(cursor.k0);
                }
            }
        }
    }

    /** Computes the RDFS closure of the asserted quads from nothing, as a load would, and compares the counts. */
    private void checkCounts() {
        RowSpool asserted = new RowSpool(tempSpace);
        for (Rows quad = live(Index.SPOG); quad.next(); ) {
            if (SupportCounts.isAsserted(quad.value)) {
                asserted.add(quad.k0, quad.k1, quad.k2, quad.k3, 0);
            }
        }
        if (asserted.size() != snapshot.summary().asserted()) {
            faults.accept("SPOG has " + asserted.size() + " asserted quads, and the last commit recorded "
                    + snapshot.summary().asserted());
        }

        Sorter edges = Sorter.byFirst(tempSpace, 4);
        RdfsMaintainer recount = new RdfsMaintainer(
                new SchemaEdges(Cursor.over(List.of()), new TripleTerms(snapshot).parts()),
                Cursor.over(List.of()),
                new RowSpool(tempSpace),
                asserted,
                tempSpace);
        recount.addAxioms();
        long limit = layerWriter.tuning().countLimit();
        recount.run(edges, limit);
        RowSpool overflowed = new RowSpool(tempSpace);
        SupportLedger ledger = new SupportLedger(Cursor.over(List.of()), recount.rdfChanges(), limit, overflowed);
        BatchedRows supports = recount.changes().edited(batch -> {
            long[] cells = batch.cells;
            for (int at = 0; at < batch.end; at += RowBatch.WIDTH) {
                cells[at + RowBatch.VALUE] = ledger.apply(
                        cells[at], cells[at + 1], cells[at + 2], cells[at + 3], 0, cells[at + RowBatch.VALUE]);
            }
        });
        compare(Index.SPOG, supports, "a recount");
        compare(Index.COUNTS, overflowed.rows(), "a recount");
        compare(Index.EDGES, edges.sorted(), "a recount");
    }

    private void checkClosures() {
        Interner interner = new Interner(snapshot.dictionary(), Long.MAX_VALUE);
        RuleTerms terms = RuleTerms.of(interner::intern, interner::term);
        MaintainedReasoning reasoning = snapshot.summary().reasoning();
        Materialization owl = checkClosure(RuleClosure.OWL, null, terms);
        checkClosure(RuleClosure.RULES, reasoning.owl() && !reasoning.rules().isEmpty() ? owl.asLower() : null, terms);
    }

    /**
     * Works a closure out again from nothing. Ranks, which facts are paths, and which member of a group has its facts depend on
     * the history, and so may differ.
     */
    private Materialization checkClosure(RuleClosure closure, ClosureChange.@Nullable Lower lower, RuleTerms terms) {

        for (long kind : new long[] {RuleClosure.DIRECT, RuleClosure.PATH}) {
            Index primary = closure.index(kind, QuadOrder.SPOG);
            for (QuadOrder order : List.of(QuadOrder.POSG, QuadOrder.OSPG)) {
                Sorter permuted = Sorter.byFirst(tempSpace, order.columnsToSort);
                live(primary).forEachBatch(facts -> order.permute(facts, QuadOrder.SPOG, permuted));
                compare(closure.index(kind, order), permuted.sorted(), primary.toString());
            }
        }

        Materialization again = new Materialization(
                closure,
                Program.NONE,
                RuleDelta.rules(closure, snapshot.summary().reasoning()),
                ClosureChange.none(snapshot, tempSpace).over(lower),
                new Materialization.Resources(
                        terms,
                        tempSpace,
                        layerWriter.cache(),
                        Long.MAX_VALUE,
                        layerWriter.tuning().maxTwins()));
        again.run();
        Sorter difference = Sorter.combining(tempSpace, Long::sum);
        for (long kind : new long[] {RuleClosure.DIRECT, RuleClosure.PATH}) {
            count(live(closure.index(kind, QuadOrder.POSG)), 1, difference);
            count(new RowMerge(again.changes(kind, QuadOrder.POSG), RowMerge.NEWEST, true), -1, difference);
        }
        Representatives stored = new Representatives(Facts.of(snapshot, closure));
        Representatives afresh = new Representatives(again.facts());
        boolean grouped = stored.hasGroups() || afresh.hasGroups();
        for (Rows wrong = difference.sorted(); wrong.next(); ) {
            Triple fact =
                    new Triple(wrong.key(FactRows.SUBJECT), wrong.key(FactRows.PREDICATE), wrong.key(FactRows.OBJECT));
            // Which facts about literals the rules need depends on the groups, which either closure may have alone.
            boolean optional = grouped && !Ids.isLegalTriple(fact.s(), fact.p()) && !Hidden.isHelper(fact.p());
            if (!optional && !holdsAnyway(fact, wrong.value > 0 ? afresh : stored, terms)) {
                faults.accept("the closure " + closure + (wrong.value > 0 ? " has " : " lacks ")
                        + LongStream.of(fact.s(), fact.p(), fact.o())
                                .mapToObj(terms::term)
                                .toList() + ", unlike one made afresh");
                break;
            }
        }
        return again;
    }

    /** Whether a closure that does not store a fact has it through its groups, or else has no need of it. */
    private static boolean holdsAnyway(Triple fact, Representatives closure, RuleTerms terms) {
        long equivalent = terms.id(OWL.EQUIVALENTCLASS);
        if (Hidden.isEdge(fact.p())) {
            return closure.root(fact.s()) == closure.root(fact.o());
        }
        if (fact.p() == Hidden.LIKE) {
            return closure.holds(fact.s(), equivalent, fact.o(), equivalent);
        }
        return fact.p() == Hidden.ON
                || fact.p() == Hidden.MEMBERS_FOR
                || fact.p() == Hidden.SUBCLASSES_FOR
                || (!Hidden.is(fact.p()) && closure.holds(fact.s(), fact.p(), fact.o(), equivalent));
    }

    private static void count(Rows facts, int amount, Sorter out) {
        while (facts.next()) {
            out.add(facts.k0, facts.k1, facts.k2, 0, amount);
        }
    }

    private static BatchedRows mapValues(BatchedRows rows, LongUnaryOperator mapping) {
        return rows.edited(batch -> {
            for (int at = RowBatch.VALUE; at < batch.end; at += RowBatch.WIDTH) {
                batch.cells[at] = mapping.applyAsLong(batch.cells[at]);
            }
        });
    }

    private BatchedRows live(Index index) {
        return RowMerge.of(snapshot.tables(index), true);
    }

    private void compare(Index index, BatchedRows expected, String witness) {
        Rows difference = new RowMerge(List.of(live(index), expected), (stored, right) -> stored ^ right, true);
        if (difference.next()) {
            String first = List.of(difference.k0, difference.k1, difference.k2, difference.k3)
                    .toString();
            long rows = 1;
            while (difference.next()) {
                rows++;
            }
            faults.accept(index + " disagrees with " + witness + " on " + rows + " rows, the first with ids " + first);
        }
    }
}
