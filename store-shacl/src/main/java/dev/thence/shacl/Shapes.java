package dev.thence.shacl;

import dev.thence.InputException;
import dev.thence.Regime;
import dev.thence.io.parse.Input;
import dev.thence.io.parse.ReadOptions;
import dev.thence.shacl.data.DataScope;
import dev.thence.shacl.model.ShapesGraph;
import dev.thence.shacl.parse.ShapesSource;
import dev.thence.store.ShapeLanguage;
import dev.thence.store.layer.Snapshot;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.common.annotation.InternalUseOnly;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.NamespaceAware;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.RDF4J;
import org.jspecify.annotations.Nullable;

/**
 * SHACL shapes, with which triples they see and whether a store is to enforce them. They are immutable, and any number of
 * threads may use them. Ill-formed shapes get an {@link InputException} that names the shape and the cause.
 */
public final class Shapes {
    /** The graph in which a query finds the report of a store's own shapes. */
    public static final IRI REPORT_GRAPH = Values.iri("urn:thence:report");

    /** A store keeps this line, and then the Turtle. */
    private static final Pattern HEADER =
            Pattern.compile("# regime=(\\S+) graph=(\\S*) enforce=(true|false) rdf4j=(true|false)\n");

    private final ShapesSource source;
    private final Regime regime;
    private final @Nullable IRI graph;
    private final boolean enforced;
    private final boolean fromShapeGraph;

    private Shapes(ShapesSource source, Regime regime, @Nullable IRI graph, boolean enforced, boolean fromShapeGraph) {
        this.source = source;
        this.regime = regime;
        this.graph = graph;
        this.enforced = enforced;
        this.fromShapeGraph = fromShapeGraph;
    }

    @InternalUseOnly
    public static Shapes of(ShapesSource source) {
        return new Shapes(source, source.entailment(), null, false, false);
    }

    /** Reads files and folders in any RDF syntax as one shapes graph. */
    public static Shapes read(List<Path> paths) {
        return of(ShapesSource.read(Input.all(paths, warning -> {}), new ReadOptions().localContexts()));
    }

    public static Shapes parse(String turtle) {
        return of(ShapesSource.parse(turtle));
    }

    public static Shapes of(Iterable<Statement> statements) {
        ShapesGraph triples = new ShapesGraph();
        if (statements instanceof NamespaceAware model) {
            model.getNamespaces()
                    .forEach(namespace -> triples.prefixes().put(namespace.getPrefix(), namespace.getName()));
        }
        statements.forEach(triples::add);
        return of(ShapesSource.of(triples));
    }

    /**
     * Whatever shapes a store has in the graph {@link RDF4J#SHACL_SHAPE_GRAPH}, enforced as RDF4J's {@code ShaclSail} does: a
     * commit must leave no result of any severity.
     */
    public static Shapes inRdf4jShapeGraph() {
        return new Shapes(ShapesSource.of(new ShapesGraph()), Regime.SIMPLE, null, true, true);
    }

    /** The same shapes over a regime's triples. The default is what {@code sh:entailment} says, or else {@link Regime#SIMPLE}. */
    public Shapes under(Regime other) {
        return new Shapes(source, other, graph, enforced, fromShapeGraph);
    }

    /** The same shapes over one graph, where {@link RDF4J#NIL} is the unnamed one. The default, null, is the union of all. */
    public Shapes inGraph(@Nullable IRI name) {
        return new Shapes(
                source,
                regime,
                name == null ? null : ReadOptions.absoluteIri(name.stringValue()),
                enforced,
                fromShapeGraph);
    }

    /** The same shapes, under which a store refuses a commit that adds a result of severity {@code sh:Violation}, or does not. */
    public Shapes enforced(boolean refusing) {
        return new Shapes(source, regime, graph, refusing, fromShapeGraph);
    }

    public Regime regime() {
        return regime;
    }

    public @Nullable IRI graph() {
        return graph;
    }

    public boolean isEnforced() {
        return enforced;
    }

    /** Whether they are those of {@link #inRdf4jShapeGraph}. */
    public boolean isInRdf4jShapeGraph() {
        return fromShapeGraph;
    }

    /** What in the shapes graph has no effect, such as a misspelt term. */
    public List<String> warnings() {
        return source.warnings;
    }

    public String turtle() {
        return source.turtle();
    }

    @InternalUseOnly
    public ShapesSource source() {
        return source;
    }

    /** The shapes as they are in one state of a store, which matters only to those of RDF4J's shape graph. */
    @InternalUseOnly
    public Shapes in(Snapshot snapshot) {
        return fromShapeGraph
                ? new Shapes(
                        ShapesSource.of(ShapesSource.graphOf(snapshot, RDF4J.SHACL_SHAPE_GRAPH)),
                        regime,
                        graph,
                        enforced,
                        true)
                : this;
    }

    @InternalUseOnly
    public DataScope scope() {
        return new DataScope(regime, graph, fromShapeGraph ? List.of(RDF4J.SHACL_SHAPE_GRAPH) : List.of());
    }

    /** The text in which a store keeps them. */
    @InternalUseOnly
    public String stored() {
        return "# regime=" + regime + " graph=" + (graph == null ? "" : graph) + " enforce=" + enforced
                + (fromShapeGraph ? ShapeLanguage.IN_SHAPE_GRAPH : " rdf4j=false\n" + turtle());
    }

    @InternalUseOnly
    public static Shapes fromStored(String text) {
        Matcher header = HEADER.matcher(text);
        if (!header.lookingAt()) {
            throw new InputException("the shapes lack the line that says how they apply");
        }
        return new Shapes(
                ShapesSource.parse(text.substring(header.end())),
                Regime.parse(header.group(1)),
                header.group(2).isEmpty() ? null : ReadOptions.absoluteIri(header.group(2)),
                Boolean.parseBoolean(header.group(3)),
                Boolean.parseBoolean(header.group(4)));
    }
}
