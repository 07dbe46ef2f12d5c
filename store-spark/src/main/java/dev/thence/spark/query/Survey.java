package dev.thence.spark.query;

import dev.thence.InputException;
import dev.thence.spark.relation.Computing;
import dev.thence.spark.relation.QueryTerms;
import dev.thence.sparql.algebra.Aggregate;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.PropertyPath;
import dev.thence.sparql.algebra.Query;
import dev.thence.sparql.algebra.Rewriter;
import dev.thence.sparql.algebra.Term;
import dev.thence.sparql.data.PseudoGraph;
import dev.thence.sparql.optimize.PropertyFunctions;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** Goes through a query before any of it runs. It gathers the constants, and refuses what a data set cannot answer. */
final class Survey extends Rewriter {
    final Set<Value> constants = new LinkedHashSet<>();

    private final Computing computing;
    private final Set<Value> predicates = new LinkedHashSet<>();
    private final Set<Value> graphs = new LinkedHashSet<>();

    Survey(Query query, Pattern pattern, Computing computing) {
        this.computing = computing;
        pattern(pattern);
        if (query.dataset() != null) {
            Stream.concat(query.dataset().getDefaultGraphs().stream(), query.dataset().getNamedGraphs().stream())
                    .filter(name -> !Graphs.isUnnamed(name))
                    .forEach(graphs::add);
        }
        constants.addAll(predicates);
        constants.addAll(graphs);
    }

    static InputException unsupported(String what) {
        return new InputException(
                what + " is not supported on Spark. A store has it, and thence-spark store writes one");
    }

    /** Refuses the names that have a special meaning in a store, unless this data set has them as terms of its own. */
    void checkNames(QueryTerms terms) {
        for (Value predicate : predicates) {
            if (PropertyFunctions.isNamedBy(new Constant(predicate)) && !terms.isStored(predicate)) {
                throw new InputException("the property function <" + predicate + "> is not supported on Spark");
            }
        }
        for (Value graph : graphs) {
            if (PseudoGraph.isReserved(graph) && !terms.isStored(graph)) {
                throw new InputException("the special graph <" + graph + "> is not supported on Spark");
            }
        }
    }

    @Override
    public Pattern pattern(Pattern pattern) {
        if (pattern instanceof Pattern.Service || pattern instanceof Pattern.TextSearch) {
            throw unsupported(pattern instanceof Pattern.Service ? "SERVICE" : "text search");
        }
        if (pattern instanceof Pattern.Triple triple && !triple.inTerm()) {
            note(triple.predicate(), predicates);
            note(triple.graph(), graphs);
        } else if (pattern instanceof Pattern.NamedGraphs names) {
            note(names.name(), graphs);
        } else if (pattern instanceof Pattern.Path path) {
            notePredicates(path.path());
        } else if (pattern instanceof Pattern.Values values) {
            values.rows().forEach(row -> row.stream().filter(Objects::nonNull).forEach(constants::add));
        } else if (pattern instanceof Pattern.Group group) {
            for (Aggregate aggregate : group.aggregates()) {
                if (aggregate.kind() == Aggregate.Kind.CUSTOM) {
                    throw new InputException("the aggregate <" + aggregate.parameter() + "> is not supported on Spark");
                }
            }
        }
        return parts(pattern);
    }

    private void notePredicates(PropertyPath path) {
        predicates.addAll(path instanceof PropertyPath.Link link ? List.of(link.predicate()) : List.of());
        constants.addAll(path instanceof PropertyPath.Negated negated ? negated.predicates() : List.of());
        path.parts().forEach(this::notePredicates);
    }

    private static void note(@Nullable Term term, Set<Value> out) {
        if (term instanceof Constant constant) {
            out.add(constant.value());
        }
    }

    @Override
    protected Term term(Term term) {
        note(term, constants);
        return term;
    }

    @Override
    protected Expression expression(Expression expression) {
        computing.check(expression.rewrite(part -> part instanceof Expression.Exists ? Constant.TRUE : part));
        return super.expression(expression);
    }
}
