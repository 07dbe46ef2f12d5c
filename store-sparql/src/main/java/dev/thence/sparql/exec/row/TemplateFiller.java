package dev.thence.sparql.exec.row;

import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.QuadTemplate;
import dev.thence.sparql.algebra.Term;
import dev.thence.sparql.algebra.TripleTemplate;
import dev.thence.sparql.algebra.Variable;
import dev.thence.term.Rdf12;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.query.BindingSet;
import org.jspecify.annotations.Nullable;

/** Fills in the template of a {@code CONSTRUCT} or of an update. */
public final class TemplateFiller {
    private TemplateFiller() {}

    /**
     * Gives the statements for one solution. A quad with an unbound variable, or with a term in the wrong place, is
     * left out.
     */
    public static void fill(List<QuadTemplate> template, BindingSet solution, Consumer<Statement> out) {
        Map<Value, Value> blankNodes = new HashMap<>(0);
        for (QuadTemplate quad : template) {
            Value object = value(quad.object(), solution, blankNodes);
            Value graph = quad.graph() == null ? null : value(quad.graph(), solution, blankNodes);
            if (value(quad.subject(), solution, blankNodes) instanceof Resource subject
                    && !subject.isTriple()
                    && value(quad.predicate(), solution, blankNodes) instanceof IRI predicate
                    && object != null
                    && (quad.graph() == null || Rdf12.isNode(graph))) {
                out.accept(
                        SimpleValueFactory.getInstance().createStatement(subject, predicate, object, (Resource) graph));
            }
        }
    }

    private static @Nullable Value value(Term term, BindingSet solution, Map<Value, Value> blankNodes) {
        if (term instanceof Variable variable) {
            return solution.getValue(variable.name());
        }
        if (term instanceof TripleTemplate triple) {
            return Rdf12.triple(
                    value(triple.subject(), solution, blankNodes),
                    value(triple.predicate(), solution, blankNodes),
                    value(triple.object(), solution, blankNodes));
        }
        Value constant = ((Constant) term).value();
        return constant.isBNode()
                ? blankNodes.computeIfAbsent(
                        constant, label -> SimpleValueFactory.getInstance().createBNode())
                : constant;
    }
}
