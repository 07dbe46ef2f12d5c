package dev.thence.reason.rules.eval;

import static java.util.Objects.requireNonNull;

import dev.thence.join.IdSet;
import dev.thence.quad.Closure;
import dev.thence.quad.Scan;
import dev.thence.reason.rules.compile.PatternIndex;
import dev.thence.reason.rules.compile.Program;
import dev.thence.reason.rules.compile.Restrictions;
import dev.thence.reason.rules.facts.Candidates;
import dev.thence.reason.rules.facts.ClassMembers;
import dev.thence.reason.rules.facts.FactBatch;
import dev.thence.reason.rules.facts.FactSpool;
import dev.thence.reason.rules.facts.Facts;
import dev.thence.reason.rules.join.Join;
import dev.thence.reason.rules.model.Goal;
import dev.thence.reason.rules.model.Instance;
import dev.thence.reason.rules.model.Projection;
import dev.thence.reason.rules.model.Rule;
import dev.thence.term.Vocabulary;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Works forwards, by one step, from facts or from whole rules, in one state of the facts. */
public final class ForwardStep implements Join.Solutions {
    /**
     * What goes with adding facts, as opposed to doubting them.
     *
     * @param known members that classes have, or are about to get. Most conclusions give a node a class that it has already, and this
     *     stops them before they are sorted and looked up
     * @param stored the members in this state of the facts alone, which may serve as premises
     */
    private record Adding(ConclusionLimits limits, ClassMembers known, ClassMembers stored) {}

    private final Program program;
    private final Join join;
    private final BatchJoin batchJoin;
    private final Facts.Reader reader;
    private final Candidates out;
    private final @Nullable Adding adding;
    private final List<PatternIndex.Entry> general = new ArrayList<>();
    private final Set<Instance> done = new HashSet<>(0);
    private final Map<PatternIndex.Entry, IdSet> joined = new HashMap<>(0);
    private final FactBatch batch = new FactBatch();
    private final Selection selection = new Selection(batch);
    private @Nullable Instance current;
    private long fromOneFact;
    /** At least the rank of each premise that the selection has been filtered by. */
    private long rank;

    /** Looks for facts to add. */
    public static ForwardStep adding(
            Program program, Join join, Candidates out, ConclusionLimits limits, ClassMembers known) {
        ForwardStep step = new ForwardStep(program, join, out, new Adding(limits, known, known.afresh()));
        join.onSteps(steps -> limits.countSteps(requireNonNull(step.current).rule, steps));
        return step;
    }

    /** Looks for facts to doubt. */
    public static ForwardStep doubting(Program program, Join join, Candidates out) {
        join.doubts = true;
        return new ForwardStep(program, join, out, null);
    }

    private ForwardStep(Program program, Join join, Candidates out, @Nullable Adding adding) {
        this.program = program;
        this.join = join;
        this.out = out;
        this.adding = adding;
        this.batchJoin = new BatchJoin(join, batch);
        this.reader = join.reader();
        // These would be tried for every fact, and those about equality mostly have nothing to join it with.
        for (PatternIndex.Entry entry : program.premises.withAnyPredicate()) {
            long[] fixed = entry.instance().bindings;
            boolean idle = false;
            for (Goal goal : entry.instance().rule.body) {
                idle |= goal instanceof Goal.Match other
                        && fixed[other.p()] != Scan.ANY
                        && !reader.open(fixed[other.s()], fixed[other.p()], fixed[other.o()], other.edge(), false)
                                .next();
            }
            if (!idle) {
                general.add(entry);
            }
        }
    }

    /** Applies a rule to all the facts. It is then not applied again to single ones. */
    public void ofRule(Instance instance) {
        if (done.add(instance)) {
            current = instance;
            batchJoin.seed(instance, adding != null, this, premise -> fire(premise, 0, batch.size));
        }
    }

    /** Draws the conclusions that have one of some facts among their premises. */
    public void ofFacts(FactSpool facts) {
        batch.fill(facts, Closure.EDGE, this::ofBatch);
        batch.fill(facts, Closure.PATH, this::ofBatch);
    }

    private void ofBatch() {
        // The batch is sorted by predicate, so the facts that only their own premises match come first.
        int hidden = batch.predicates[0] == Rule.SAME_VALUE_ID ? FactBatch.runEnd(batch.predicates, 0, batch.size) : 0;
        if (hidden < batch.size) {
            fire(general, hidden, batch.size);
        }
        for (int from = 0, to; from < batch.size; from = to) {
            to = FactBatch.runEnd(batch.predicates, from, batch.size);
            ofPredicate(batch.predicates[from], from, to);
        }
    }

