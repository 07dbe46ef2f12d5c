package dev.thence.reason.rules.eval;

import static java.util.Objects.requireNonNull;

import dev.thence.join.IdSet;
import dev.thence.quad.Hidden;
import dev.thence.quad.RuleClosure;
import dev.thence.quad.Scan;
import dev.thence.reason.rules.compile.PatternIndex;
import dev.thence.reason.rules.compile.PremisesByClass;
import dev.thence.reason.rules.compile.Program;
import dev.thence.reason.rules.facts.CandidateFacts;
import dev.thence.reason.rules.facts.ClassMembers;
import dev.thence.reason.rules.facts.FactBatch;
import dev.thence.reason.rules.facts.FactSpool;
import dev.thence.reason.rules.facts.Facts;
import dev.thence.reason.rules.join.RuleJoin;
import dev.thence.reason.rules.model.BodyLiteral;
import dev.thence.reason.rules.model.CompiledRule;
import dev.thence.reason.rules.model.RelevantVariables;
import dev.thence.reason.rules.model.Rule;
import dev.thence.term.Vocabulary;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One step of semi-naive evaluation: applies the rules once, starting from some changed facts or from whole rules. The
 * same step finds the facts to add, and the suspects that may have to be deleted.
 */
public final class ForwardStep implements RuleJoin.Solutions {
    /**
     * What a step needs when it adds facts, and not when it overdeletes.
     *
     * @param known members that classes have, or are about to get. Most conclusions give a node a class that it has
     *     already, and this drops them before they are sorted and looked up
     * @param stored the members in this state of the facts alone, which may serve as premises
     */
    private record Adding(ConclusionLimits limits, ClassMembers known, ClassMembers stored) {}

    private final Program program;
    private final RuleJoin join;
    private final BatchJoin batchJoin;
    private final Facts.Reader reader;
    private final CandidateFacts out;
    private final @Nullable Adding adding;
    private @Nullable List<PatternIndex.Entry> general;
    private final Set<CompiledRule> done = new HashSet<>(0);
    private final Map<PatternIndex.Entry, IdSet> joined = new HashMap<>(0);
    private final FactBatch batch = new FactBatch();
    private final FactSelection selection = new FactSelection(batch);
    private @Nullable CompiledRule current;
    /** The rules that equate names and have drawn a conclusion in this step. */
    public final Set<CompiledRule> equating = new LinkedHashSet<>(0);
    /** An upper bound on the ranks of the premises by which the selection has been filtered. */
    private long rank;

    /** Looks for facts to add. */
    public static ForwardStep adding(
            Program program, RuleJoin join, CandidateFacts out, ConclusionLimits limits, ClassMembers known) {
        ForwardStep step = new ForwardStep(program, join, out, new Adding(limits, known, known.afresh()));
        join.onePartnerEach = true;
        join.onSteps(steps -> limits.countSteps(requireNonNull(step.current).rule, steps));
        return step;
    }

    /**
     * A step that finds suspects: the facts that have a derivation through the given ones, and so may have to be
     * deleted.
     */
    public static ForwardStep overdeletion(Program program, RuleJoin join, CandidateFacts out) {
        join.overdeleting = true;
        return new ForwardStep(program, join, out, null);
    }

    private ForwardStep(Program program, RuleJoin join, CandidateFacts out, @Nullable Adding adding) {
        this.program = program;
        this.join = join;
        this.out = out;
        this.adding = adding;
        this.batchJoin = new BatchJoin(join, batch);
        this.reader = join.reader();
    }

    private boolean isIdle(Rule rule) {
        return (adding != null && rule.is(Rule.Trait.SUPPORTS)) || join.isIdle(rule);
    }

    /** The premises that any predicate matches. They are tried for every fact, and so are left out if they have nothing to join. */
    private List<PatternIndex.Entry> general() {
        if (general == null) {
            general = new ArrayList<>(program.premises.withAnyPredicate());
            general.removeIf(entry -> isIdle(entry.compiledRule().rule) || lacksAPremise(entry.compiledRule()));
        }
        return general;
    }

