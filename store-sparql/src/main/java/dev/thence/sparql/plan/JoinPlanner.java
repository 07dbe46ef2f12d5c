package dev.thence.sparql.plan;

import static java.util.Objects.requireNonNull;

import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Patterns;
import dev.thence.sparql.algebra.Scope;
import dev.thence.sparql.algebra.SpatialCondition;
import dev.thence.sparql.algebra.Step;
import dev.thence.sparql.algebra.Term;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.algebra.Variable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Chooses how to join the rows so far with one more pattern: by index seeks for each row, or by evaluating the pattern
 * alone and hashing it.
 */
final class JoinPlanner {
    /** The matches for each row, where there are no statistics to go by. */
    static final double GUESS = 10;

    /** So many matches for each row make the seeks that follow them nearly as cheap as a merge. */
    private static final int LONG_STRETCH = 32;

    final EqualityJoin onEqualities;
    final SpatialJoin onGeometries;
    final FilterPlanner filters;

    private final PlanningContext planning;
    private final Planner planner;
    private final PartialPlan seed;
    private final double impatience;

    JoinPlanner(PlanningContext planning, Planner planner, PartialPlan seed, double impatience, double runs) {
        this.onEqualities = new EqualityJoin(planning, planner, seed, impatience, runs);
        this.onGeometries = new SpatialJoin(planning, planner, this);
        this.filters = new FilterPlanner(planning, this, seed);
        this.planning = planning;
        this.planner = planner;
        this.seed = seed;
        this.impatience = impatience;
    }

    PartialPlan inner(PartialPlan input, Pattern pattern) {
        if (pattern instanceof Pattern.Triple triple) {
            return triple(input, triple, Operation.Mode.INNER);
        }
        if (input.unit() && input.last() == null && (Planner.isClosed(pattern) || seed.unit())) {
            return planner.alone(pattern);
        }
        if (input.isSeed() && !Planner.isClosed(pattern)) {
            return planner.continued(input, pattern);
        }
        if (!takesRows(input, pattern)) {
            return hashed(input, pattern, Operation.Mode.INNER);
        }
        PartialPlan seeking = planner.continued(input, pattern);
        return readsRows(pattern)
                ? seeking
                : planning.cheaper(seeking, JoinMethod.HASH, hashed(input, pattern, Operation.Mode.INNER));
    }

    /** As {@link #inner}, for comparing orders. It plans a compound pattern only alone, and scales that plan's cost. */
    PartialPlan estimate(PartialPlan input, Pattern pattern) {
        if (pattern instanceof Pattern.Triple triple) {
            return triple(input, triple, Operation.Mode.INNER);
        }
        if (!(pattern instanceof Pattern.Sequence || pattern instanceof Pattern.Union || Planner.isClosed(pattern))) {
            return leaf(input, pattern);
        }
        PartialPlan hashed = hashed(input, pattern, Operation.Mode.INNER);
        double seeking = 3 * Costs.SEEK * (input.rows() + hashed.rows());
        return Planner.isClosed(pattern) || input.cost() + seeking > hashed.cost()
                ? hashed
                : input.joining(
                        requireNonNull(hashed.last()),
                        hashed.rows(),
                        seeking,
                        pattern.scope().certain(),
                        pattern.scope().possible(),
                        planner.alone(pattern));
    }

    /** Whether a plan with a hash join or a spatial search is to be taken in place of the usual one. */
    boolean prefers(PartialPlan special, PartialPlan usual) {
        return !planning.allows(JoinMethod.SEEK) || special.cost() < usual.cost();
    }

    /**
     * Whether a pattern is known to have no match. A serializable transaction must read the pattern all the same, so
     * for it this is false.
     */
    boolean matchesNothing(Pattern.Triple triple) {
        return planning.allows(JoinMethod.HASH) && planning.matches(triple).isEmpty();
    }

    /** Whether running a pattern on these rows gives the same as running it alone and joining. */
    private boolean takesRows(PartialPlan input, Pattern pattern) {
        return !Planner.isClosed(pattern)
                && seed.certain()
                        .containsAll(pattern.scope()
                                .sensitive()
                                .intersect(input.bindings().local()))
                && !Patterns.isVolatile(pattern);
    }

    /** Whether a pattern may need the rows so far: for the text to search, or the server to ask and what to ask it. */
    static boolean readsRows(Pattern pattern) {
        return Patterns.anyPart(
                pattern,
                part -> part instanceof Pattern.TextSearch
                        || part instanceof Pattern.Service
                        || part instanceof Pattern.TupleCall);
    }

