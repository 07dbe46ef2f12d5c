package dev.thence.shacl.parse;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Suppliers;
import com.google.common.collect.Iterators;
import dev.thence.InputException;
import dev.thence.Regime;
import dev.thence.io.parse.Input;
import dev.thence.io.parse.ReadOptions;
import dev.thence.io.parse.StrictDecoder;
import dev.thence.io.parse.Syntax;
import dev.thence.io.read.Loader;
import dev.thence.io.write.NestedTurtle;
import dev.thence.io.write.TermFormatter;
import dev.thence.shacl.model.Constraint;
import dev.thence.shacl.model.ShapeSet;
import dev.thence.shacl.model.ShapesGraph;
import dev.thence.sparql.data.StatementIteration;
import dev.thence.store.layer.QuadPattern;
import dev.thence.store.layer.Snapshot;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.SHACL;
import org.jspecify.annotations.Nullable;

/** A shapes graph with the shapes in it, the warnings about them, and the Turtle in which a store keeps them. */
public final class ShapesSource {
    private static final String BASE = "urn:thence:shapes/";

    /** A longer document is not held in the heap for the sake of its comments. */
    private static final int MAX_KEPT_BYTES = 1 << 24;

    public final ShapesGraph graph;
    public final ShapeSet shapes;
    public final List<String> warnings;
    private final Supplier<String> turtle;
    private final TermFormatter notation;
    private final Map<Constraint, String> requirements = Collections.synchronizedMap(new IdentityHashMap<>());

    private ShapesSource(ShapesGraph graph, Supplier<String> turtle) {
        Set<String> found = new LinkedHashSet<>();
        this.graph = graph;
        this.notation = new TermFormatter(graph.prefixes());
        this.shapes = ShapeParser.parse(graph, found::add);
        this.warnings = List.copyOf(found);
        this.turtle = Suppliers.memoize(turtle::get);
    }

    public static ShapesSource of(ShapesGraph graph) {
        return new ShapesSource(graph, () -> NestedTurtle.of(graph.triples(), graph.prefixes()));
    }

    /** The same text always gives the same blank nodes, so that a store can note results under them. */
    public static ShapesSource parse(String turtle) {
        return new ShapesSource(graphOf(turtle), () -> turtle);
    }

    /** One Turtle document is kept as it is, with its comments. Anything else is written anew. */
    public static ShapesSource read(List<Input> inputs, ReadOptions options) {
        if (inputs.size() != 1) {
            return of(graphOf(inputs, options));
        }
        Input only = inputs.get(0);
        try (InputStream in = only.opener().open()) {
            byte[] start = in.readNBytes(MAX_KEPT_BYTES);
            Input again = new Input(
                    only.name(), only.base(), () -> new SequenceInputStream(new ByteArrayInputStream(start), in));
            ShapesGraph graph = graphOf(List.of(again), options);
            return new ShapesSource(graph, () -> {
                String text = new String(start, UTF_8);
                return start.length < MAX_KEPT_BYTES && says(text, graph)
                        ? text
                        : NestedTurtle.of(graph.triples(), graph.prefixes());
            });
        } catch (IOException e) {
            throw StrictDecoder.unreadable(only.name(), e);
        }
    }

    /** A text fails this if it is not Turtle in UTF-8, or if it depends on its location. */
    private static boolean says(String text, ShapesGraph graph) {
        try {
            return !text.startsWith("\uFEFF") && Iterators.elementsEqual(namedTerms(graphOf(text)), namedTerms(graph));
        } catch (InputException notTurtle) {
            return false;
        }
    }

    private static Iterator<Value> namedTerms(ShapesGraph graph) {
        return Stream.concat(
                        graph.triples().stream()
                                .flatMap(triple ->
                                        Stream.of(triple.getSubject(), triple.getPredicate(), triple.getObject())),
                        graph.prefixes().values().stream().map(Values::literal))
                .filter(term -> !term.isBNode())
                .iterator();
    }

    public static ShapesGraph graphOf(String turtle) {
        Input input = new Input("the shapes", BASE, () -> new ByteArrayInputStream(turtle.getBytes(UTF_8)));
        return graphOf(List.of(input), new ReadOptions().syntax(Syntax.TURTLE).repeatableBlankNodes());
    }

    public static ShapesGraph graphOf(List<Input> inputs, ReadOptions options) {
        ShapesGraph graph = new ShapesGraph();
        graph.prefixes().putAll(Loader.read(inputs, options, graph::add).namespaces());
        return graph;
    }

    /** The asserted triples of one of a store's graphs, or of all if it is null. */
    public static ShapesGraph graphOf(Snapshot snapshot, @Nullable IRI name) {
        ShapesGraph graph = new ShapesGraph();
        graph.prefixes().putAll(snapshot.summary().namespaces());
        QuadPattern all = new QuadPattern(null, null, null, name == null ? null : List.of(name), Regime.SIMPLE);
        try (StatementIteration triples = new StatementIteration(snapshot, all.scan(snapshot), () -> {})) {
            triples.forEachRemaining(graph::add);
        }
        return graph;
    }

    public String turtle() {
        return turtle.get();
    }

    /** What a constraint asks, as a sentence. */
    public String requirement(Constraint constraint) {
        return requirements.computeIfAbsent(constraint, key -> "Must " + key.requirement(notation::brief));
    }

    /** The widest regime that {@code sh:entailment} asks for. */
    public Regime entailment() {
        return graph.with(Values.iri(SHACL.NAMESPACE, "entailment")).stream()
                .map(triple -> triple.getObject().stringValue())
                .map(iri -> iri.equals(SHACL.NAMESPACE + "Rules") ? Regime.RULES : regime(iri))
                .max(Comparator.naturalOrder())
                .orElse(Regime.SIMPLE);
    }

    private static Regime regime(String iri) {
        return Stream.of(Regime.values())
                .filter(regime -> regime.iri().equals(iri))
                .findFirst()
                .orElseThrow(() ->
                        new InputException("sh:entailment asks for <" + iri + ">, which is not a regime of Thence"));
    }
}
