package dev.thence.shacl.parse;

import com.google.common.collect.ImmutableSet;
import dev.thence.io.write.TermFormatter;
import dev.thence.shacl.model.Shape;
import dev.thence.shacl.model.ShapeSet;
import dev.thence.shacl.model.ShapesGraph;
import dev.thence.shacl.model.Target;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.eclipse.rdf4j.model.vocabulary.SHACL;
import org.jspecify.annotations.Nullable;

/** Reads the shapes of a graph. What is ill-formed gets an {@link InputException} that names the shape and the cause. */
public final class ShapeParser {
    private static final List<IRI> TARGETS = List.of(
            SHACL.TARGET_CLASS,
            SHACL.TARGET_NODE,
            SHACL.TARGET_SUBJECTS_OF,
            SHACL.TARGET_OBJECTS_OF,
            SHACL.TARGET_PROP);

    private final ShapesGraph graph;
    private final TermFormatter notation;
    private final Consumer<String> warnings;
    private final Map<Resource, Shape> shapes = new LinkedHashMap<>();
    private final Queue<Shape> undefined = new ArrayDeque<>();
    private final Set<Resource> declared = new LinkedHashSet<>();
    private final Set<Resource> classes = new HashSet<>();
    private final SparqlParameters sparql;

    /** A shape that is an instance of one of the kinds of class targets its own instances. */
    public ShapeParser(ShapesGraph graph, List<IRI> kindsOfClass, Consumer<String> warnings) {
        this.graph = graph;
        this.warnings = warnings;
        Map<String, String> prefixes = new HashMap<>(graph.prefixes());
        prefixes.putIfAbsent(SHACL.PREFIX, SHACL.NAMESPACE);
        this.notation = new TermFormatter(prefixes, true);
        declared.addAll(graph.instances(SHACL.NODE_SHAPE));
        declared.addAll(graph.instances(SHACL.PROPERTY_SHAPE));
        kindsOfClass.forEach(kind -> classes.addAll(graph.instances(kind)));
        this.sparql = new SparqlParameters(this, graph);
    }

    /** All the shapes, with warnings of what will have no effect. */
    public static ShapeSet parse(ShapesGraph graph, Consumer<String> warnings) {
        return new ShapeParser(graph, List.of(RDFS.CLASS), warnings).all();
    }

    private ShapeSet all() {
        UnknownTerms.report(graph, notation, warnings);
        Set<Resource> roots = new LinkedHashSet<>(declared);
        TARGETS.forEach(target -> graph.with(target).forEach(triple -> roots.add(triple.getSubject())));
        // Those with IRIs come first, so that each blank node is found within its owner.
        roots.stream().filter(Value::isIRI).forEach(this::read);
        roots.forEach(this::read);

        long untargeted = graph.instances(OWL.CLASS).stream()
                .filter(node -> declared.contains(node)
                        && read(node).targets.isEmpty()
                        && !read(node).isEmpty())
                .count();
        if (untargeted > 0) {
            warnings.accept(
                    "shapes that are an owl:Class but no rdfs:Class do not target their instances, and there are "
                            + untargeted + ". If they should, add owl:Class rdfs:subClassOf rdfs:Class to the shapes");
        }
        List<String> missing = graph.with(OWL.IMPORTS).stream()
                .map(Statement::getObject)
                .filter(imported -> graph.about(imported).isEmpty()
                        && !imported.stringValue().startsWith(SHACL.NAMESPACE))
                .distinct()
                .map(TermFormatter::full)
                .toList();
        if (!missing.isEmpty()) {
            warnings.accept("owl:imports is not followed, so give these too if they have shapes: "
                    + String.join(", ", missing));
        }
        ShapeSet set = new ShapeSet(List.copyOf(shapes.values()));
        if (set.targeted.isEmpty()) {
            warnings.accept("no shape has both a target and a constraint, so all data conforms");
        }
        return set;
    }

    /** One shape, with all that it refers to. */
    public Shape read(Resource node) {
        Shape shape = shape(node, null);
        while (!undefined.isEmpty()) {
            define(undefined.remove());
        }
        return shape;
    }

