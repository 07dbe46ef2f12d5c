package dev.thence.sparql.plan;

import static java.util.Objects.requireNonNull;

import dev.thence.sparql.algebra.Aggregate;
import dev.thence.sparql.algebra.Builtin;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.QuadTemplate;
import dev.thence.sparql.algebra.SpatialCondition;
import dev.thence.sparql.algebra.Term;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.algebra.Variable;
import dev.thence.term.xsd.EqualityKeys;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One step of a {@link Plan}.
 *
 * <p>The <i>seed</i> is the row for which an {@link Exists} is asked or an {@link EachGraph} or a {@link Lateral} is run, and otherwise the
 * empty row. Its bindings hold throughout the inner plan.
 */
public sealed interface Operation {
    /** What becomes of an input row, given its matches. */
    enum Mode {
        /** It is joined with each. */
        INNER,
        /** It is joined with each, or stays as it is if there is none. */
        LEFT,
        /** It stays if there is one. */
        SEMI,
        /** It stays if there is none. */
        ANTI
    }

    /** Looks up a triple pattern for each row. Where the rows are sorted as the index is, this is a merge join. */
    record Seek(Pattern.Triple pattern, Mode mode, boolean merges) implements Operation {}

    /**
     * For each row, gives the matches of a pattern whose objects may pass some conditions. The predicate is a constant, and the
     * subject and the object are unbound. If many of the objects are terms of the dictionary, those are let through untested, and a filter must follow.
     */
    record RangeSeek(Pattern.Triple pattern, List<Expression> conditions) implements Operation {}

    /**
     * Runs a plan on the matches of a range, from one end of the order of their objects, and stops once that has given all the
     * rows that could be among the first. A sort or an aggregate must follow. Its input is the empty row.
     *
     * @param wanted the number of first rows
     * @param allTies whether each row that ties with the last of those is needed, as a further key may prefer it
     */
    record TopSeek(RangeSeek range, boolean descending, long wanted, boolean allTies, Plan plan) implements Operation {}

    /** A leapfrog join: binds a variable to each term that all the patterns have. It is their only unbound one. */
    record Intersect(Variable variable, List<Pattern.Triple> patterns) implements Operation {}

    /**
     * Runs another plan on the seed alone, and looks each row up among its rows.
     *
     * @param keys the shared variables that both sides always bind
     * @param loose the other shared variables
     * @param overlap for {@code MINUS}, the variables of which a match must bind one on both sides; otherwise empty
     * @param passed the keys whose terms the other plan takes as its input, a batch at a time, in place of the seed;
     *     mostly none
     * @param seeded whether the other plan must be run again for each seed
     * @param reduced whether the input is the smaller side. It is then gathered first, and rows that cannot match it
     *     are not kept.
     * @param fallback what is done in its place if the input turns out to be small
     */
    record HashJoin(
            Mode mode,
            Plan build,
            VarSet keys,
            VarSet loose,
            VarSet overlap,
            VarSet passed,
            VarSet built,
            boolean seeded,
            boolean reduced,
            @Nullable Fallback fallback)
            implements Operation {
        HashJoin orElse(Fallback seeks) {
            return new HashJoin(mode, build, keys, loose, overlap, passed, built, seeded, reduced, seeks);
        }
    }

    /** The same join by seeks, which cost less than the table for fewer than so many rows. */
    record Fallback(Seek seek, long rows) {}

    /** Runs a plan on the rows, numbered in a variable, and also keeps those for which it gives nothing. */
    record Optional(Plan plan, Variable rowNumber, VarSet bound) implements Operation {}

    /**
     * Runs a plan for each row as its seed, and binds a variable to whether it gave anything.
     *
     * @param repeatable whether the same seed always gives the same answer
     */
    record Exists(Plan plan, VarSet correlated, Variable answer, boolean repeatable) implements Operation {}

    /** Runs a plan for each row as its seed, and joins the row with what that gives. */
    record Lateral(Plan plan, VarSet correlated, VarSet bound) implements Operation {}

    /** Gives the rows to each of the plans. */
    record Union(List<Plan> branches) implements Operation {}

    /** Runs a plan for each named graph. Its input is the seed. */
    record EachGraph(Variable name, Plan plan) implements Operation {}

    /** Gives these rows. Its input is the empty row. */
    record Values(Pattern.Values values) implements Operation {}

    /** Joins with a path that has {@code *}, {@code +} or {@code ?} outermost. */
    record Walk(Pattern.Path path) implements Operation {}

    /** Joins with the names of the graphs. */
    record NamedGraphs(Term name) implements Operation {}

    /** Joins with the hits of a text search. */
    record TextSearch(Pattern.TextSearch search) implements Operation {}

    /**
     * Joins each row with the store's geometry literals that may pass a condition, whether or not a triple has them. A {@link SpatialTest} must follow.
     *
     * @param position which of the condition's two geometries is sought
     * @param passed is bound where the literal has been tested already
     */
    record SpatialSearch(SpatialCondition condition, int position, Variable passed) implements Operation {

        public Variable sought() {
            return requireNonNull(condition.sought(position));
        }

        /** The variables that it reads. */
        public VarSet given() {
            return condition.condition().variables().without(sought());
        }
    }

    /** Keeps the rows whose candidates pass the condition of an earlier search. */
    record SpatialTest(SpatialSearch search) implements Operation {
        public Expression condition() {
            return new Expression.Call(
                    Builtin.OR, new Expression.Call(Builtin.BOUND, search.passed), search.condition.condition());
        }
    }

    /** Joins with what another server answers. */
    record Service(Pattern.Service service) implements Operation {}

    /** Joins with the tuples of a registered function. */
    record TupleCall(Pattern.TupleCall call) implements Operation {}

    /** {@code BIND}. */
    record Extend(Variable variable, Expression expression) implements Operation {}

    /**
     * Gives each row once for each key of an expression's value, with that key in a variable. A row with no value is
     * dropped.
     */
    record EqualityKey(Variable variable, Expression expression, EqualityKeys.Side side) implements Operation {}

    /** Fills in a template for each row, and gives each legal triple as a row of the three variables. */
    record Construct(List<QuadTemplate> template, List<Variable> triple) implements Operation {}

    /**
     * Gives the triples that describe the resources in the rows, as rows of the three variables. A triple may come more
     * than once.
     */
    record Describe(List<Term> resources, List<Variable> triple) implements Operation {}

    /** {@code FILTER}. */
    record Filter(Expression condition) implements Operation {}

    /** {@code GROUP BY}. */
    record Group(List<Variable> keys, List<Aggregate> aggregates) implements Operation {}

    /** Keeps the first row with each combination of the variables, in order. */
    record Distinct(VarSet variables) implements Operation {}

    /** Sorts, and may drop the rows after the first {@code wanted}. */
    record Sort(List<Pattern.SortKey> keys, long wanted) implements Operation {}

    /** {@code OFFSET} and {@code LIMIT}. */
    record Slice(long offset, long limit) implements Operation {}
}
