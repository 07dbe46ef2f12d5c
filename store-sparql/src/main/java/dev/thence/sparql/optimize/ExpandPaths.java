package dev.thence.sparql.optimize;

import dev.thence.sparql.algebra.Builtin;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Lists;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.PropertyPath;
import dev.thence.sparql.algebra.Rewriter;
import dev.thence.sparql.algebra.Step;
import dev.thence.sparql.algebra.Term;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.algebra.Variables;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns paths into joins and unions of triple patterns, which the planner can reorder. Only closures stay paths. */
final class ExpandPaths extends Rewriter {
    private final Variables variables;

    ExpandPaths(Variables variables) {
        this.variables = variables;
    }

    @Override
    public Pattern pattern(Pattern pattern) {
        return pattern instanceof Pattern.Path path
                ? expand(path.subject(), path.path(), path.object(), path.graph())
                : parts(pattern);
    }

    private Pattern expand(Term from, PropertyPath path, Term to, @Nullable Term graph) {
        if (path instanceof PropertyPath.Link link) {
            return new Pattern.Triple(from, new Constant(link.predicate()), to, graph);
        }
        if (path instanceof PropertyPath.Inverse inverse) {
            return expand(to, inverse.path(), from, graph);
        }
        if (path instanceof PropertyPath.Alternatives alternatives) {
            return new Pattern.Union(Lists.map(alternatives.choices(), choice -> expand(from, choice, to, graph)));
        }
        if (path instanceof PropertyPath.Chain chain) {
            List<Step> steps = new ArrayList<>();
            Term start = from;
            for (PropertyPath step : chain.steps()) {
                Term end = steps.size() == chain.steps().size() - 1 ? to : variables.fresh();
                steps.add(new Step.Join(expand(start, step, end, graph)));
                start = end;
            }
            return new Pattern.Sequence(steps);
        }
        if (path instanceof PropertyPath.Negated negated) {
            Variable predicate = variables.fresh();
            List<Expression> operands = new ArrayList<>(List.of(predicate));
            negated.predicates().forEach(excluded -> operands.add(new Constant(excluded)));
            Expression allowed = new Expression.Call(Builtin.NOT, new Expression.Call(Builtin.IN, operands));
            return new Pattern.Triple(from, predicate, to, graph).then(List.of(new Step.Filter(allowed)));
        }
        return new Pattern.Path(from, path, to, graph);
    }
}