    PartialPlan leaf(PartialPlan input, Pattern pattern) {
        if (pattern instanceof Pattern.Triple triple) {
            return triple(input, triple, Operation.Mode.INNER);
        }
        Scope scope = pattern.scope();
        double rows = input.rows() * (input.possible().containsAll(scope.possible()) ? 0.5 : GUESS);
        if (pattern instanceof Pattern.Path path) {
            boolean anchored = isKnown(path.subject(), input) || isKnown(path.object(), input);
            double nodes = path.path().mayBeEmpty() ? planning.terms() : 0;
            rows = anchored
                    ? rows / 2
                    : input.rows()
                            * (nodes
                                    + GUESS
                                            / 2
                                            * planning.matches(path.firstLink()).rows());
            return input.joining(
                    new Operation.Walk(path),
                    rows,
                    2 * Costs.SEEK * (input.rows() + rows),
                    scope.certain(),
                    scope.possible(),
                    null);
        }
        if (pattern instanceof Pattern.Service service) {
            return input.joining(
                    new Operation.Service(service), rows, Costs.REQUEST, scope.certain(), scope.possible(), null);
        }
        if (pattern instanceof Pattern.TextSearch search) {
            rows = isKnown(search.subject(), input) ? input.rows() / GUESS : rows;
        }
        Operation operation = pattern instanceof Pattern.TextSearch search
                ? new Operation.TextSearch(search)
                : pattern instanceof Pattern.TupleCall call
                        ? new Operation.TupleCall(call)
                        : new Operation.NamedGraphs(((Pattern.NamedGraphs) pattern).name());
        return input.joining(
                operation, rows, Costs.SEEK * (input.rows() + rows), scope.certain(), scope.possible(), null);
    }

    private static boolean isKnown(Term term, PartialPlan input) {
        return term instanceof Constant || input.possible().contains(term);
    }

    PartialPlan triple(PartialPlan input, Pattern.Triple triple, Operation.Mode mode) {
        Statistics.Matches matches = planning.matches(triple);
        VarSet variables = triple.scope().certain();
        double joined = input.rowsJoined(matches, variables);
        boolean merges = followsIndex(input, triple);
        double read =
                mode == Operation.Mode.INNER || mode == Operation.Mode.LEFT ? joined : Math.min(joined, input.rows());
        boolean compact = triple.predicate() instanceof Constant && triple.object() instanceof Constant;
        double cost = input.rows()
                        * matches.tables()
                        * (merges ? Costs.MERGE : Costs.seek(matches.passed()))
                        * (compact && !input.unit() ? Costs.COMPACT : 1)
                + read * (Costs.ROW + Costs.PASS * matches.passed() / Math.max(1, matches.rows()));
        ObjectRange range = mode == Operation.Mode.INNER ? planning.rangeOf(triple) : null;
        Operation.RangeSeek byValue = range == null ? null : range.seek(input);
        if (range != null && byValue != null) {
            return seekByValue(input, range, byValue, joined);
        }
        Operation.Seek seek = new Operation.Seek(triple, mode, merges);
        PartialPlan seeking = apply(input, seek, mode, triple, matches, joined, cost);
        if (mode == Operation.Mode.INNER && (input.unit() || joined > LONG_STRETCH * input.rows())) {
            seeking = seeking.sorted(input.ascending().union(sortedBy(triple, input)));
        }
        if (input.unit() || input.isSeed()) {
            return seeking;
        }
        double building = Costs.HASH_TABLE + (Costs.ROW + Costs.BIT_SET_ROW) * matches.rows();
        boolean adapts = planning.allows(JoinMethod.SEEK) && planning.depth == 0 && seed.unit();
        // Estimates can also be far too low, and then a table is wanted after all.
        boolean isClose = adapts
                && impatience == 1
                && !merges
                && planning.allows(JoinMethod.HASH)
                && Costs.isFar(matches.passed())
                && Costs.DOUBT * cost > building;
        if (cost < building && planning.allows(JoinMethod.SEEK) && seed.unit() && !isClose) {
            return seeking;
        }
        PartialPlan hashing = hashed(input, triple, mode);
        PartialPlan chosen = planning.cheaper(seeking, JoinMethod.HASH, hashing);
        if (adapts
                && (isClose || chosen.last() instanceof Operation.HashJoin)
                && hashing.last() instanceof Operation.HashJoin join) {
            // Estimates can be far too high, and the executor sees the true number before it builds the table.
            double breakEven = (planner.alone(triple).cost() + Costs.BIT_SET_ROW * matches.rows())
                    * Math.max(1, input.rows())
                    / cost;
            return breakEven < 2
                    ? chosen
                    : chosen.endingIn(join.orElse(new Operation.Fallback(seek, (long) breakEven)));
        }
        return chosen;
    }