    private void ofPredicate(long predicate, int start, int end) {
        Restrictions restrictions = program.restrictions.get(predicate);
        if (restrictions == null) {
            fire(program.premises.with(predicate, Scan.ANY), start, end);
        } else {
            restrictions.fire(batch, start, end, reader, this::fire);
        }
        for (int from = program.premises.hasObjectsWith(predicate) ? start : end, to; from < end; from = to) {
            to = FactBatch.runEnd(batch.objects, from, end);
            fire(program.premises.with(predicate, batch.objects[from]), from, to);
        }
    }

    private void fire(List<PatternIndex.Entry> premises, int from, int to) {
        for (PatternIndex.Entry premise : premises) {
            if (!done.contains(premise.instance())) {
                current = premise.instance();
                join.tick(to - from);
                fire(premise, from, to);
            }
        }
    }

    /** Applies a rule to a run of the batch's facts. */
    private void fire(PatternIndex.Entry premise, int from, int to) {
        selection.start(premise, from, to);
        if (selection.size == 0) {
            return;
        }
        Instance instance = premise.instance();
        Goal[] plan = instance.rule.planAfter(premise.place(), instance.bindings);
        int step = 0;
        rank = instance.rank;
        while (step < plan.length && (selection.filter(plan[step]) || filterByClass(instance, plan[step]))) {
            step++;
        }
        Goal.Match head = requireNonNull(instance.rule.head);
        long type = instance.bindings[head.o()];
        IdSet members = adding != null
                        && instance.bindings[head.p()] == Vocabulary.TYPE
                        && type != Scan.ANY
                        && selection.gives(head.s())
                ? adding.known.some(type, selection.size)
                : null;
        if (step == plan.length) {
            concludeEach(instance, head, members);
        } else {
            joinEach(premise, head, members);
        }
    }

    /** As {@link Selection#filter}, for a goal that asks for a class. A doubt needs each premise's own rank, and so must join. */
    private boolean filterByClass(Instance instance, Goal goal) {
        if (adding == null
                || !(goal instanceof Goal.Match pattern
                        && instance.asksForClass(pattern)
                        && selection.gives(pattern.s()))) {
            return false;
        }
        ClassMembers.Members members = adding.stored.all(instance.bindings[pattern.o()], selection.size);
        if (members != null) {
            selection.keepAmong(pattern.s(), members.ids);
            rank = Math.max(rank, members.rank);
        }
        return members != null;
    }

    /** @param members the known members of the class that the rule gives, if it gives one */
    private void concludeEach(Instance instance, Goal.Match head, @Nullable IdSet members) {
        if (instance.rule.is(Rule.Trait.LEGAL) || !instance.typesLiterals) {
            selection.dropLiterals(head.s());
        }
        if (instance.rule.is(Rule.Trait.LEGAL)) {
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
                drawsPaths(instance));
        if (adding != null) {
            adding.limits.count(instance.rule, selection.size);
        }
    }

    private void joinEach(PatternIndex.Entry premise, Goal.Match head, @Nullable IdSet members) {
        dropRepeats(premise);
        long[] nodes = members == null ? null : selection.column(head.s(), 0);
        for (int i = 0; i < selection.size; i++) {
            if (members == null || nodes == null || !members.contains(nodes[i])) {
                fromOneFact = 0;
                batchJoin.solveFrom(premise, selection.row(i), this);
            }
        }
    }

    /** Where one end of a premise is of no account, one fact stands for all that agree in the other. */
    private void dropRepeats(PatternIndex.Entry premise) {
        int slot = premise.instance().decidingSlot(premise.pattern());
        if (slot != Projection.ALL && selection.size > 1) {
            selection.keepNew(slot, joined.computeIfAbsent(premise, key -> new IdSet(join.serialEnd())));
        }
    }

    boolean hasApplied(Instance instance) {
        return done.contains(instance);
    }

    /**
     * Draws the conclusions of a search that the join has been started on, for as long as more are wanted. The search may pass
     * through facts that are no premises, so their ranks do not count.
     */
    void solve(Instance instance, Goal[] plan, BooleanSupplier wanted) {
        current = instance;
        join.solve(plan, 0, instance.rank, highest -> accept(instance.rank) && wanted.getAsBoolean());
    }

    @Override
    public boolean accept(long rank) {
        Instance instance = requireNonNull(current);
        Goal.Match head = requireNonNull(instance.rule.head);
        long s = join.slots[head.s()];
        long p = join.slots[head.p()];
        long o = join.slots[head.o()];
        if (instance.mayConclude(s, p)
                && (p != Vocabulary.TYPE
                        || adding == null
                        || adding.known.some(o, 1).add(s))) {
            boolean isNew = out.add(s, p, o, 1 + rank, drawsPaths(instance));
            if (adding != null) {
                adding.limits.countNames(instance, join, ++fromOneFact);
                adding.limits.count(instance.rule, isNew ? 1 : 0);
            }
        }
        return true;
    }

    /** A doubt is about a fact of either kind. */
    private boolean drawsPaths(Instance instance) {
        return adding != null && instance.rule.is(Rule.Trait.PATH);
    }
}
