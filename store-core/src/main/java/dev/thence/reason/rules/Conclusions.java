package dev.thence.reason.rules;

import static java.util.Objects.requireNonNull;

import dev.thence.quad.Scan;
import dev.thence.term.Ids;
import dev.thence.term.Vocabulary;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Works forwards, by one step, from facts or from whole rules, in one state of the facts. */
final class Conclusions implements Join.Solutions {
    /** Hears of each conclusion, so as to stop a rule that runs away. */
    @FunctionalInterface
    interface Counter {
        void count(Instance instance, Join join, long fromOneFact);
    }

    private final Program program;
    private final Join join;
    private final Candidates out;
    private final @Nullable Counter counter;
    private final @Nullable KnownMembers known;
    private final List<PatternIndex.Entry> general = new ArrayList<>();
    private final Set<Instance> done = new HashSet<>(0);
    private @Nullable Instance current;
    private long fromOneFact;

    /** Looks for facts to doubt. It takes every negation to hold, so as to miss none. */
    static Conclusions doubting(Program program, Join join, Candidates out) {
        join.ignoresNegation = true;
        return new Conclusions(program, join, out, null, null);
    }

    Conclusions(Program program, Join join, Candidates out, @Nullable Counter counter, @Nullable KnownMembers known) {
        this.program = program;
        this.join = join;
        this.out = out;
        this.counter = counter;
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
            join.seed(instance, this, this::fire);
        }
    }

    /** Draws the conclusions that have a fact among their premises. */
    void ofFact(long s, long p, long o, long rank, boolean path) {
        join.tick();
        fire(program.premises.with(p, o), s, p, o, rank, path);
        fire(program.premises.with(p, Scan.ANY), s, p, o, rank, path);
        fire(general, s, p, o, rank, path);
    }

    private void fire(List<PatternIndex.Entry> entries, long s, long p, long o, long rank, boolean path) {
        for (int i = 0; i < entries.size(); i++) {
            PatternIndex.Entry entry = entries.get(i);
            Instance instance = entry.instance();
            if (!(path && entry.pattern().edge())
                    && (rank > 0 || instance.addsTo(Ids.isLiteral(o)))
                    && (done.isEmpty() || !done.contains(instance))) {
                fire(entry, s, p, o, rank);
            }
        }
    }

    private void fire(PatternIndex.Entry premise, long s, long p, long o, long rank) {
        Instance instance = premise.instance();
        Shortcut shortcut = premise.shortcut();
        fromOneFact = 0;
        if (shortcut != null) {
            long subject = Shortcut.resolve(shortcut.s(), s, p, o);
            long predicate = Shortcut.resolve(shortcut.p(), s, p, o);
            long object = Shortcut.resolve(shortcut.o(), s, p, o);
            if (isKnown(subject, predicate, object)) {
                return;
            }
            if (shortcut.suffices()) {
                conclude(instance, subject, predicate, object, Math.max(rank, instance.rank));
                return;
            }
        }
        current = instance;
        join.solveFrom(premise, s, p, o, rank, this);
    }

    private boolean isKnown(long s, long p, long o) {
        return p == Vocabulary.TYPE && known != null && known.contains(s, o);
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
        if (!isKnown(s, p, o)) {
            conclude(instance, s, p, o, rank);
        }
        return true;
    }

    private void conclude(Instance instance, long s, long p, long o, long rank) {
        if (!instance.mayConclude(s, p)) {
            return;
        }
        if (counter != null) {
            counter.count(instance, join, ++fromOneFact);
        }
        if (p == Vocabulary.TYPE && known != null) {
            known.add(s, o);
        }
        out.add(s, p, o, rank + 1, counter != null && instance.rule.is(Rule.Trait.PATH));
    }
}
