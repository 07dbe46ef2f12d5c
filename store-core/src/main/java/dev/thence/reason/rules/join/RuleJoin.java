package dev.thence.reason.rules.join;

import static java.util.Objects.requireNonNull;

import dev.thence.limit.Cancellation;
import dev.thence.quad.Hidden;
import dev.thence.quad.Scan;
import dev.thence.reason.rdfs.RdfsRules;
import dev.thence.reason.rdfs.SchemaEdges;
import dev.thence.reason.rdfs.Triple;
import dev.thence.reason.rules.facts.Facts;
import dev.thence.reason.rules.facts.Representatives;
import dev.thence.reason.rules.facts.TempTables;
import dev.thence.reason.rules.model.BodyLiteral;
import dev.thence.reason.rules.model.CompiledRule;
import dev.thence.reason.rules.model.RelevantVariables;
import dev.thence.reason.rules.model.Rule;
import dev.thence.reason.rules.model.RuleTerms;
import dev.thence.term.Ids;
import java.io.Reader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.LongConsumer;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** Finds the solutions of a rule's body in one state of the facts, by an index nested-loop join. */
public final class RuleJoin {
    /** Takes a solution, which is in {@link #slots}, and the highest rank among its premises. False ends the search. */
    @FunctionalInterface
    public interface Solutions {
        boolean accept(long rank);
    }

    private static final int STEPS_PER_CHECK = 1024;

    public long[] slots = new long[0];

    /** What the slots started as. */
    long[] constants = slots;

    /** Facts of this rank or above are not seen, except by negations. */
    public long below = Long.MAX_VALUE;

    /**
     * Whether the join looks for suspects, and so must miss none. Negations are then taken to hold, and a reported rank
     * may be too low.
     */
    public boolean overdeleting;

    /**
     * The RDFS closure's schema edges, if this join matches guards. A guard that wants a direct fact then skips what
     * transitivity gave.
     */
    private @Nullable SchemaEdges schema;

    private final Facts facts;
    private final RuleTerms terms;
    private final Cancellation cancellation;
    private final @Nullable TempTables tempTables;
    private final List<Facts.Reader> readers = new ArrayList<>();
    private final IdentityHashMap<Object, Function<List<Value>, @Nullable Value>> formulas = new IdentityHashMap<>(2);
    private @Nullable RelevantVariables projection;
    private @Nullable AdaptiveJoin adaptiveJoin;
    private @Nullable Subpatterns subpatterns;
    private @Nullable Representatives representatives;
    private final Map<Long, Boolean> inhabited = new HashMap<>(0);

    /** Whether a rule that equates names stops at one partner for each representative, as it may when it adds facts. */
    public boolean onePartnerEach;

    /** The head of the current rule, if that applies to it. */
    private BodyLiteral.@Nullable Match equation;

    /** Whether each solution must come exactly once, as the rows of an aggregate must. */
    boolean counting;

    private LongConsumer onSteps = count -> {};
    private int depth;
    private long steps;
    private long stepsAtCheck;

    /** For a few searches, which no index would repay. */
    public RuleJoin(Facts facts, RuleTerms terms, Cancellation cancellation) {
        this(facts, terms, cancellation, null);
    }

    public RuleJoin(Facts facts, RuleTerms terms, TempTables tempTables) {
        this(facts, terms, tempTables.tempSpace(), tempTables);
    }

    private RuleJoin(Facts facts, RuleTerms terms, Cancellation cancellation, @Nullable TempTables tempTables) {
        this.facts = facts;
        this.terms = terms;
        this.cancellation = cancellation;
        this.tempTables = tempTables;
    }

    /** For a search of the same rule, from its start, in the middle of this one's. */
    RuleJoin another() {
        RuleJoin other = new RuleJoin(facts, terms, cancellation, tempTables);
        other.onSteps = onSteps;
        other.start(constants);
        return other;
    }

    Cancellation cancellation() {
        return cancellation;
    }

    boolean canIndex() {
        return tempTables != null;
    }

    TempTables tempTables() {
        return requireNonNull(tempTables);
    }

    public RuleJoin forGuards() {
        schema = facts.edges();
        return this;
    }

    public long serialEnd() {
        return facts.serialEnd();
    }

