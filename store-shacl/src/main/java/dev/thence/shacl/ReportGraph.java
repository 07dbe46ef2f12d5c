package dev.thence.shacl;

import com.google.common.collect.Iterators;
import dev.thence.sparql.algebra.PropertyPath;
import dev.thence.store.layer.Snapshot;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import org.eclipse.rdf4j.common.annotation.InternalUseOnly;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Statements;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.SHACL;
import org.jspecify.annotations.Nullable;

/** Gives results as the triples of SHACL's validation report, as they come. */
@InternalUseOnly
public final class ReportGraph {
    private final @Nullable IRI graph;
    private final String scope = "r" + UUID.randomUUID().toString().substring(0, 8) + "n";
    private final Resource report = Values.bnode(scope);
    private long nodes;

    private ReportGraph(@Nullable IRI graph) {
        this.graph = graph;
    }

    /** The statements are in the given graph. */
    public static Iterator<Statement> of(Iterator<ValidationResult> results, @Nullable IRI graph) {
        ReportGraph writer = new ReportGraph(graph);
        List<Statement> head = List.of(
                writer.triple(writer.report, RDF.TYPE, SHACL.VALIDATION_REPORT),
                writer.triple(writer.report, SHACL.CONFORMS, Values.literal(!results.hasNext())));
        return Iterators.concat(
                head.iterator(),
                Iterators.concat(Iterators.transform(
                        results, result -> writer.triples(result).iterator())));
    }

    /** The prefixes with which to write results: the store's, and then those of the shapes. */
    public static Map<String, String> prefixes(Shapes shapes, Snapshot snapshot) {
        Map<String, String> prefixes = new TreeMap<>(shapes.source().graph.prefixes());
        prefixes.putAll(snapshot.summary().namespaces());
        prefixes.putIfAbsent(SHACL.PREFIX, SHACL.NAMESPACE);
        return prefixes;
    }

    private Statement triple(Resource subject, IRI predicate, Value object) {
        return Statements.statement(subject, predicate, object, graph);
    }

    private Resource newNode() {
        return Values.bnode(scope + ++nodes);
    }

    private List<Statement> triples(ValidationResult result) {
        Resource node = newNode();
        List<Statement> out = new ArrayList<>();
        List<Statement> ofPath = new ArrayList<>(0);
        out.add(triple(report, SHACL.RESULT, node));
        out.add(triple(node, RDF.TYPE, SHACL.VALIDATION_RESULT));
        out.add(triple(node, SHACL.FOCUS_NODE, result.focusNode()));
        result.propertyPath().ifPresent(path -> out.add(triple(node, SHACL.RESULT_PATH, path(path, ofPath))));
        result.value().ifPresent(value -> out.add(triple(node, SHACL.VALUE, value)));
        out.add(triple(node, SHACL.RESULT_SEVERITY, result.severity()));
        out.add(triple(node, SHACL.SOURCE_SHAPE, result.sourceShape()));
        result.sourceConstraint().ifPresent(source -> out.add(triple(node, SHACL.SOURCE_CONSTRAINT, source)));
        out.add(triple(node, SHACL.SOURCE_CONSTRAINT_COMPONENT, result.component()));
        result.messages().forEach(message -> out.add(triple(node, SHACL.RESULT_MESSAGE, message)));
        out.addAll(ofPath);
        return out;
    }

    private Resource path(PropertyPath path, List<Statement> out) {
        if (path instanceof PropertyPath.Link link) {
            return link.predicate();
        }
        if (path instanceof PropertyPath.Chain) {
            return list(path.parts(), out);
        }
        IRI operator = path instanceof PropertyPath.Repeat repeat
                ? (!repeat.many()
                        ? SHACL.ZERO_OR_ONE_PATH
                        : repeat.zero() ? SHACL.ZERO_OR_MORE_PATH : SHACL.ONE_OR_MORE_PATH)
                : path instanceof PropertyPath.Inverse ? SHACL.INVERSE_PATH : SHACL.ALTERNATIVE_PATH;
        Resource operand = path instanceof PropertyPath.Alternatives
                ? list(path.parts(), out)
                : path(path.parts().get(0), out);
        Resource node = newNode();
        out.add(triple(node, operator, operand));
        return node;
    }

    private Resource list(List<PropertyPath> members, List<Statement> out) {
        Resource rest = RDF.NIL;
        for (int i = members.size() - 1; i >= 0; i--) {
            Resource first = path(members.get(i), out);
            Resource cell = newNode();
            out.add(triple(cell, RDF.FIRST, first));
            out.add(triple(cell, RDF.REST, rest));
            rest = cell;
        }
        return rest;
    }
}