    private PartialPlan seekByValue(PartialPlan input, ObjectRange range, Operation.RangeSeek seek, double joined) {
        Statistics.Matches matches = planning.matches(range.pattern());
        double read = joined
                * Math.pow(
                        Costs.RANGE_SELECTIVITY,
                        seek.conditions().size() - range.constant().size());
        double cost = input.rows() * (range.intervals() * matches.tables() * Costs.SEEK + Costs.ROW * range.untested())
                + read * Costs.ROW;
        return apply(input, seek, Operation.Mode.INNER, range.pattern(), matches, joined, cost);
    }

    /**
     * Whether the rows ascend by the variable that leads in the index. With the subject and the predicate known, that
     * is the subject.
     */
    private static boolean followsIndex(PartialPlan input, Pattern.Triple triple) {
        if (triple.subject() instanceof Variable subject
                && input.possible().contains(subject)
                && isKnown(triple.predicate(), input)) {
            return input.ascending().contains(subject);
        }
        return triple.scope().certain().intersects(input.ascending());
    }

    /** The variable by which the matches for one row ascend: the first open place in SPO, POS or OSP. */
    private static VarSet sortedBy(Pattern.Triple triple, PartialPlan input) {
        for (int place = 0; place < 3; place++) {
            if (triple.at(place) instanceof Variable variable
                    && !isKnown(variable, input)
                    && isKnown(requireNonNull(triple.at((place + 2) % 3)), input)) {
                return VarSet.EMPTY.with(variable);
            }
        }
        return VarSet.EMPTY;
    }

    /** Joins patterns that each leave only one variable open, by a leapfrog join if that beats taking them in turn. */
    PartialPlan intersection(PartialPlan input, Variable variable, List<Pattern.Triple> patterns) {
        PartialPlan inTurn = input;
        for (Pattern.Triple pattern : patterns) {
            inTurn = triple(inTurn, pattern, Operation.Mode.INNER);
        }
        ToDoubleFunction<Pattern.Triple> matches = pattern ->
                input.rowsJoined(planning.matches(pattern), pattern.scope().certain());
        List<Pattern.Triple> shortestFirst = new ArrayList<>(patterns);
        shortestFirst.sort(Comparator.comparingDouble(matches));
        double least = matches.applyAsDouble(shortestFirst.get(0));
        double cost = 2 * (Costs.SEEK * input.rows() + Costs.MERGE / 2 * Math.min(least, 4 * inTurn.rows() + least / 2))
                + (patterns.size() - 2)
                        * (Costs.SEEK * Math.min(input.rows(), inTurn.rows())
                                + Costs.MERGE * Math.min(least, 2 * inTurn.rows()));
        VarSet bound = VarSet.EMPTY.with(variable);
        PartialPlan atOnce = input.joining(
                new Operation.Intersect(variable, shortestFirst), inTurn.rows(), cost, bound, bound, inTurn);
        return planning.cheaper(inTurn, JoinMethod.LEAPFROG, input.unit() ? atOnce.sorted(bound) : atOnce);
    }

    private static PartialPlan apply(
            PartialPlan input,
            Operation operation,
            Operation.Mode mode,
            Pattern pattern,
            Estimate other,
            double joined,
            double cost) {
        Scope scope = pattern.scope();
        return switch (mode) {
            case INNER -> input.joining(operation, joined, cost, scope.certain(), scope.possible(), other);
            case LEFT ->
                input.joining(operation, Math.max(joined, input.rows()), cost, VarSet.EMPTY, scope.possible(), null);
            case SEMI -> input.then(operation, Math.min(joined, input.rows()), cost);
            case ANTI -> input.then(operation, Math.max(input.rows() - joined, input.rows() / GUESS), cost);
        };
    }

    PartialPlan hashed(PartialPlan input, Pattern pattern, Operation.Mode mode) {
        return hashed(input, pattern, mode, VarSet.EMPTY);
    }