    private boolean lacksAPremise(CompiledRule compiledRule) {
        long[] fixed = compiledRule.bindings;
        for (BodyLiteral bodyLiteral : compiledRule.rule.body) {
            if (bodyLiteral instanceof BodyLiteral.Match other
                    && fixed[other.p()] != Scan.ANY
                    && !reader.find(fixed[other.s()], fixed[other.p()], fixed[other.o()])) {
                return true;
            }
        }
        return false;
    }

    /** Applies a rule to all the facts. It is then not applied again to single ones. */
    public void ofRule(CompiledRule compiledRule) {
        if (!isIdle(compiledRule.rule) && done.add(compiledRule)) {
            current = compiledRule;
            batchJoin.seed(compiledRule, adding != null, this, premise -> fire(premise, 0, batch.size));
        }
    }

    /** Draws the conclusions that have one of some facts among their premises. */
    public void ofFacts(FactSpool facts) {
        batch.fill(facts, RuleClosure.DIRECT, this::ofBatch);
        batch.fill(facts, RuleClosure.PATH, this::ofBatch);
    }

    private void ofBatch() {
        // The batch is sorted by predicate, so the hidden facts, which only their own premises match, come last.
        int hidden = batch.size;
        while (hidden > 0 && Hidden.is(batch.predicates[hidden - 1])) {
            hidden--;
        }
        if (hidden > 0) {
            fire(general(), 0, hidden);
        }
        for (int from = 0, to; from < batch.size; from = to) {
            to = FactBatch.runEnd(batch.predicates, from, batch.size);
            ofPredicate(batch.predicates[from], from, to);
        }
    }

    private void ofPredicate(long predicate, int start, int end) {
        PremisesByClass premisesByClass = program.premisesByClass.get(predicate);
        if (premisesByClass == null) {
            fire(program.premises.with(predicate, Scan.ANY), start, end);
        } else {
            premisesByClass.fire(batch, start, end, reader, this::fire);
        }
        for (int from = program.premises.hasObjectsWith(predicate) ? start : end, to; from < end; from = to) {
            to = FactBatch.runEnd(batch.objects, from, end);
            fire(program.premises.with(predicate, batch.objects[from]), from, to);
        }
    }

    private void fire(List<PatternIndex.Entry> premises, int from, int to) {
        for (PatternIndex.Entry premise : premises) {
            if (!isIdle(premise.compiledRule().rule) && !done.contains(premise.compiledRule())) {
                current = premise.compiledRule();
                join.tick(to - from);
                fire(premise, from, to);
            }
        }
    }

    /** Applies a rule to a range of the batch's facts. */
    private void fire(PatternIndex.Entry premise, int from, int to) {
        selection.start(premise, from, to);
        if (selection.size == 0) {
            return;
        }
        CompiledRule compiledRule = premise.compiledRule();
        BodyLiteral[] plan = compiledRule.rule.planAfter(premise.place(), compiledRule.bindings);
        int step = 0;
        rank = compiledRule.rank;
        while (step < plan.length && (selection.filter(plan[step]) || filterByClass(compiledRule, plan[step]))) {
            step++;
        }
        BodyLiteral.Match head = requireNonNull(compiledRule.rule.head);
        long type = compiledRule.bindings[head.o()];
        IdSet members = adding != null
                        && compiledRule.bindings[head.p()] == Vocabulary.TYPE
                        && type != Scan.ANY
                        && selection.gives(head.s())
                ? adding.known.some(type, selection.size)
                : null;
        if (step == plan.length) {
            concludeEach(compiledRule, head, members);
        } else {
            joinEach(premise, head, members);
        }
    }

    /**
     * Filters the selection by a body literal that tests a class. Overdeletion cannot use this, as it needs each
     * premise's own rank.
     */
    private boolean filterByClass(CompiledRule compiledRule, BodyLiteral bodyLiteral) {
        if (adding == null
                || !(bodyLiteral instanceof BodyLiteral.Match pattern
                        && compiledRule.asksForClass(pattern)
                        && selection.gives(pattern.s()))) {
            return false;
        }
        ClassMembers.Members members = adding.stored.all(compiledRule.bindings[pattern.o()], selection.size);
        if (members != null) {
            selection.keepAmong(pattern.s(), members.ids);
            rank = Math.max(rank, members.rank);
        }
        return members != null;
    }

