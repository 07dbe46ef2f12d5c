package dev.thence.sparql.optimize;

import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Rewriter;
import dev.thence.sparql.algebra.Step;
import dev.thence.sparql.algebra.Term;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.algebra.Variables;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Moves the name of each {@code GRAPH} clause into the triple patterns inside it, so that the clause need not be run
 * once for each graph.
 */
final class ScopeGraphs extends Rewriter {
    private final Variables variables;
    private @Nullable Term active;

    ScopeGraphs(Variables variables) {
        this.variables = variables;
    }

    @Override
    public Pattern pattern(Pattern pattern) {
        Term graph = active;
        if (pattern instanceof Pattern.Graph clause) {
            return clause(clause.name(), clause.pattern());
        }
        if (graph != null && pattern instanceof Pattern.Triple triple && triple.graph() == null) {
            return new Pattern.Triple(triple.subject(), triple.predicate(), triple.object(), graph);
        }
        if (graph != null && pattern instanceof Pattern.Path path && path.graph() == null) {
            return new Pattern.Path(path.subject(), path.path(), path.object(), graph);
        }
        if (graph instanceof Variable name && pattern instanceof Pattern.Sequence sequence) {
            return sequence(name, sequence.steps());
        }
        boolean subquery = pattern instanceof Pattern.Project
                || pattern instanceof Pattern.Distinct
                || pattern instanceof Pattern.Slice;
        return graph instanceof Variable name && subquery
                ? new Pattern.EachGraph(name, subquery(pattern))
                : parts(pattern);
    }

    /** The layers of one subquery share an {@code EachGraph}. */
    private Pattern subquery(Pattern layer) {
        if (layer instanceof Pattern.Slice slice) {
            return new Pattern.Slice(subquery(slice.input()), slice.offset(), slice.limit());
        }
        return layer instanceof Pattern.Distinct distinct
                ? new Pattern.Distinct(subquery(distinct.input()))
                : parts(layer);
    }

    private Pattern clause(Term name, Pattern inner) {
        // The clause binds its variable only after the pattern has run, so inside it the variable is an ordinary one.
        Term own = inner.scope().mentioned().contains(name) ? variables.fresh() : name;
        Term outer = active;
        active = own;
        Pattern scoped = pattern(inner);
        active = outer;
        List<Step> more = new ArrayList<>();
        if (!(own instanceof Variable ? scoped.scope().certain().contains(own) : needsTripleIn(own, scoped))) {
            more.add(new Step.Join(new Pattern.NamedGraphs(own)));
        }
        if (!own.equals(name)) {
            more.add(new Step.Extend((Variable) name, own));
        }
        return scoped.then(more);
    }

    private static boolean needsTripleIn(Term graph, Pattern pattern) {
        return pattern instanceof Pattern.Sequence sequence
                ? sequence.steps().stream()
                        .anyMatch(step -> step instanceof Step.Join join && needsTripleIn(graph, join.pattern()))
                : pattern instanceof Pattern.Triple triple && graph.equals(triple.graph());
    }

    /** A step that tests the solutions before it against the graph must know which graph that is. */
    private Pattern sequence(Variable graph, List<Step> written) {
        List<Step> steps = new ArrayList<>();
        boolean known = false;
        for (Step each : written) {
            Step step = step(each);
            if (step instanceof Step.Join join) {
                known |= join.pattern().scope().certain().contains(graph);
            } else if (!known && step.mentioned().contains(graph)) {
                steps.add(new Step.Join(new Pattern.NamedGraphs(graph)));
                known = true;
            }
            steps.add(step instanceof Step.Minus minus ? new Step.Minus(minus.pattern(), graph) : step);
        }
        return new Pattern.Sequence(steps);
    }
}
