package dev.thence.sparql.optimize;

import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Patterns;
import dev.thence.sparql.algebra.Rewriter;
import dev.thence.sparql.algebra.Step;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.data.QueryDataset;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.eclipse.rdf4j.model.Value;

/**
 * Lets {@code GRAPH ?g} reach a {@link PseudoGraph} that {@code FROM NAMED} lists, or that {@code VALUES} gives the
 * variable. Each becomes one more branch of a union, in which its name is a constant.
 */
final class NamePseudoGraphs extends Rewriter {
    private final Pattern whole;
    private final QueryDataset dataset;

    NamePseudoGraphs(Pattern whole, QueryDataset dataset) {
        this.whole = whole;
        this.dataset = dataset;
    }

    @Override
    public Pattern pattern(Pattern pattern) {
        Pattern rewritten = parts(pattern);
        if (!(rewritten instanceof Pattern.Graph clause && clause.name() instanceof Variable variable)) {
            return rewritten;
        }
        List<Pattern> branches = new ArrayList<>(List.of(clause));
        for (Value name : names(variable)) {
            branches.add(new Pattern.Graph(new Constant(name), clause.pattern())
                    .then(List.of(new Step.Extend(variable, new Constant(name)))));
        }
        return branches.size() == 1 ? clause : new Pattern.Union(branches);
    }

    private Set<Value> names(Variable variable) {
        Set<Value> names = new LinkedHashSet<>(dataset.namedPseudoGraphs());
        Patterns.anyPart(whole, part -> {
            if (part instanceof Pattern.Values values && values.variables().contains(variable)) {
                int column = values.variables().indexOf(variable);
                values.rows().stream()
                        .map(row -> row.get(column))
                        .filter(name -> name != null && dataset.pseudoGraph(name) != null)
                        .forEach(names::add);
            }
            return false;
        });
        return names;
    }
}
