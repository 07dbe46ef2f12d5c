package dev.thence.reason.rules;

import static java.util.Objects.requireNonNull;

import dev.thence.join.IdSet;
import dev.thence.quad.Closure;
import dev.thence.quad.Scan;
import dev.thence.storage.Rows;
import dev.thence.term.Vocabulary;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Works forwards, by one step, from facts or from whole rules, in one state of the facts. */
final class Conclusions implements Join.Solutions {
    private final Program program;
    private final Join join;
    private final Candidates out;
    private final @Nullable ConclusionLimits limits;
    private final @Nullable KnownMembers known;
    private final List<PatternIndex.Entry> general = new ArrayList<>();
    private final Set<Instance> done = new HashSet<>(0);
    private final FactBatch batch = new FactBatch();
    private final Selection selection = new Selection(batch);
    private @Nullable Instance current;
    private long fromOneFact;

    /** Looks for facts to doubt. It takes every negation to hold, so as to miss none. */
    static Conclusions doubting(Program program, Join join, Candidates out) {
        join.ignoresNegation = true;
        return new Conclusions(program, join, out, null, null);
    }

    Conclusions(
            Program program,
            Join join,
            Candidates out,
            @Nullable ConclusionLimits limits,
            @Nullable KnownMembers known) {
        this.program = program;
        this.join = join;
        this.out = out;
        this.limits = limits;
        this.known = known;
        // These would be tried for every fact, and those about equality mostly have nothing to join it with.
        Facts.Reader reader = join.reader();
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
    void ofRule(Instance instance) {
        if (done.add(instance)) {
            current = instance;
            join.seed(instance, batch, this, premise -> fire(premise, 0, batch.size));
        }
    }

    /** Draws the conclusions that have one of some facts among their premises. */
    void ofFacts(FactSpool facts) {
        ofFacts(facts, Closure.EDGE);
        ofFacts(facts, Closure.PATH);
    }

    private void ofFacts(FactSpool facts, long kind) {
        Rows rows = facts.ofKind(kind).rows();
        do {
            batch.fill(rows, kind);
            fire(batch.size == 0 ? List.of() : general, 0, batch.size);
            for (int from = 0, to; from < batch.size; from = to) {
                to = FactBatch.runEnd(batch.predicates, from, batch.size);
                ofPredicate(batch.predicates[from], from, to);
            }
        } while (batch.isFull());
    }

    private void ofPredicate(long predicate, int start, int end) {
        fire(program.premises.with(predicate, Scan.ANY), start, end);
        for (int from = program.premises.hasObjectsWith(predicate) ? start : end, to; from < end; from = to) {
            to = FactBatch.runEnd(batch.objects, from, end);
            fire(program.premises.with(predicate, batch.objects[from]), from, to);
        }
    }

    private void fire(List<PatternIndex.Entry> premises, int from, int to) {
        for (PatternIndex.Entry premise : premises) {
            if (!done.contains(premise.instance())) {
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
        while (step < plan.length && selection.filter(plan[step])) {
            step++;
        }
        Goal.Match head = requireNonNull(instance.rule.head);
        long type = instance.bindings[head.o()];
        IdSet members = known != null
                        && instance.bindings[head.p()] == Vocabulary.TYPE
                        && type != Scan.ANY
                        && selection.gives(head.s())
                ? known.of(type, selection.size)
                : null;
        if (step == plan.length) {
            concludeEach(
                    instance,
                    selection.column(head.s(), 0),
                    selection.column(head.p(), 1),
                    selection.column(head.o(), 2),
                    members);
        } else {
            joinEach(premise, head, members);
        }
    }

    /** @param members the known members of the class that the rule gives, if it gives one */
    private void concludeEach(Instance instance, long[] s, long[] p, long[] o, @Nullable IdSet members) {
        boolean path = drawsPaths(instance);
        int drawn = 0;
        for (int i = 0; i < selection.size; i++) {
            boolean repeats = members != null && i > 0 && s[i] == s[i - 1];
            if (!repeats && instance.mayConclude(s[i], p[i]) && (members == null || members.add(s[i]))) {
                out.add(s[i], p[i], o[i], 1 + Math.max(batch.ranks[selection.row(i)], instance.rank), path);
                drawn++;
            }
        }
        if (limits != null) {
            limits.count(instance.rule, drawn);
        }
    }

    private void joinEach(PatternIndex.Entry premise, Goal.Match head, @Nullable IdSet members) {
        long[] nodes = members == null ? null : selection.column(head.s(), 0);
        current = premise.instance();
        for (int i = 0; i < selection.size; i++) {
            if (members == null || nodes == null || !members.contains(nodes[i])) {
                fromOneFact = 0;
                join.solveFrom(premise, batch, selection.row(i), this);
            }
        }
    }

    /** Draws the conclusions whose negations a fact could match. */
    void ofNegated(long s, long p, long o) {
        for (PatternIndex.Entry entry :
                program.negated.isEmpty() ? List.<PatternIndex.Entry>of() : program.negated.matching(p, o)) {
            Instance instance = entry.instance();
            join.start(instance.bindings);
            if (done.contains(instance) || !join.bind(entry.pattern(), s, p, o)) {
                continue;
            }
            List<Integer> shared = new ArrayList<>(entry.pattern().slots());
            shared.retainAll(instance.rule.body.get(entry.place()).inputs());
            if (shared.isEmpty()) {
                ofRule(instance);
                continue;
            }
            for (int slot : entry.pattern().slots()) {
                join.slots[slot] = shared.contains(slot) ? join.slots[slot] : instance.bindings[slot];
            }
            current = instance;
            join.solve(GoalOrder.of(instance.rule.body, instance.bindings, shared), 0, instance.rank, this);
        }
    }

    @Override
    public boolean accept(long rank) {
        Instance instance = requireNonNull(current);
        Goal.Match head = requireNonNull(instance.rule.head);
        long s = join.slots[head.s()];
        long p = join.slots[head.p()];
        long o = join.slots[head.o()];
        if (instance.mayConclude(s, p)
                && (p != Vocabulary.TYPE || known == null || known.of(o, 1).add(s))) {
            if (limits != null) {
                limits.count(instance, join, ++fromOneFact);
            }
            out.add(s, p, o, 1 + rank, drawsPaths(instance));
        }
        return true;
    }

    /** A doubt is about a fact of either kind. */
    private boolean drawsPaths(Instance instance) {
        return limits != null && instance.rule.is(Rule.Trait.PATH);
    }
}
