package dev.thence.reason.rules.maintain;

import static dev.thence.reason.rules.facts.FactRows.OBJECT;
import static dev.thence.reason.rules.facts.FactRows.PREDICATE;
import static dev.thence.reason.rules.facts.FactRows.SUBJECT;

import dev.thence.quad.Hidden;
import dev.thence.quad.RuleClosure;
import dev.thence.quad.Scan;
import dev.thence.reason.rules.eval.BackwardCheck;
import dev.thence.reason.rules.eval.IndirectStep;
import dev.thence.reason.rules.facts.CandidateFacts;
import dev.thence.reason.rules.facts.FactSpool;
import dev.thence.reason.rules.facts.Facts;
import dev.thence.storage.Rows;
import dev.thence.storage.sort.TempSpace;
import dev.thence.term.Ids;
import dev.thence.term.Vocabulary;
import java.io.Reader;
import java.util.List;
import java.util.stream.LongStream;

/** The first phase of a {@link Materialization}: it takes in a change, and deletes the facts that have lost their support. */
final class Retraction {

    private final ClosureState state;
    private final ClosureChange change;
    private final SchemaChanges schema;
    private final Agenda agenda;
    private final TempSpace tempSpace;

    Retraction(ClosureState state) {
        this.state = state;
        this.change = state.change;
        this.schema = state.schema;
        this.agenda = state.agenda;
        this.tempSpace = state.resources.tempSpace();
    }

    /** Takes in what the closures below have lost, and gives the facts that they have gained. */
    List<FactSpool> takeChange() {
        for (Rows edge = change.edges().rows(); edge.next(); ) {
            schema.note(edge.k0, edge.k1, edge.k2);
        }
        Facts before = state.before();
        if (change.lost().size() > 0) {
            retract(goneFromBase(), before);
        }
        if (!state.first.quads.isEmpty()) {
            state.indirect(before).ofQuads(change.lost(), false, false);
            state.indirect(before).ofQuads(change.removed(), true, false);
            state.indirect(state.facts).ofQuads(change.gained(), false, true);
            state.indirect(state.facts).ofQuads(change.added(), true, true);
        }
        FactSpool gained = FactSpool.of(change.gained(), tempSpace);
        ClosureChange.Lower lower = change.lower();
        if (lower == null) {
            handOver(gained, RuleClosure.DIRECT, false, before);
            // What these choices led to followed from the facts as they were. With the new ones, far more would seem
            // to.
            if (!agenda.doomed.isEmpty()) {
                retractSome(agenda.takeDoomed(), true, before);
            }
            return List.of(gained);
        }
        for (FactSpool each : List.of(lower.lost(), lower.gained())) {
            each.forEach(RuleClosure.DIRECT, (s, p, o) -> schema.noteDerived(s, p, o, false));
            each.forEach(RuleClosure.PATH, (s, p, o) -> schema.noteDerived(s, p, o, true));
        }
        retract(lower.lost(), before);
        handOver(gained, RuleClosure.DIRECT, false, before);
        handOver(lower.gained(), RuleClosure.DIRECT, true, before);
        handOver(lower.gained(), RuleClosure.PATH, true, before);
        return List.of(gained, lower.gained());
    }

    /** The triples that the RDFS closure no longer has in any graph. */
    private FactSpool goneFromBase() {
        Scan still = state.facts.quads(false, false);
        still.expectSubjectsToVary();
        FactSpool gone = new FactSpool(tempSpace);
        FactSpool.of(change.lost(), tempSpace).forEach((s, p, o) -> {
            if (!still.open(s, p, o, Scan.ANY).next()) {
                schema.noteBase(s, p, o);
                gone.add(s, p, o, 0, false);
            }
        });
        return gone;
    }

    /** Makes suspects of the consequences of facts that are being deleted. The view must still have those facts. */
    private void retract(FactSpool going, Facts view) {
        if (going.isEmpty()) {
            return;
        }
        agenda.retracted.add(going);
        state.overdeletion(view).ofFacts(going);
        if (!schema.program.indirect.isEmpty()) {
            IndirectStep step = state.indirect(view);
            going.forEach((s, p, o) -> step.ofFact(s, p, o, false));
        }
    }