    private PartialPlan hashed(PartialPlan input, Pattern pattern, Operation.Mode mode, VarSet overlap) {
        PartialPlan build = planner.alone(pattern);
        Scope scope = pattern.scope();
        VarSet shared = scope.possible().intersect(input.possible());
        VarSet keys = shared.intersect(scope.certain()).intersect(input.certain());
        boolean seeded =
                !seed.unit() && (scope.mentioned().intersects(seed.possible()) || Patterns.isVolatile(pattern));
        double joined = input.rowsJoined(build, scope.possible());
        boolean bitSet = keys.size() == 1
                && (keys.containsAll(scope.possible()) || mode == Operation.Mode.SEMI || mode == Operation.Mode.ANTI);
        boolean reduced =
                !bitSet && !shared.isEmpty() && planning.depth == 0 && seed.unit() && input.rows() < build.rows() / 2;
        double keeping = reduced
                ? Costs.BIT_SET_ROW * (input.rows() + build.rows()) + Costs.HASH_ROW * Math.min(joined, build.rows())
                : build.rows() * (bitSet ? Costs.BIT_SET_ROW : Costs.HASH_ROW);
        double cost = impatience * (Costs.HASH_TABLE + build.cost() + keeping)
                + input.rows() * Costs.PROBE
                + (bitSet ? 0 : joined * Costs.ROW);
        VarSet passed =
                seed.unit() && !input.unit() ? SidewaysPassing.passable(pattern).intersect(keys) : VarSet.EMPTY;
        PartialPlan narrowed =
                passed.isEmpty() ? null : SidewaysPassing.plan(planning, planner, input, pattern, passed, build);
        Operation join = narrowed == null
                ? new Operation.HashJoin(
                        mode,
                        build.plan(),
                        keys,
                        shared.minus(keys),
                        overlap,
                        VarSet.EMPTY,
                        scope.possible(),
                        seeded,
                        reduced,
                        null)
                : new Operation.HashJoin(
                        mode,
                        narrowed.plan(),
                        keys,
                        shared.minus(keys),
                        overlap,
                        passed,
                        scope.possible(),
                        true,
                        false,
                        null);
        return apply(
                input,
                join,
                mode,
                pattern,
                build,
                joined,
                narrowed == null ? cost : Costs.HASH_TABLE + narrowed.cost() + joined * Costs.ROW);
    }

    PartialPlan left(PartialPlan input, Pattern pattern, List<Expression> conditions) {
        VarSet bound = pattern.scope().possible();
        if (conditions.isEmpty()
                && pattern instanceof Pattern.Triple triple
                && input.certain().containsAll(bound.intersect(input.possible()))) {
            return triple(input, triple, Operation.Mode.LEFT);
        }
        if (conditions.isEmpty() && !takesRows(input, pattern)) {
            return hashed(input, pattern, Operation.Mode.LEFT);
        }
        Variable rowNumber = planning.rowNumber();
        planning.depth++;
        // A spatial condition can use the index only among the patterns that it is ordered with.
        boolean opened = conditions.stream().anyMatch(condition -> SpatialCondition.of(condition) != null)
                && takesRows(input, pattern);
        List<Step> steps = new ArrayList<>(
                opened && pattern instanceof Pattern.Sequence sequence
                        ? sequence.steps()
                        : List.of(new Step.Join(pattern)));
        conditions.forEach(condition -> steps.add(new Step.Filter(condition)));
        PartialPlan inner = planner.sequence(input.asInput(false), steps);
        planning.depth--;
        PartialPlan seeking = apply(
                input,
                new Operation.Optional(inner.plan(), rowNumber, bound),
                Operation.Mode.LEFT,
                pattern,
                inner,
                inner.rows(),
                inner.cost() + 2 * Costs.ROW * (input.rows() + inner.rows()));
        return conditions.isEmpty() && !readsRows(pattern)
                ? planning.cheaper(seeking, JoinMethod.HASH, hashed(input, pattern, Operation.Mode.LEFT))
                : seeking;
    }

    PartialPlan minus(PartialPlan input, Step.Minus minus) {
        Pattern pattern = minus.pattern();
        VarSet shared = pattern.scope().possible().intersect(input.bindings().local());
        VarSet overlap = minus.graph() == null ? shared : shared.without(minus.graph());
        if (overlap.isEmpty()) {
            return input;
        }
        if (!overlap.intersect(input.certain()).intersects(pattern.scope().certain())) {
            return hashed(input, pattern, Operation.Mode.ANTI, overlap);
        }
        return takesRows(input, pattern)
                ? filters.exists(input, pattern, Operation.Mode.ANTI)
                : hashed(input, pattern, Operation.Mode.ANTI);
    }
}