    public Facts.Reader reader() {
        return facts.new Reader();
    }

    public Representatives representatives() {
        representatives = representatives == null ? new Representatives(facts) : representatives;
        return representatives;
    }

    public Subpatterns subpatterns() {
        subpatterns = subpatterns == null ? new Subpatterns(this, facts, terms) : subpatterns;
        return subpatterns;
    }

    /** Whether a rule needs a hidden relation that has no facts. Most stores have no equal names, and so skip many rules. */
    public boolean isIdle(Rule rule) {
        for (int i = 0; i < rule.gates.size(); i++) {
            if (!inhabited.computeIfAbsent(
                    rule.gates.getLong(i), relation -> reader().find(Scan.ANY, relation, Scan.ANY))) {
                return true;
            }
        }
        return false;
    }

    public void start(CompiledRule compiledRule) {
        equation = onePartnerEach && compiledRule.rule.is(Rule.Trait.EQUATES) ? compiledRule.rule.head : null;
        start(compiledRule.bindings);
        projection = compiledRule.rule.projection;
    }

    public void start(long[] bindings) {
        constants = bindings;
        slots = slots.length < bindings.length ? new long[bindings.length] : slots;
        System.arraycopy(bindings, 0, slots, 0, bindings.length);
    }

    /** Binds a pattern to a triple, and says whether they agree. */
    public boolean bind(BodyLiteral.Match pattern, long s, long p, long o) {
        return bind(pattern.s(), s)
                && bind(pattern.p(), p)
                && bind(pattern.o(), o)
                && (!pattern.legal() || Ids.isLegalTriple(s, p));
    }

    public boolean bind(int slot, long id) {
        if (slots[slot] == Scan.ANY) {
            slots[slot] = id;
        }
        return slots[slot] == id;
    }

    /** Undoes {@link #bind}, given what the pattern's slots were before. */
    void reset(BodyLiteral.Match pattern, long s, long p, long o) {
        slots[pattern.s()] = s;
        slots[pattern.p()] = p;
        slots[pattern.o()] = o;
    }

    /** Counts steps of work, and now and then checks the cancellation. */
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

    /**
     * Finds the solutions from a step on, and returns whether the search ran to its end. The slots are then as they
     * were. If {@code AdaptiveJoin} has changed the plan, a solution may come twice, but not within an aggregate.
     */
    public boolean solve(BodyLiteral[] plan, int step, long rank, Solutions out) {
        if (step == plan.length) {
            return out.accept(rank);
        }
        BodyLiteral bodyLiteral = plan[step];
        if (bodyLiteral instanceof BodyLiteral.Match pattern) {
            if (equation != null && (slots[equation.s()] == Scan.ANY) != (slots[equation.o()] == Scan.ANY)) {
                return !representatives().isRoot(Math.max(slots[equation.s()], slots[equation.o()]))
                        || matchOnce(pattern, plan, step, rank, out);
            }
            return (projection != null && projection.isDecided(slots))
                    ? matchOnce(pattern, plan, step, rank, out)
                    : match(pattern, plan, step, rank, out);
        }
        if (bodyLiteral instanceof BodyLiteral.SameValue same) {
            return sameValue(same.link(), plan, step, rank, out);
        }
        if (bodyLiteral instanceof BodyLiteral.Compute compute) {
            return compute(compute, plan, step + 1, rank, out);
        }
        if (bodyLiteral instanceof BodyLiteral.Differ differ) {
            boolean same = equation == null
                    ? slots[differ.a()] == slots[differ.b()]
                    : representatives().root(slots[differ.a()])
                            == representatives().root(slots[differ.b()]);
            return same || solve(plan, step + 1, rank, out);
        }
        if (bodyLiteral instanceof BodyLiteral.Test test) {
            return !test.test().test(slots[test.slot()]) || solve(plan, step + 1, rank, out);
        }
        return subpatterns().solve(bodyLiteral, highest -> solve(plan, step + 1, Math.max(rank, highest), out));
    }