    /**
     * Removes the facts that a closure below now has itself, and notes what its new facts bear on. That closure takes over the
     * consequences of those facts too, except any that needed a schema edge which has just been removed, or that needed a direct fact
     * where it has a path. So where either may be, those consequences become suspects.
     */
    private void handOver(FactSpool gained, long kind, boolean fromLower, Facts before) {
        Facts.Reader own = state.facts.new Reader();
        FactSpool moved = new FactSpool(tempSpace);
        IndirectStep step = state.first.indirect.isEmpty() ? null : state.indirect(state.facts);
        RestrictionGrouper restrictions = change.lower() != null || state.first.sameAs == Ids.NONE
                ? null
                : new RestrictionGrouper(state.first, state.join(before), state.resources.terms());
        gained.forEach(kind, (s, p, o) -> {
            schema.noteBase(s, p, o);
            if (own.findDerived(s, p, o)) {
                note(own, moved);
            } else if (step != null) {
                step.ofFact(s, p, o, true);
            }
            if (restrictions != null && p == Vocabulary.TYPE) {
                restrictions.reconsider(s, o, agenda.doomed);
            }
            if (Hidden.isEdge(p)) {
                state.renamed = true;
                LongStream.of(s, o).forEach(name -> doomEdge(name, own));
            }
        });
        if (change.edges().size() > 0 || fromLower) {
            state.overdeletion(state.facts).ofFacts(moved);
        }
        state.apply(moved, false);
    }

    /** A name that the lower closure has linked must lose its parent here, or it might have two, or be its own ancestor. */
    private void doomEdge(long name, Facts.Reader own) {
        for (long edge : new long[] {Hidden.TWIN, Hidden.ALIAS}) {
            if (own.findDerived(name, edge, Scan.ANY)) {
                agenda.doomed.add(name, edge, own.o, 1, false);
            }
        }
    }

    /** Notes that the fact which a reader is on is to go from the closure. */
    private void note(Facts.Reader fact, FactSpool going) {
        schema.noteDerived(fact.s, fact.p, fact.o, fact.isPath());
        going.add(fact.s, fact.p, fact.o, fact.rank, fact.isPath());
    }

    void retractUnsupported() {
        while (schema.isStale() || !agenda.suspects.isEmpty() || !agenda.doomed.isEmpty()) {
            if (!agenda.doomed.isEmpty()) {
                retractSome(agenda.takeDoomed(), true, state.facts);
            } else if (!agenda.suspects.isEmpty()) {
                retractSome(agenda.takeSuspects(), false, state.facts);
            } else {
                state.recompile();
            }
        }
    }

    /** Retracts some facts if they are doomed or have lost their support, and looks in a view for what they led to. */
    private void retractSome(Rows suspect, boolean doomed, Facts view) {
        BackwardCheck support = new BackwardCheck(schema.program, state.join(state.facts));
        Facts.Reader fact = state.facts.new Reader();
        FactSpool removed = new FactSpool(tempSpace);
        while (suspect.next()) {
            // The lost derivation matters only if its rank is low enough to have been the one that supports the fact.
            if (fact.findDerived(suspect.key(SUBJECT), suspect.key(PREDICATE), suspect.key(OBJECT))
                    && (doomed || (CandidateFacts.rank(suspect.value) <= fact.rank && !stays(fact, support)))) {
                note(fact, removed);
            }
        }
        retract(removed, view);
        state.apply(removed, false);
    }

    /** A fact derived by transitivity survives only by another such derivation. Any other survives by any derivation of lower rank. */
    private static boolean stays(Facts.Reader fact, BackwardCheck support) {
        return support.find(fact.s, fact.p, fact.o, fact.rank, true) >= 0
                || (!fact.isPath() && support.find(fact.s, fact.p, fact.o, fact.rank, false) >= 0);
    }
}