    /** @param members the known members of the class that the rule gives, if it gives one */
    private void concludeEach(CompiledRule compiledRule, BodyLiteral.Match head, @Nullable IdSet members) {
        if (compiledRule.rule.is(Rule.Trait.LEGAL) || !compiledRule.typesLiterals) {
            selection.dropLiterals(head.s());
        }
        if (compiledRule.rule.is(Rule.Trait.LEGAL)) {
            selection.keepIris(head.p());
        }
        if (members != null) {
            selection.keepNew(head.s(), members);
        }
        out.addAll(
                selection.column(head.s(), 0),
                selection.column(head.p(), 1),
                selection.column(head.o(), 2),
                selection.ranksAbove(rank),
                selection.size,
                drawsPaths(compiledRule));
        if (adding != null) {
            adding.limits.count(compiledRule, selection.size);
        }
    }

    private void joinEach(PatternIndex.Entry premise, BodyLiteral.Match head, @Nullable IdSet members) {
        dropRepeats(premise);
        long[] nodes = members == null ? null : selection.column(head.s(), 0);
        for (int i = 0; i < selection.size; i++) {
            if (members == null || nodes == null || !members.contains(nodes[i])) {

                batchJoin.solveFrom(premise, selection.row(i), this);
            }
        }
    }

    /**
     * If a premise's subject or object variable is unused elsewhere, keeps one fact for each value of the other
     * variable.
     */
    private void dropRepeats(PatternIndex.Entry premise) {
        int slot = premise.compiledRule().decidingSlot(premise.pattern());
        if (slot != RelevantVariables.ALL && selection.size > 1) {
            selection.keepNew(slot, joined.computeIfAbsent(premise, key -> new IdSet(join.serialEnd())));
        }
    }

    /** Looks for a name that a rule makes equal to a representative, and that is not in its group yet. */
    public void findPartner(CompiledRule equates, long representative) {
        current = equates;
        join.start(equates);
        if (join.bind(requireNonNull(equates.rule.head).s(), representative)) {
            join.solve(equates.rule.planFromSubject(equates.bindings), 0, equates.rank, this);
        }
    }

    boolean hasApplied(CompiledRule compiledRule) {
        return done.contains(compiledRule);
    }

    /**
     * Draws the conclusions of a search that the join has been started on, until no more are wanted. The search may
     * pass through facts that are not premises of the conclusion, and their ranks do not count.
     */
    void solve(CompiledRule compiledRule, BodyLiteral[] plan, BooleanSupplier wanted) {
        current = compiledRule;
        join.solve(plan, 0, compiledRule.rank, highest -> accept(compiledRule.rank) && wanted.getAsBoolean());
    }

    @Override
    public boolean accept(long rank) {
        CompiledRule compiledRule = requireNonNull(current);
        BodyLiteral.Match head = requireNonNull(compiledRule.rule.head);
        long s = join.slots[head.s()];
        long p = join.slots[head.p()];
        long o = join.slots[head.o()];
        if (compiledRule.mayConclude(s, p)
                && (p != Vocabulary.TYPE
                        || adding == null
                        || adding.known.some(o, 1).add(s))) {
            boolean isNew = out.add(s, p, o, 1 + rank, drawsPaths(compiledRule));
            if (adding != null) {
                adding.limits.count(compiledRule, isNew ? 1 : 0);
                if (compiledRule.rule.is(Rule.Trait.EQUATES)) {
                    equating.add(compiledRule);
                }
            }
        }
        return true;
    }

    /** Whether the conclusions are marked as paths. Suspects never are, as a suspect may be a fact of either kind. */
    private boolean drawsPaths(CompiledRule compiledRule) {
        return adding != null && compiledRule.rule.is(Rule.Trait.PATH);
    }
}