    /** Goes on with the bound term itself and then, if that is a literal, with each of its other spellings. */
    private boolean sameValue(BodyLiteral.Match link, BodyLiteral[] plan, int step, long rank, Solutions out) {
        long first = slots[link.s()];
        long second = slots[link.o()];
        long known = first == Scan.ANY ? second : first;
        boolean going = !bind(link.s(), known) || !bind(link.o(), known) || solve(plan, step + 1, rank, out);
        reset(link, first, Hidden.SAME_VALUE, second);
        return going && (!Ids.isObjectOnly(known) || match(link, plan, step, rank, out));
    }

    /** Gives only the first of the solutions, as the others conclude the same. */
    private boolean matchOnce(BodyLiteral.Match pattern, BodyLiteral[] plan, int step, long rank, Solutions out) {
        boolean[] going = {true};
        match(pattern, plan, step, rank, highest -> {
            going[0] = out.accept(overdeleting ? rank : highest);
            return false;
        });
        return going[0];
    }

    private boolean match(BodyLiteral.Match pattern, BodyLiteral[] plan, int step, long rank, Solutions out) {
        if (depth == readers.size()) {
            readers.add(reader());
        }
        long s = slots[pattern.s()];
        long p = slots[pattern.p()];
        long o = slots[pattern.o()];
        Facts.Reader fact = readers.get(depth++).open(s, p, o, pattern.direct(), false);
        boolean oneWillDo = projection != null && projection.needsOneMatch(pattern, slots);
        boolean going = true;
        // A join that counts cannot start again, so it looks for a better way before it reads anything.
        int patience =
                counting || (adaptiveJoin != null && adaptiveJoin.hasBypassed(pattern)) ? 0 : AdaptiveJoin.LONG_SEEK;
        for (long seen = 0; going && fact.next(); seen++) {
            tick(1);
            AdaptiveJoin.Alternative detour =
                    seen == patience && step + 1 < plan.length && plan[step] instanceof BodyLiteral.Match
                            ? adaptiveJoin().find(plan, step)
                            : null;
            if (detour != null) {
                going = detour.solve(rank, out);
                break;
            }
            boolean fits = fact.rank < below
                    && bind(pattern, fact.s, fact.p, fact.o)
                    && (schema == null || !pattern.direct() || isEdge(fact, schema));
            going = !fits || solve(plan, step + 1, overdeleting && oneWillDo ? rank : Math.max(rank, fact.rank), out);
            reset(pattern, s, p, o);
            if (fits && oneWillDo) {
                break;
            }
        }
        depth--;
        return going;
    }

    private AdaptiveJoin adaptiveJoin() {
        adaptiveJoin = adaptiveJoin == null ? new AdaptiveJoin(this) : adaptiveJoin;
        return adaptiveJoin;
    }

    private static boolean isEdge(Facts.Reader fact, SchemaEdges schema) {
        return RdfsRules.isEdge(fact.s, fact.p, fact.o) && (fact.rank > 0 || schema.contains(fact.s, fact.p, fact.o));
    }

    List<Value> termsOf(List<Integer> wanted) {
        List<Value> values = new ArrayList<>(wanted.size());
        wanted.forEach(slot -> values.add(terms.term(slots[slot])));
        return values;
    }

    /** What a formula gives under the current solution. */
    @Nullable
    Value value(BodyLiteral.Compute bodyLiteral) {
        List<Value> inputs = termsOf(bodyLiteral.inputs());
        Value value = formulas.computeIfAbsent(
                        bodyLiteral.formula(), formula -> bodyLiteral.formula().start(cancellation))
                .apply(inputs);
        cancellation.check();
        return value;
    }

    private boolean compute(BodyLiteral.Compute bodyLiteral, BodyLiteral[] plan, int next, long rank, Solutions out) {
        Value value = value(bodyLiteral);
        if (value == null || bodyLiteral.target() == BodyLiteral.Compute.NO_TARGET) {
            return value == null || solve(plan, next, rank, out);
        }
        long before = slots[bodyLiteral.target()];
        boolean going = !bind(bodyLiteral.target(), terms.id(value)) || solve(plan, next, rank, out);
        slots[bodyLiteral.target()] = before;
        return going;
    }

    /** A pattern under the current solution. */
    public Triple triple(BodyLiteral.Match pattern) {
        return new Triple(slots[pattern.s()], slots[pattern.p()], slots[pattern.o()]);
    }
}
