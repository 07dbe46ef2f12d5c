package dev.thence.sparql;

import static java.util.Objects.requireNonNull;

import dev.thence.io.write.TermFormatter;
import dev.thence.sparql.algebra.Aggregate;
import dev.thence.sparql.algebra.Builtin;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Lists;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.PropertyPath;
import dev.thence.sparql.algebra.Term;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.plan.Operation;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.jspecify.annotations.Nullable;

/** Names an operation, with its patterns and expressions in SPARQL's own syntax. */
final class OperationText {
    private static final int MAX_LISTED = 8;

    private final TermFormatter notation;

    OperationText(TermFormatter notation) {
        this.notation = notation;
    }

    String of(Operation operation) {
        if (operation instanceof Operation.Seek seek) {
            return kind(seek.mode(), seek.merges() ? "Merge" : "Seek") + " " + triple(seek.pattern());
        }
        if (operation instanceof Operation.Intersect join) {
            return "Leapfrog " + String.join(" . ", Lists.map(join.patterns(), this::triple));
        }
        if (operation instanceof Operation.HashJoin join) {
            return kind(join.mode(), join.keys().isEmpty() && join.loose().isEmpty() ? "Cross join" : "Hash join")
                    + (join.passed().isEmpty() ? "" : ", passing its keys in,")
                    + (join.fallback() == null
                            ? ""
                            : String.format(
                                    Locale.ROOT,
                                    ", or seeks for under %,d rows,",
                                    join.fallback().rows()))
                    + " with";
        }
        if (operation instanceof Operation.Walk walk) {
            return "Walk "
                    + inGraph(
                            walk.path().graph(),
                            of(walk.path().subject()) + " "
                                    + path(walk.path().path()) + " "
                                    + of(walk.path().object()));
        }
        if (operation instanceof Operation.Filter filter) {
            return "Filter " + of(filter.condition());
        }
        if (operation instanceof Operation.SpatialTest test) {
            return "Test the candidates for " + of(test.search().condition().condition());
        }
        if (operation instanceof Operation.Extend extend) {
            return "Bind " + extend.variable() + " to " + of(extend.expression());
        }
        if (operation instanceof Operation.Group group) {
            return (group.keys().isEmpty() ? "Group all" : "Group by " + list(group.keys(), Variable::toString))
                    + (group.aggregates().isEmpty() ? "" : " for " + list(group.aggregates(), this::aggregate));
        }
        if (operation instanceof Operation.Sort sort) {
            return (sort.wanted() == Long.MAX_VALUE ? "Sort by " : "Top " + sort.wanted() + " by ")
                    + list(
                            sort.keys(),
                            key -> key.descending()
                                    ? "DESC(" + key.variable() + ")"
                                    : key.variable().toString());
        }
        if (operation instanceof Operation.Slice slice) {
            return ((slice.offset() == 0 ? "" : "Offset " + slice.offset())
                            + (slice.limit() == Long.MAX_VALUE ? "" : " Limit " + slice.limit()))
                    .strip();
        }
        return other(operation);
    }

    private String other(Operation operation) {
        if (operation instanceof Operation.RangeSeek seek) {
            return "Seek by value " + range(seek);
        }
        if (operation instanceof Operation.TopSeek top) {
            return "Seek the " + (top.descending() ? "highest " : "lowest ") + range(top.range()) + " until there are "
                    + top.wanted() + " rows of";
        }
        if (operation instanceof Operation.EqualityKey key) {
            return "Key on " + of(key.expression());
        }
        if (operation instanceof Operation.Values values) {
            return "Values " + list(values.values().variables(), Variable::toString);
        }
        if (operation instanceof Operation.Exists exists) {
            return "Bind " + exists.answer() + " to whether there exists";
        }
        if (operation instanceof Operation.Lateral) {
            return "For each row, laterally";
        }
        if (operation instanceof Operation.EachGraph each) {
            return "In each graph " + each.name();
        }
        if (operation instanceof Operation.NamedGraphs graphs) {
            return "Named graphs " + of(graphs.name());
        }
        if (operation instanceof Operation.TextSearch search) {
            return "Text search " + of(search.search().subject()) + " for "
                    + of(search.search().text());
        }
        if (operation instanceof Operation.SpatialSearch search) {
            return "Spatial index " + search.sought() + " for "
                    + of(search.condition().condition());
        }
        if (operation instanceof Operation.Service service) {
            return "Service " + of(service.service().endpoint());
        }
        // The names of Union, Optional, Distinct, Construct and Describe say all that there is to say.
        return operation instanceof Operation.TupleCall call
                ? "Call <" + call.call().iri() + ">"
                : operation.getClass().getSimpleName();
    }