    /** A node's shape, which may still lack its constraints. */
    Shape shape(Resource node, @Nullable Shape within) {
        Shape shape = shapes.get(node);
        if (shape == null) {
            IRI owner = within == null || node.isIRI() ? null : within.node instanceof IRI named ? named : within.owner;
            Description said = describe(node, owner);
            Value severity = said.optional(SHACL.SEVERITY_PROP);
            shape = new Shape(
                    shapes.size(),
                    node,
                    said.has(SHACL.PATH) ? PathParser.of(said) : null,
                    severity == null ? SHACL.VIOLATION : said.iri(SHACL.SEVERITY_PROP, severity),
                    said.messages());
            shape.owner = owner;
            shapes.put(node, shape);
            undefined.add(shape);
        }
        return shape;
    }

    private void define(Shape shape) {
        Description said = describe(shape);
        if (said.isTrue(SHACL.DEACTIVATED)) {
            return;
        }
        addTargets(shape, said);
        CoreParameters core = new CoreParameters(this, shape, said);
        for (Statement triple : graph.about(shape.node)) {
            IRI parameter = triple.getPredicate();
            if (parameter.equals(SHACL.PROPERTY)) {
                addProperty(shape, said, core.inner(parameter, triple.getObject()));
            } else if (parameter.getNamespace().equals(SHACL.NAMESPACE)) {
                Optional.ofNullable(core.constraint(parameter, triple.getObject()))
                        .ifPresent(shape.constraints::add);
            }
        }
        if (said.has(SHACL.QUALIFIED_VALUE_SHAPE)
                && !said.has(SHACL.QUALIFIED_MIN_COUNT)
                && !said.has(SHACL.QUALIFIED_MAX_COUNT)) {
            warn(said, "has sh:qualifiedValueShape but no qualified count, so that checks nothing");
        }
        sparql.addConstraints(shape, said);
    }

    private void addProperty(Shape shape, Description said, Shape property) {
        if (property.path != null) {
            shape.properties.add(property);
        } else if (graph.about(property.node).stream()
                        .anyMatch(triple -> triple.getPredicate().getNamespace().equals(SHACL.NAMESPACE))
                && !describe(property).isTrue(SHACL.DEACTIVATED)) {
            throw describe(property).fault("it is a value of sh:property, but has no sh:path");
        } else {
            warn(
                    said,
                    "has the property " + notation.brief(property.node) + ", which is not defined and checks nothing");
        }
    }

    private void addTargets(Shape shape, Description said) {
        if (said.has(SHACL.TARGET_NODE)) {
            shape.targets.add(new Target.Nodes(ImmutableSet.copyOf(said.all(SHACL.TARGET_NODE))));
        }
        Set<Value> types = new LinkedHashSet<>();
        said.all(SHACL.TARGET_CLASS).forEach(type -> types.add(said.iri(SHACL.TARGET_CLASS, type)));
        if (declared.contains(shape.node) && classes.contains(shape.node)) {
            types.add(shape.node);
        }
        types.forEach(type -> shape.targets.add(new Target.Instances(type)));
        for (IRI kind : List.of(SHACL.TARGET_SUBJECTS_OF, SHACL.TARGET_OBJECTS_OF)) {
            said.all(kind)
                    .forEach(predicate -> shape.targets.add(
                            new Target.Ends(said.iri(kind, predicate), kind.equals(SHACL.TARGET_SUBJECTS_OF))));
        }
        sparql.addTargets(shape, said);
    }

    public Description describe(Shape shape) {
        return describe(shape.node, shape.owner);
    }

    private Description describe(Resource node, @Nullable IRI owner) {
        return node instanceof IRI iri
                ? describe("the shape ", iri)
                : new Description(graph, notation, node, () -> {
                    String clue = Stream.concat(Stream.of(SHACL.PATH), TARGETS.stream())
                            .flatMap(property -> graph.objects(node, property).stream()
                                    .filter(Value::isIRI)
                                    .map(value -> " with " + notation.brief(property) + " " + notation.brief(value)))
                            .findFirst()
                            .orElse("");
                    return "a shape" + clue + (owner == null ? "" : " in " + notation.brief(owner));
                });
    }

    Description describe(String kind, IRI node) {
        return new Description(graph, notation, node, () -> kind + notation.brief(node));
    }

    void warn(Description said, String flaw) {
        warnings.accept(said.name().get() + " " + flaw);
    }
}
