package dev.thence.reason.rules.maintain;

import com.google.common.base.Suppliers;
import dev.thence.quad.Hidden;
import dev.thence.quad.Scan;
import dev.thence.reason.rules.compile.PatternIndex;
import dev.thence.reason.rules.compile.Program;
import dev.thence.reason.rules.eval.BackwardCheck;
import dev.thence.reason.rules.eval.ForwardStep;
import dev.thence.reason.rules.facts.CandidateFacts;
import dev.thence.reason.rules.facts.FactSpool;
import dev.thence.reason.rules.facts.Facts;
import dev.thence.reason.rules.join.RuleJoin;
import dev.thence.reason.rules.model.CompiledRule;
import dev.thence.reason.rules.model.Rule;
import dev.thence.reason.rules.model.RuleTerms;
import dev.thence.term.Ids;
import dev.thence.term.Vocabulary;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.List;
import java.util.function.Supplier;

/** Finds which of the retracted or unblocked facts have a derivation from the facts that remain. */
final class Rederivation {

    private final Program program;
    private final RuleJoin join;
    private final BackwardCheck support;
    private final Supplier<RestrictionGrouper> restrictions;
    private final ForwardStep forward;
    private final CandidateFacts found;

    /** The step adds to the same candidates. */
    Rederivation(Program program, RuleJoin join, RuleTerms terms, ForwardStep forward, CandidateFacts found) {
        this.program = program;
        this.join = join;
        this.support = new BackwardCheck(program, join);
        this.restrictions = Suppliers.memoize(() -> new RestrictionGrouper(program, join, terms));
        this.forward = forward;
        this.found = found;
    }

    void run(Agenda agenda) {
        LongSet results = new LongOpenHashSet(0);
        for (CompiledRule each : agenda.retracted.isEmpty() ? List.<CompiledRule>of() : program.users) {
            if (each.rule.aggregate != null && !each.rule.aggregate.isMonotone()) {
                results.add(each.conclusion().p());
            }
        }
        FactSpool.TripleConsumer reconsider = (s, p, o) -> {
            if (Hidden.isEdge(p)) {
                relink(s);
            } else if (p != Hidden.LIKE && !results.contains(p)) {
                seek(s, p, o);
            }
            if (program.sameAs != Ids.NONE && (p == Hidden.LIKE || p == Vocabulary.TYPE)) {
                restrictions.get().release(s, p, o, found);
            }
        };
        agenda.retracted.forEach(each -> each.forEach(reconsider));
        agenda.retracted.clear();
        if (!agenda.unblocked.isEmpty()) {
            agenda.takeUnblocked().forEach(this::seek);
        }
    }

    private void seek(long s, long p, long o) {
        long asPath = support.find(s, p, o, Long.MAX_VALUE, true);
        long rank = asPath >= 0 ? asPath : support.find(s, p, o, Long.MAX_VALUE, false);
        if (rank >= 0) {
            found.add(s, p, o, rank + 1, asPath >= 0);
        }
    }

    /** Proposes the links of a name that has lost its parent: those that are stored, and one by each rule that makes names equal. */
    private void relink(long name) {
        if (!join.representatives().isRoot(name)) {
            return;
        }
        Facts.Reader link = join.reader();
        for (boolean asSubject : new boolean[] {true, false}) {
            for (boolean more = link.find(asSubject ? name : Scan.ANY, program.sameAs, asSubject ? Scan.ANY : name);
                    more;
                    more = link.next()) {
                if (link.s != link.o) {
                    found.add(link.s, Hidden.TWIN, link.o, link.rank + 1, false);
                }
            }
        }
        for (PatternIndex.Entry entry : program.conclusions.with(program.sameAs, Scan.ANY)) {
            if (entry.compiledRule().rule.is(Rule.Trait.EQUATES)) {
                forward.findPartner(entry.compiledRule(), name);
            }
        }
    }
}
