package dev.thence.shacl.sparql;

import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Lists;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Patterns;
import dev.thence.sparql.algebra.Rewriter;
import dev.thence.sparql.algebra.Step;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.algebra.Variable;
import java.util.List;

/**
 * Rewrites a query so that one run answers for many rows of pre-bound values. The table of them is joined at the top, and
 * again at the start of each group that would see a difference between binding first and joining afterwards.
 */
final class Batching extends Rewriter {
    private final Pattern.Values table;

    private Batching(Pattern.Values table) {
        this.table = table;
    }

    /** Whether the rewritten query means the same as one run for each row. */
    static boolean isPossible(Pattern pattern, List<Variable> columns) {
        VarSet all = VarSet.of(columns);
        return !Patterns.anyPart(
                        pattern,
                        part -> part instanceof Pattern.Slice
                                || (part instanceof Pattern.Group group
                                        && !group.keys().containsAll(columns))
                                || (part != pattern
                                        && part instanceof Pattern.Project project
                                        && !project.variables().containsAll(columns)))
                && !Patterns.anyExpression(
                        pattern,
                        expression -> expression.anyPart(part -> part instanceof Expression.Exists exists
                                && exists.variables().intersects(all)
                                && Patterns.anyPart(exists.pattern(), Pattern.Project.class::isInstance)));
    }

    static Pattern of(Pattern pattern, Pattern.Values table) {
        return new Batching(table).seeded(pattern);
    }

    private Pattern seeded(Pattern pattern) {
        if (pattern instanceof Pattern.Project project) {
            return new Pattern.Project(seeded(project.input()), project.variables());
        }
        if (pattern instanceof Pattern.Distinct distinct) {
            return new Pattern.Distinct(seeded(distinct.input()));
        }
        if (pattern instanceof Pattern.OrderBy order) {
            return seeded(order.input());
        }
        if (pattern instanceof Pattern.Group group) {
            return new Pattern.Group(seeded(group.input()), group.keys(), group.aggregates());
        }
        return table.then(
                pattern instanceof Pattern.Sequence sequence
                        ? Lists.map(sequence.steps(), this::step)
                        : List.of(new Step.Join(pattern(pattern))));
    }

    @Override
    public Pattern pattern(Pattern pattern) {
        if (!Patterns.anyPart(pattern, this::isSensitive)) {
            return pattern;
        }
        return pattern instanceof Pattern.Union || pattern instanceof Pattern.Graph ? parts(pattern) : seeded(pattern);
    }

    private boolean isSensitive(Pattern part) {
        return part.scope().sensitive().intersects(table.scope().possible());
    }

    /** {@code EXISTS} sees the solution that it tests, wherever within it a variable stands. */
    @Override
    protected Expression expression(Expression expression) {
        return expression;
    }
}
