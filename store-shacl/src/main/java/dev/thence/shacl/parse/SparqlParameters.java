package dev.thence.shacl.parse;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import dev.thence.InputException;
import dev.thence.shacl.model.Shape;
import dev.thence.shacl.model.ShapesGraph;
import dev.thence.shacl.sparql.QueryConstraint;
import dev.thence.shacl.sparql.QueryTarget;
import dev.thence.sparql.algebra.Query;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.SHACL;

/** Makes the constraints and targets that queries define: those of {@code sh:sparql}, custom components, and {@code sh:target}. */
final class SparqlParameters {
    private final ShapeParser parser;
    private final ShapesGraph graph;

    /** The custom components, each under its first mandatory parameter. */
    private final ListMultimap<IRI, Description> components = ArrayListMultimap.create();

    SparqlParameters(ShapeParser parser, ShapesGraph graph) {
        this.parser = parser;
        this.graph = graph;
        for (Resource node : graph.instances(SHACL.CONSTRAINT_COMPONENT)) {
            if (node instanceof IRI iri && !iri.getNamespace().equals(SHACL.NAMESPACE)) {
                Description component = parser.describe("the component ", iri);
                parameters(component).stream()
                        .filter(parameter -> !parameter.isTrue(SHACL.OPTIONAL))
                        .findFirst()
                        .ifPresent(parameter -> components.put(property(parameter), component));
            }
        }
    }

    private static List<Description> parameters(Description declaring) {
        return declaring.all(SHACL.PARAMETER_PROP).stream().map(declaring::part).toList();
    }

    private static IRI property(Description parameter) {
        return parameter.iri(SHACL.PATH, parameter.one(SHACL.PATH));
    }

    /** Each way to give the parameters one of a node's values. There is none if a mandatory one has no value. */
    private static List<Map<String, Value>> arguments(Description declaring, Description user) {
        List<List<Map.Entry<String, Value>>> choices = new ArrayList<>();
        for (Description parameter : parameters(declaring)) {
            String name = property(parameter).getLocalName();
            if (Set.of("this", "value", "shapesGraph", "currentShape", "PATH").contains(name)) {
                throw declaring.fault("a parameter may not have the name " + name);
            }
            List<Value> values = user.all(property(parameter));
            if (!values.isEmpty() || !parameter.isTrue(SHACL.OPTIONAL)) {
                choices.add(values.stream().map(value -> Map.entry(name, value)).toList());
            }
        }
        if (choices.size() > 1
                && choices.stream().noneMatch(List::isEmpty)
                && choices.stream().anyMatch(values -> values.size() > 1)) {
            throw user.fault(declaring.name().get() + " has several parameters, so each takes only one value");
        }
        return com.google.common.collect.Lists.cartesianProduct(choices).stream()
                .map(entries -> entries.stream()
                        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue, (first, second) -> first)))
                .toList();
    }

    void addConstraints(Shape shape, Description said) {
        for (Value value : said.all(SHACL.SPARQL)) {
            Resource node = said.resource(SHACL.SPARQL, value, "a node with sh:select");
            Description sparql = said.part(node);
            if (!sparql.isTrue(SHACL.DEACTIVATED)) {
                add(
                        shape,
                        said,
                        new QueryConstraint.Definition(
                                SHACL.SPARQL_CONSTRAINT_COMPONENT,
                                node,
                                Queries.parse(sparql, SHACL.SELECT),
                                Map.of(),
                                sparql.messages()));
            }
        }
        if (!components.isEmpty()) {
            graph.about(shape.node).stream()
                    .map(Statement::getPredicate)
                    .distinct()
                    .flatMap(predicate -> components.get(predicate).stream())
                    .forEach(component -> addCustom(shape, said, component));
        }
    }

    private void addCustom(Shape shape, Description said, Description component) {
        Description validator = Stream.of(
                        shape.path == null ? SHACL.NODE_VALIDATOR : SHACL.PROPERTY_VALIDATOR, SHACL.VALIDATOR_PROP)
                .flatMap(property -> component.all(property).stream())
                .map(component::part)
                .filter(candidate -> candidate.has(SHACL.SELECT) || candidate.has(SHACL.ASK))
                .findFirst()
                .orElse(null);
        for (Map<String, Value> arguments : arguments(component, said)) {
            if (validator == null) {
                parser.warn(
                        said,
                        "uses " + component.name().get()
                                + ", which has no SPARQL validator for such a shape and is ignored");
                return;
            }
            List<Literal> messages = Stream.of(shape.messages, validator.messages(), component.messages())
                    .filter(some -> !some.isEmpty())
                    .findFirst()
                    .orElse(List.of());
            Query query = Queries.parse(validator, validator.has(SHACL.SELECT) ? SHACL.SELECT : SHACL.ASK);
            add(shape, said, new QueryConstraint.Definition((IRI) component.node(), null, query, arguments, messages));
        }
    }

    private void add(Shape shape, Description said, QueryConstraint.Definition definition) {
        shape.constraints.add(naming(said, () -> new QueryConstraint(shape, definition, graph)));
    }

    private static <T> T naming(Description said, Supplier<T> make) {
        try {
            return make.get();
        } catch (InputException e) {
            throw said.fault(String.valueOf(e.getMessage()));
        }
    }

    void addTargets(Shape shape, Description said) {
        for (Value node : said.all(SHACL.TARGET_PROP)) {
            Description target = said.part(node);
            Description type = Stream.concat(Stream.of(node), target.all(RDF.TYPE).stream())
                    .map(said::part)
                    .filter(candidate -> candidate.has(SHACL.SELECT))
                    .findFirst()
                    .orElse(null);
            List<Map<String, Value>> uses = type == null ? List.of() : arguments(type, target);
            if (type == null || uses.isEmpty()) {
                parser.warn(said, "has an sh:target that lacks its query or a parameter, and that selects nothing");
            } else {
                Query query = Queries.parse(type, SHACL.SELECT);
                uses.forEach(
                        arguments -> shape.targets.add(naming(said, () -> new QueryTarget(query, arguments, graph))));
            }
        }
    }
}
