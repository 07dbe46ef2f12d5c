package dev.thence.reason.rules.eval;

import static java.util.Objects.requireNonNull;

import dev.thence.quad.Hidden;
import dev.thence.quad.Scan;
import dev.thence.reason.rules.compile.PatternIndex;
import dev.thence.reason.rules.compile.Program;
import dev.thence.reason.rules.facts.Facts;
import dev.thence.reason.rules.join.RuleJoin;
import dev.thence.reason.rules.model.CompiledRule;
import dev.thence.reason.rules.model.Rule;
import dev.thence.term.Ids;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Searches backwards from a fact, by one rule application, for a derivation of it from the facts that hold. */
public final class BackwardCheck {
    private final Program program;
    private final RuleJoin join;
    private final Facts.Reader steps;
    private final RuleJoin.Solutions first = this::found;
    private @Nullable CompiledRule compiledRule;
    private long[] solution = {};
    private long rank;
    private boolean aboutLiteral;

    public BackwardCheck(Program program, RuleJoin join) {
        this.program = program;
        this.join = join;
        this.steps = join.reader();
    }

    /**
     * Searches for a derivation whose premises all have ranks below a bound. It tries either the rules that conclude
     * paths, or all the others.
     *
     * @return the highest rank among the premises, or -1 if there is no such derivation
     */
    public long find(long s, long p, long o, long below, boolean path) {
        join.below = below;
        aboutLiteral = Ids.isObjectOnly(s);
        boolean found = (Program.hasSteps(p) && byStepUp(s, p, o, path))
                || byAny(program.conclusions.with(p, o), s, p, o, path)
                || byAny(program.conclusions.with(p, Scan.ANY), s, p, o, path)
                || (!Hidden.is(p) && byAny(program.conclusions.withAnyPredicate(), s, p, o, path));
        join.below = Long.MAX_VALUE;
        return found ? rank : -1;
    }

    private boolean byStepUp(long s, long p, long o, boolean path) {
        for (steps.open(s, p, Scan.ANY, false, false); steps.next(); ) {
            for (PatternIndex.Entry entry :
                    steps.rank < join.below ? program.premises.with(p, steps.o) : List.<PatternIndex.Entry>of()) {
                CompiledRule each = entry.compiledRule();
                if (each.bindings[requireNonNull(each.rule.head).o()] == o
                        && Program.isStepUp(each)
                        && by(each, s, p, o, path)) {
                    return true;
                }
            }
        }
        return false;
    }

    private boolean byAny(List<PatternIndex.Entry> entries, long s, long p, long o, boolean path) {
        for (int i = 0; i < entries.size(); i++) {
            if (by(entries.get(i).compiledRule(), s, p, o, path)) {
                return true;
            }
        }
        return false;
    }

    private boolean by(CompiledRule each, long s, long p, long o, boolean path) {
        if (each.rank >= join.below
                || each.rule.is(Rule.Trait.PATH) != path
                || !each.mayConclude(s, p)
                || (!each.rule.is(Rule.Trait.SUPPORTS) && join.isIdle(each.rule))) {
            return false;
        }
        compiledRule = each;
        join.tick(1);
        join.start(each);
        return join.bind(requireNonNull(each.rule.head), s, p, o)
                && !join.solve(each.rule.planFromHead(each.bindings), 0, each.rank, first);
    }

    private boolean found(long highest) {
        // What an RDFS rule derives from the RDFS closure is in that closure already, unless the schema edge that it
        // needs has just been removed.
        if (highest == 0 && !requireNonNull(compiledRule).addsTo(aboutLiteral)) {
            return true;
        }
        rank = highest;
        solution = solution.length < join.slots.length ? new long[join.slots.length] : solution;
        System.arraycopy(join.slots, 0, solution, 0, join.slots.length);
        return false;
    }

    /** The derivation that was last found. */
    Application application() {
        return new Application(
                requireNonNull(compiledRule),
                solution.clone(),
                join.subpatterns().irregularity() == null ? rank : Long.MAX_VALUE);
    }
}
