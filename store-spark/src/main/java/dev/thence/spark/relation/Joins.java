package dev.thence.spark.relation;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import com.google.common.collect.Maps;
import dev.thence.sparql.algebra.Lists;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.algebra.Variable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;

/** The operators on two relations. Where one holds a variable as terms and the other as ids, the ids are decoded. */
public final class Joins {
    /** Starts the names of the right side's columns. */
    private static final String RIGHT = "r";

    private final QueryTerms terms;

    public Joins(QueryTerms terms) {
        this.terms = terms;
    }

    public Relation inner(Relation left, Relation right) {
        return join(left, right, "inner");
    }

    public Relation optional(Relation left, Relation right) {
        return join(left, right, "left");
    }

    private Relation join(Relation one, Relation other, String kind) {
        Relation left = alike(one, other);
        Relation right = alike(other, one);
        Map<Variable, Column> columns = new LinkedHashMap<>();
        right.forms().keySet().forEach(variable -> columns.put(variable, onRight(variable)));
        for (Variable variable : left.forms().keySet()) {
            boolean either = columns.containsKey(variable) && !left.certain().contains(variable);
            columns.put(
                    variable,
                    either ? functions.coalesce(left.column(variable), onRight(variable)) : left.column(variable));
        }
        return Relation.of(
                left.rows().join(renamed(right), compatible(left, right), kind),
                columns,
                variable -> (left.variables().contains(variable) ? left : right).form(variable),
                kind.equals("inner") ? left.certain().union(right.certain()) : left.certain());
    }

    /** The left side's solutions that are compatible with one of the right's. */
    public Relation matched(Relation one, Relation other) {
        return filter(one, other, "left_semi", lit(true));
    }

    /** Those that are compatible with none for which a condition holds too. */
    public Relation unmatched(Relation one, Relation other, Column condition) {
        return filter(one, other, "left_anti", condition);
    }

    private Relation filter(Relation one, Relation other, String kind, Column condition) {
        Relation left = alike(one, other);
        Relation right = alike(other, one);
        return left.withRows(
                left.rows().join(renamed(right), compatible(left, right).and(condition), kind));
    }

    /** For a condition on a pair of solutions: whether both bind a variable. */
    public static Column bothBind(Variable variable) {
        return col(Relation.name(variable)).isNotNull().and(onRight(variable).isNotNull());
    }

    /** A variable that both sides always bind is a key of the join. Any other is tested on each pair. */
    private static Column compatible(Relation left, Relation right) {
        Column condition = lit(true);
        for (Variable variable : left.among(right.variables())) {
            Column same = left.identity(variable).equalTo(Relation.identity(right.form(variable), onRight(variable)));
            boolean isKey = left.certain().contains(variable) && right.certain().contains(variable);
            condition = condition.and(isKey ? same : same.or(functions.not(bothBind(variable))));
        }
        return condition;
    }

    private static Column onRight(Variable variable) {
        return col(RIGHT + Relation.name(variable));
    }

    private static Dataset<Row> renamed(Relation right) {
        return right.rows()
                .toDF(Stream.of(right.rows().columns())
                        .map(name -> RIGHT + name)
                        .toArray(String[]::new));
    }

    private Relation alike(Relation relation, Relation other) {
        return terms.asTerms(relation.unordered(), heldAsTerms(other));
    }

    private static VarSet heldAsTerms(Relation relation) {
        return VarSet.of(
                Maps.filterValues(relation.forms(), Relation.Form.TERM::equals).keySet());
    }

    /** The solutions of all the branches, of which there is at least one. */
    public Relation union(List<Relation> branches) {
        VarSet asTerms = branches.stream().map(Joins::heldAsTerms).reduce(VarSet.EMPTY, VarSet::union);
        List<Relation> alike = Lists.map(branches, branch -> terms.asTerms(branch.unordered(), asTerms));
        Map<Variable, Relation.Form> forms = new LinkedHashMap<>();
        alike.forEach(branch -> forms.putAll(branch.forms()));
        VarSet certain =
                alike.stream().map(Relation::certain).reduce(VarSet::intersect).orElseThrow();
        List<Relation> aligned = Lists.map(
                alike,
                branch -> Relation.of(
                        branch.rows(),
                        Maps.toMap(
                                forms.keySet(),
                                variable -> branch.forms().containsKey(variable) ? branch.column(variable) : lit(null)),
                        forms::get,
                        certain));
        return aligned.get(0).withRows(union(aligned, 0, aligned.size()));
    }

    /** By halves, so that a long list makes no deep plan. */
    private static Dataset<Row> union(List<Relation> branches, int from, int to) {
        int middle = (from + to) >>> 1;
        return to - from == 1
                ? branches.get(from).rows()
                : union(branches, from, middle).union(union(branches, middle, to));
    }

    /** Some solutions, and all that a step leads to from those and from what it has led to. Each comes once. */
    public Relation fixpoint(Relation start, UnaryOperator<Relation> step) {
        Relation frontier = start.distinct().settled(terms.cluster());
        Relation all = frontier;
        while (true) {
            frontier =
                    unmatched(step.apply(frontier).distinct(), all, lit(true)).settled(terms.cluster());
            List<Row> few = frontier.localRows();
            if (few != null && few.isEmpty()) {
                return all;
            }
            all = union(List.of(all, frontier)).settled(terms.cluster());
        }
    }
}