    private static String kind(Operation.Mode mode, String method) {
        return method
                + switch (mode) {
                    case INNER -> "";
                    case LEFT -> " (optional)";
                    case SEMI -> " (exists)";
                    case ANTI -> " (not exists)";
                };
    }

    private String range(Operation.RangeSeek seek) {
        return triple(seek.pattern())
                + (seek.conditions().isEmpty() ? "" : " for " + list(seek.conditions(), this::of));
    }

    private String triple(Pattern.Triple triple) {
        String parts = of(triple.subject()) + " " + of(triple.predicate()) + " " + of(triple.object());
        return triple.inTerm()
                ? "<<( " + parts + " )>> as " + of(requireNonNull(triple.graph()))
                : inGraph(triple.graph(), parts);
    }

    private String inGraph(@Nullable Term graph, String pattern) {
        return graph == null ? pattern : "GRAPH " + of(graph) + " { " + pattern + " }";
    }

    private String path(PropertyPath path) {
        return path instanceof PropertyPath.Link link
                ? notation.brief(link.predicate())
                : path instanceof PropertyPath.Inverse inverse
                        ? "^" + path(inverse.path())
                        : path instanceof PropertyPath.Repeat repeat
                                ? path(repeat.path()) + (!repeat.many() ? "?" : repeat.zero() ? "*" : "+")
                                : path instanceof PropertyPath.Negated negated
                                        ? "!(" + String.join("|", Lists.map(negated.predicates(), notation::brief))
                                                + ")"
                                        : path instanceof PropertyPath.Chain chain
                                                ? "(" + String.join("/", Lists.map(chain.steps(), this::path)) + ")"
                                                : "("
                                                        + String.join(
                                                                "|",
                                                                Lists.map(
                                                                        ((PropertyPath.Alternatives) path).choices(),
                                                                        this::path))
                                                        + ")";
    }

    private String aggregate(Aggregate aggregate) {
        String name = aggregate.kind() == Aggregate.Kind.CUSTOM
                ? iri(aggregate.iri())
                : aggregate.kind() == Aggregate.Kind.COUNT_ROWS
                        ? "COUNT"
                        : aggregate.kind().name();
        return name + (aggregate.distinct() ? "(DISTINCT " : "(")
                + (aggregate.kind() == Aggregate.Kind.COUNT_ROWS ? "*" : list(aggregate.arguments(), this::of))
                + ") AS " + aggregate.variable();
    }

    private String of(Expression expression) {
        List<Expression> operands = expression.arguments();
        if (expression instanceof Expression.FunctionCall call) {
            return iri(call.iri()) + "(" + list(operands, this::of) + ")";
        }
        if (!(expression instanceof Expression.Call call)) {
            return expression instanceof Constant constant ? notation.brief(constant.value()) : expression.toString();
        }
        String symbol = call.operator().symbol;
        if (call.is(Builtin.IN)) {
            return "(" + of(operands.get(0)) + " IN (" + list(operands.subList(1, operands.size()), this::of) + "))";
        }
        return symbol == null
                ? call.operator() + "(" + list(operands, this::of) + ")"
                : operands.size() == 1
                        ? symbol + of(operands.get(0))
                        : "(" + String.join(" " + symbol + " ", Lists.map(operands, this::of)) + ")";
    }

    private String iri(String iri) {
        return iri.contains(":")
                ? notation.brief(SimpleValueFactory.getInstance().createIRI(iri))
                : iri;
    }

    private static <T> String list(List<T> items, Function<T, String> wording) {
        return String.join(", ", Lists.map(items.subList(0, Math.min(items.size(), MAX_LISTED)), wording))
                + (items.size() > MAX_LISTED ? " and " + (items.size() - MAX_LISTED) + " more" : "");
    }
}
