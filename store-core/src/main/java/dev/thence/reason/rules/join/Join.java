package dev.thence.reason.rules.join;

import static java.util.Objects.requireNonNull;

import dev.thence.limit.Cancellation;
import dev.thence.quad.Scan;
import dev.thence.reason.rdfs.Edges;
import dev.thence.reason.rdfs.RdfsRules;
import dev.thence.reason.rdfs.Triple;
import dev.thence.reason.rules.facts.Facts;
import dev.thence.reason.rules.facts.Room;
import dev.thence.reason.rules.model.Goal;
import dev.thence.reason.rules.model.Instance;
import dev.thence.reason.rules.model.Projection;
import dev.thence.reason.rules.model.Rule;
import dev.thence.reason.rules.model.RuleTerms;
import dev.thence.term.Ids;
import java.io.Reader;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongConsumer;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** Finds the solutions of a rule's goals in one state of the facts, by nested seeks. */
public final class Join {
    /** Takes a solution, which is in {@link #slots}, and the highest rank among its premises. False ends the search. */
    @FunctionalInterface
    public interface Solutions {
        boolean accept(long rank);
    }

    private static final int STEPS_PER_CHECK = 1024;

    private static final Solutions FIRST_ONLY = rank -> false;

    public long[] slots = new long[0];

    /** What the slots started as. */
    long[] constants = slots;

    /** Facts of this rank or above are not seen, except by negations. */
    public long below = Long.MAX_VALUE;

    /** Whether it looks for what to doubt, and so must miss nothing. Negations are then taken to hold, and a rank may be too low. */
    public boolean doubts;

    /** The edges of the RDFS closure, if this joins guards. A guard that wants an edge passes over the rest of a hierarchy. */
    private @Nullable Edges schema;

    private final Facts facts;
    private final RuleTerms terms;
    private final Cancellation cancellation;
    private final @Nullable Room room;
    private final List<Facts.Reader> readers = new ArrayList<>();
    private final IdentityHashMap<Object, Function<List<Value>, @Nullable Value>> formulas = new IdentityHashMap<>(2);
    private @Nullable Projection projection;
    private @Nullable Detours detours;
    private LongConsumer onSteps = count -> {};
    private int depth;
    private long steps;
    private long stepsAtCheck;

    /** For a few searches, which no index would repay. */
    public Join(Facts facts, RuleTerms terms, Cancellation cancellation) {
        this(facts, terms, cancellation, null);
    }

    public Join(Facts facts, RuleTerms terms, Room room) {
        this(facts, terms, room.scratch()::check, room);
    }

    private Join(Facts facts, RuleTerms terms, Cancellation cancellation, @Nullable Room room) {
        this.facts = facts;
        this.terms = terms;
        this.cancellation = cancellation;
        this.room = room;
    }

    /** For a search of the same rule, from its start, in the middle of this one's. */
    Join another() {
        Join other = new Join(facts, terms, cancellation, room);
        other.onSteps = onSteps;
        other.start(constants);
        return other;
    }

    boolean canIndex() {
        return room != null;
    }

    Room room() {
        return requireNonNull(room);
    }

    public Join forGuards() {
        schema = facts.edges();
        return this;
    }

    public long serialEnd() {
        return facts.serialEnd();
    }

    public Facts.Reader reader() {
        return facts.new Reader();
    }

    public void start(Instance instance) {
        start(instance.bindings);
        projection = instance.rule.projection;
    }

    public void start(long[] bindings) {
        constants = bindings;
        slots = slots.length < bindings.length ? new long[bindings.length] : slots;
        System.arraycopy(bindings, 0, slots, 0, bindings.length);
    }

    /** Binds a pattern to a triple, and says whether they agree. */
    public boolean bind(Goal.Match pattern, long s, long p, long o) {
        return bind(pattern.s(), s)
                && bind(pattern.p(), p)
                && bind(pattern.o(), o)
                && (!pattern.legal() || Ids.isLegalTriple(s, p));
    }

    private boolean bind(int slot, long id) {
        if (slots[slot] == Scan.ANY) {
            slots[slot] = id;
        }
        return slots[slot] == id;
    }

    /** Undoes {@link #bind}, given what the pattern's slots were before. */
    void reset(Goal.Match pattern, long s, long p, long o) {
        slots[pattern.s()] = s;
        slots[pattern.p()] = p;
        slots[pattern.o()] = o;
    }

    /** Counts steps of work, and now and then lets the check stop it. */
    public void tick(int more) {
        steps += more;
        if (steps - stepsAtCheck >= STEPS_PER_CHECK) {
            onSteps.accept(steps - stepsAtCheck);
            stepsAtCheck = steps;
            cancellation.check();
        }
    }

    /** The facts that it has looked at so far. */
    public long steps() {
        return steps;
    }

    /** Has a listener hear of the steps, many at a time. It may stop the search by throwing. */
    public void onSteps(LongConsumer listener) {
        onSteps = listener;
    }

