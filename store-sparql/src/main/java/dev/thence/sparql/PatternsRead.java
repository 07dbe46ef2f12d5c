package dev.thence.sparql;

import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.PropertyPath;
import dev.thence.sparql.algebra.Rewriter;
import dev.thence.sparql.algebra.Term;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.data.QueryDataset;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * Tells a transaction, before a query runs, of patterns that cover all that it could read. Only their constants narrow
 * them.
 */
final class PatternsRead extends Rewriter {
    private final QueryDataset dataset;

    private PatternsRead(QueryDataset dataset) {
        this.dataset = dataset;
    }

    static void report(Pattern optimized, QueryDataset dataset) {
        new PatternsRead(dataset).pattern(optimized);
    }

    @Override
    public Pattern pattern(Pattern pattern) {
        if (pattern instanceof Pattern.Triple triple && !triple.inTerm()) {
            report(triple.subject(), triple.predicate(), triple.object(), triple.graph());
        } else if (pattern instanceof Pattern.Path path) {
            report(path.path(), path.graph());
            if (path.path().mayBeEmpty() && path.subject() instanceof Variable && path.object() instanceof Variable) {
                report(null, null, null, path.graph());
            }
        } else if (pattern instanceof Pattern.TextSearch search) {
            report(search.subject(), search.property(), null, search.graph());
        } else if (pattern instanceof Pattern.NamedGraphs graphs) {
            report(null, null, null, graphs.name());
        } else if (pattern instanceof Pattern.EachGraph each) {
            report(null, null, null, each.name());
        }
        parts(pattern);
        return pattern;
    }

    private void report(PropertyPath path, @Nullable Term graph) {
        if (path instanceof PropertyPath.Link || path instanceof PropertyPath.Negated) {
            report(null, path instanceof PropertyPath.Link link ? new Constant(link.predicate()) : null, null, graph);
        }
        path.parts().forEach(part -> report(part, graph));
    }

    private void report(@Nullable Term subject, @Nullable Term predicate, @Nullable Term object, @Nullable Term graph) {
        dataset.source(graph).report(value(subject), value(predicate), value(object), value(graph));
    }

    private static @Nullable Value value(@Nullable Term term) {
        return term instanceof Constant constant ? constant.value() : null;
    }
}
