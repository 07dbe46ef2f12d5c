package dev.thence.sparql.algebra;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Rebuilds a node from its rewritten parts. A pass overrides {@link #pattern}, and calls {@link #parts} for what it
 * leaves alone. A node whose parts are unchanged is kept.
 */
public abstract class Rewriter {
    public Pattern pattern(Pattern pattern) {
        return parts(pattern);
    }

    /** Rewrites a term that stands in a pattern. */
    protected Term term(Term term) {
        return term;
    }

    /** Rewrites a variable in a place where nothing else may stand. */
    protected Variable variable(Variable variable) {
        return variable;
    }

    protected Expression expression(Expression expression) {
        return expression.rewrite(part -> {
            if (part instanceof Expression.Exists exists) {
                Pattern inner = pattern(exists.pattern());
                return inner == exists.pattern() ? part : new Expression.Exists(inner);
            }
            return part instanceof Term term ? term(term) : part;
        });
    }

    protected Step step(Step step) {
        if (step instanceof Step.Join join) {
            Pattern inner = pattern(join.pattern());
            return inner == join.pattern() ? step : new Step.Join(inner);
        }
        if (step instanceof Step.LeftJoin optional) {
            return new Step.LeftJoin(pattern(optional.pattern()), Lists.map(optional.conditions(), this::expression));
        }
        if (step instanceof Step.Minus minus) {
            return new Step.Minus(pattern(minus.pattern()), minus.graph() == null ? null : variable(minus.graph()));
        }
        if (step instanceof Step.Extend extend) {
            return new Step.Extend(variable(extend.variable()), expression(extend.expression()));
        }
        Expression condition = expression(((Step.Filter) step).condition());
        return condition == ((Step.Filter) step).condition() ? step : new Step.Filter(condition);
    }

    protected final Pattern parts(Pattern node) {
        if (node instanceof Pattern.Triple triple) {
            Term s = term(triple.subject());
            Term p = term(triple.predicate());
            Term o = term(triple.object());
            Term g = termIfAny(triple.graph());
            boolean same =
                    s == triple.subject() && p == triple.predicate() && o == triple.object() && g == triple.graph();
            return same ? node : new Pattern.Triple(s, p, o, g, triple.inTerm());
        }
        if (node instanceof Pattern.Sequence sequence) {
            List<Step> steps = Lists.map(sequence.steps(), this::step);
            return Lists.same(steps, sequence.steps()) ? node : new Pattern.Sequence(steps);
        }
        if (node instanceof Pattern.Union union) {
            List<Pattern> branches = Lists.map(union.branches(), this::pattern);
            return Lists.same(branches, union.branches()) ? node : new Pattern.Union(branches);
        }
        if (node instanceof Pattern.Path path) {
            return new Pattern.Path(term(path.subject()), path.path(), term(path.object()), termIfAny(path.graph()));
        }
        if (node instanceof Pattern.Values values) {
            List<Variable> columns = Lists.map(values.variables(), this::variable);
            return Lists.same(columns, values.variables()) ? node : new Pattern.Values(columns, values.rows());
        }
        if (node instanceof Pattern.Graph graph) {
            return new Pattern.Graph(term(graph.name()), pattern(graph.pattern()));
        }
        if (node instanceof Pattern.NamedGraphs graphs) {
            return new Pattern.NamedGraphs(term(graphs.name()));
        }
        if (node instanceof Pattern.EachGraph each) {
            return new Pattern.EachGraph(variable(each.name()), pattern(each.pattern()));
        }
        if (node instanceof Pattern.Lateral lateral) {
            return new Pattern.Lateral(pattern(lateral.left()), pattern(lateral.right()));
        }
        if (node instanceof Pattern.Service service) {
            return new Pattern.Service(term(service.endpoint()), remote(service.remote()), service.silent());
        }
        if (node instanceof Pattern.TextSearch search) {
            return new Pattern.TextSearch(
                    term(search.subject()),
                    term(search.node()),
                    term(search.text()),
                    termIfAny(search.property()),
                    termIfAny(search.score()),
                    termIfAny(search.snippet()),
                    termIfAny(search.literal()),
                    termIfAny(search.graph()));
        }
        return node instanceof Pattern.TupleCall call
                ? new Pattern.TupleCall(
                        call.iri(), Lists.map(call.arguments(), this::term), Lists.map(call.results(), this::term))
                : modifier(node);
    }

    private Pattern modifier(Pattern node) {
        if (node instanceof Pattern.Project project) {
            Pattern input = pattern(project.input());
            List<Variable> variables = Lists.map(project.variables(), this::variable);
            return input == project.input() && Lists.same(variables, project.variables())
                    ? node
                    : new Pattern.Project(input, variables);
        }
        if (node instanceof Pattern.Group group) {
            return new Pattern.Group(
                    pattern(group.input()),
                    Lists.map(group.keys(), this::variable),
                    Lists.map(
                            group.aggregates(),
                            each -> new Aggregate(
                                    variable(each.variable()),
                                    each.kind(),
                                    each.distinct(),
                                    Lists.map(each.arguments(), this::expression),
                                    each.parameter())));
        }
        if (node instanceof Pattern.OrderBy order) {
            return new Pattern.OrderBy(
                    pattern(order.input()),
                    Lists.map(order.keys(), key -> new Pattern.SortKey(variable(key.variable()), key.descending())));
        }
        if (node instanceof Pattern.Slice slice) {
            return new Pattern.Slice(pattern(slice.input()), slice.offset(), slice.limit());
        }
        return new Pattern.Distinct(pattern(((Pattern.Distinct) node).input()));
    }

    private RemotePattern remote(RemotePattern remote) {
        List<Variable> certain = remote.variables().stream()
                .filter(remote.certain()::contains)
                .map(this::variable)
                .toList();
        return new RemotePattern(
                remote.prologue(), remote.text(), Lists.map(remote.variables(), this::variable), VarSet.of(certain));
    }

    private @Nullable Term termIfAny(@Nullable Term term) {
        return term == null ? null : term(term);
    }
}
