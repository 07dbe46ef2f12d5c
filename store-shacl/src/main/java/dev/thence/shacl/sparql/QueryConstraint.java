package dev.thence.shacl.sparql;

import com.google.common.collect.Sets;
import dev.thence.InputException;
import dev.thence.io.write.TermFormatter;
import dev.thence.shacl.data.DataGraph;
import dev.thence.shacl.data.Walk;
import dev.thence.shacl.model.Check;
import dev.thence.shacl.model.Constraint;
import dev.thence.shacl.model.Failure;
import dev.thence.shacl.model.Paths;
import dev.thence.shacl.model.Read;
import dev.thence.shacl.model.Shape;
import dev.thence.shacl.model.ShapesGraph;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Lists;
import dev.thence.sparql.algebra.Patterns;
import dev.thence.sparql.algebra.PropertyPath;
import dev.thence.sparql.algebra.Query;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.query.BindingSet;
import org.jspecify.annotations.Nullable;

/** A constraint that a query checks: the value of {@code sh:sparql}, or the validator of a custom component. */
public final class QueryConstraint implements Constraint {
    private static final java.util.regex.Pattern PLACEHOLDER = java.util.regex.Pattern.compile("\\{[?$](\\w+)\\}");

    private final Shape shape;
    private final IRI component;
    private final @Nullable Resource source;
    private final List<Literal> messages;
    private final boolean asks;
    private final PreBoundQuery query;

    /**
     * What such a constraint is made of.
     *
     * @param source the value of {@code sh:sparql}, or null for a custom component
     * @param parameters the shape's values for the component's parameters, by the names of their variables
     */
    public record Definition(
            IRI component,
            @Nullable Resource source,
            Query query,
            Map<String, Value> parameters,
            List<Literal> messages) {}

    public QueryConstraint(Shape shape, Definition definition, ShapesGraph graph) {
        this.shape = shape;
        this.component = definition.component;
        this.source = definition.source;
        this.messages = definition.messages;
        this.asks = definition.query.form() == Query.Form.ASK;
        Map<String, Value> constants = new HashMap<>(definition.parameters);
        constants.put("currentShape", shape.node);
        constants.put("shapesGraph", ShapesGraph.NAME);
        List<String> names = asks ? List.of(PreBoundQuery.THIS, PreBoundQuery.VALUE) : List.of(PreBoundQuery.THIS);
        PreBoundQuery.check(definition.query, Sets.union(constants.keySet(), Set.copyOf(names)));
        this.query = new PreBoundQuery(definition.query, names, constants, shape.path, graph);
    }

    @Override
    public IRI component() {
        return component;
    }

    @Override
    public String requirement(Function<Value, String> notation) {
        return source == null
                ? "meet " + notation.apply(component)
                : "pass the SPARQL constraint" + (source.isIRI() ? " " + notation.apply(source) : "");
    }

    @Override
    public void reads(PropertyPath toValues, Consumer<Read> out) {
        query.reads(List.of(Paths.SELF, toValues), out);
    }

    @Override
    public boolean isRepeatable() {
        return !Patterns.isVolatile(query.pattern());
    }

    @Override
    public Check bind(Context context) {
        DataGraph data = context.data();
        Check.Bulk select = (nodes, out) -> query.run(
                data,
                nodes.longStream().mapToObj(LongList::of).toList(),
                (row, solution) -> out.accept(selected(solution), row.getLong(0)));
        return asks ? ask(data) : select;
    }

    private Check.Bulk ask(DataGraph data) {
        Walk walk = Walk.of(shape.toValues(), true, data);
        return (nodes, out) -> {
            Set<LongList> failing = new LinkedHashSet<>();
            nodes.forEach(
                    (long node) -> walk.from(node).forEach((long value) -> failing.add(LongList.of(node, value))));
            query.run(data, List.copyOf(failing), (row, solution) -> failing.remove(row));
            for (LongList row : failing) {
                Value value = data.terms.term(row.getLong(1));
                Map<String, Value> bound =
                        Map.of(PreBoundQuery.THIS, data.terms.term(row.getLong(0)), PreBoundQuery.VALUE, value);
                out.accept(new Failure.Detail(null, value, worded(bound::get), source), row.getLong(0));
            }
        };
    }

    private Failure.Detail selected(BindingSet solution) {
        Value focus = solution.getValue(PreBoundQuery.THIS);
        if (Constant.TRUE.value().equals(solution.getValue("failure"))) {
            throw new InputException("a query of the shape " + TermFormatter.full(shape.node)
                    + " reports a failure for " + TermFormatter.full(focus));
        }
        Value value = solution.getValue(PreBoundQuery.VALUE);
        return new Failure.Detail(
                solution.getValue("path") instanceof IRI path ? path : null,
                value == null && shape.path == null ? focus : value,
                solution.getValue("message") instanceof Literal message ? List.of(message) : worded(solution::getValue),
                source);
    }

    /** The messages, with the values of variables in place of {@code {?name}} and {@code {$name}}. */
    private List<Literal> worded(Function<String, @Nullable Value> solution) {
        return Lists.map(messages, template -> {
            String text = PLACEHOLDER.matcher(template.getLabel()).replaceAll(match -> {
                Value value = query.constants.getOrDefault(match.group(1), solution.apply(match.group(1)));
                return Matcher.quoteReplacement(
                        value == null
                                ? match.group()
                                : value.isBNode() ? TermFormatter.full(value) : value.stringValue());
            });
            return template.getLanguage()
                    .map(tag -> SimpleValueFactory.getInstance().createLiteral(text, tag))
                    .orElseGet(() -> Values.literal(text));
        });
    }
}