    /** Says whether the search came to its end. The slots are then as they were. After a detour, a solution may come twice. */
    public boolean solve(Goal[] plan, int step, long rank, Solutions out) {
        if (step == plan.length) {
            return out.accept(rank);
        }
        Goal goal = plan[step];
        if (goal instanceof Goal.Match pattern) {
            return (projection != null && projection.isDecided(slots))
                    ? matchOnce(pattern, plan, step, rank, out)
                    : match(pattern, plan, step, rank, out);
        }
        if (goal instanceof Goal.SameValue same) {
            return sameValue(same.link(), plan, step, rank, out);
        }
        if (goal instanceof Goal.Compute compute) {
            return compute(compute, plan, step + 1, rank, out);
        }
        boolean holds = goal instanceof Goal.Differ differ
                ? slots[differ.a()] != slots[differ.b()]
                : goal instanceof Goal.Test test
                        ? test.test().test(slots[test.slot()])
                        : doubts || isAbsent((Goal.Absent) goal);
        return !holds || solve(plan, step + 1, rank, out);
    }

    /** Goes on with the bound term itself and then, if that is a literal, with each of its other spellings. */
    private boolean sameValue(Goal.Match link, Goal[] plan, int step, long rank, Solutions out) {
        long first = slots[link.s()];
        long second = slots[link.o()];
        long known = first == Scan.ANY ? second : first;
        boolean going = !bind(link.s(), known) || !bind(link.o(), known) || solve(plan, step + 1, rank, out);
        reset(link, first, Rule.SAME_VALUE_ID, second);
        return going && (!Ids.isLiteral(known) || match(link, plan, step, rank, out));
    }

    /** Gives only the first of the solutions, as the others conclude the same. */
    private boolean matchOnce(Goal.Match pattern, Goal[] plan, int step, long rank, Solutions out) {
        boolean[] going = {true};
        match(pattern, plan, step, rank, highest -> {
            going[0] = out.accept(doubts ? rank : highest);
            return false;
        });
        return going[0];
    }

    private boolean match(Goal.Match pattern, Goal[] plan, int step, long rank, Solutions out) {
        if (depth == readers.size()) {
            readers.add(reader());
        }
        long s = slots[pattern.s()];
        long p = slots[pattern.p()];
        long o = slots[pattern.o()];
        Facts.Reader fact = readers.get(depth++).open(s, p, o, pattern.edge(), false);
        boolean oneWillDo = projection != null && projection.needsOneMatch(pattern, slots);
        boolean going = true;
        int patience = detours != null && detours.hasBypassed(pattern) ? 0 : Detours.LONG_SEEK;
        for (long seen = 0; going && fact.next(); seen++) {
            tick(1);
            Detours.Detour detour = seen == patience && step + 1 < plan.length && plan[step] instanceof Goal.Match
                    ? detours().find(plan, step)
                    : null;
            if (detour != null) {
                going = detour.solve(rank, out);
                break;
            }
            boolean fits = fact.rank < below
                    && bind(pattern, fact.s, fact.p, fact.o)
                    && (schema == null || !pattern.edge() || isEdge(fact, schema));
            going = !fits || solve(plan, step + 1, doubts && oneWillDo ? rank : Math.max(rank, fact.rank), out);
            reset(pattern, s, p, o);
            if (fits && oneWillDo) {
                break;
            }
        }
        depth--;
        return going;
    }

    private Detours detours() {
        detours = detours == null ? new Detours(this) : detours;
        return detours;
    }

    private static boolean isEdge(Facts.Reader fact, Edges schema) {
        return RdfsRules.isEdge(fact.s, fact.p, fact.o) && (fact.rank > 0 || schema.contains(fact.s, fact.p, fact.o));
    }

    /** What a formula gives under the current solution. */
    @Nullable
    Value value(Goal.Compute goal) {
        List<Value> inputs = new ArrayList<>(goal.inputs().size());
        goal.inputs().forEach(slot -> inputs.add(terms.term(slots[slot])));
        Value value = formulas.computeIfAbsent(
                        goal.formula(), formula -> goal.formula().get())
                .apply(inputs);
        cancellation.check();
        return value;
    }

    private boolean compute(Goal.Compute goal, Goal[] plan, int next, long rank, Solutions out) {
        Value value = value(goal);
        if (value == null || goal.target() == Goal.Compute.NO_TARGET) {
            return value == null || solve(plan, next, rank, out);
        }
        long before = slots[goal.target()];
        boolean going = !bind(goal.target(), terms.id(value)) || solve(plan, next, rank, out);
        slots[goal.target()] = before;
        return going;
    }

    private boolean isAbsent(Goal.Absent negation) {
        long limit = below;
        below = Long.MAX_VALUE;
        boolean absent = solve(negation.goals().toArray(new Goal[0]), 0, 0, FIRST_ONLY);
        below = limit;
        return absent;
    }

    /** A pattern under the current solution. */
    public Triple triple(Goal.Match pattern) {
        return new Triple(slots[pattern.s()], slots[pattern.p()], slots[pattern.o()]);
    }
}
