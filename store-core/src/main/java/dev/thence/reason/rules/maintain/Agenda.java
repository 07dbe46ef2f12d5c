package dev.thence.reason.rules.maintain;

import dev.thence.reason.rules.eval.ConclusionLimits;
import dev.thence.reason.rules.eval.TouchedGroups;
import dev.thence.reason.rules.facts.CandidateFacts;
import dev.thence.reason.rules.facts.FactSpool;
import dev.thence.storage.Rows;
import dev.thence.storage.sort.TempSpace;
import java.util.ArrayList;
import java.util.List;

/** What one pass of a {@link Materialization} has found that is yet to be done. */
final class Agenda {

    /** The facts that may have lost their support. */
    CandidateFacts suspects;

    /** The facts that must go whatever supports them: outdated results of aggregates, and choices that are to be made again. */
    CandidateFacts doomed;

    /** The facts that have been retracted, and may be derived again. */
    final List<FactSpool> retracted = new ArrayList<>();

    /** The conclusions that a negation may have stopped blocking, or that a new quad may give. */
    CandidateFacts unblocked;

    /** The new results of aggregates, which are added once the old ones have gone. */
    CandidateFacts results;

    final TouchedGroups groups;

    private final TempSpace tempSpace;

    Agenda(TempSpace tempSpace, ConclusionLimits limits) {
        this.tempSpace = tempSpace;
        this.suspects = new CandidateFacts(tempSpace);
        this.doomed = new CandidateFacts(tempSpace);
        this.unblocked = new CandidateFacts(tempSpace);
        this.results = new CandidateFacts(tempSpace);
        this.groups = new TouchedGroups(tempSpace, limits);
    }

    boolean isEmpty() {
        return isSettled() && results.isEmpty() && !groups.has(false);
    }

    private boolean isSettled() {
        return suspects.isEmpty() && doomed.isEmpty() && unblocked.isEmpty();
    }

    /** Whether the facts have settled as far as they can until aggregates are folded. */
    boolean awaitsOnlyGroups() {
        return isSettled() && groups.has(false);
    }

    Rows takeSuspects() {
        Rows taken = suspects.sorted();
        suspects = new CandidateFacts(tempSpace);
        return taken;
    }

    Rows takeDoomed() {
        Rows taken = doomed.sorted();
        doomed = new CandidateFacts(tempSpace);
        return taken;
    }

    CandidateFacts takeUnblocked() {
        CandidateFacts taken = unblocked;
        unblocked = new CandidateFacts(tempSpace);
        return taken;
    }

    CandidateFacts takeResults() {
        CandidateFacts taken = results;
        results = new CandidateFacts(tempSpace);
        return taken;
    }
}
