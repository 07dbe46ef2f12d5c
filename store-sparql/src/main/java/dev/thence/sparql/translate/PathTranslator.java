package dev.thence.sparql.translate;

import dev.thence.sparql.algebra.PropertyPath;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.query.algebra.And;
import org.eclipse.rdf4j.query.algebra.ArbitraryLengthPath;
import org.eclipse.rdf4j.query.algebra.Compare;
import org.eclipse.rdf4j.query.algebra.Filter;
import org.eclipse.rdf4j.query.algebra.Join;
import org.eclipse.rdf4j.query.algebra.SameTerm;
import org.eclipse.rdf4j.query.algebra.StatementPattern;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.UnaryTupleOperator;
import org.eclipse.rdf4j.query.algebra.Union;
import org.eclipse.rdf4j.query.algebra.ValueConstant;
import org.eclipse.rdf4j.query.algebra.ValueExpr;
import org.eclipse.rdf4j.query.algebra.ZeroLengthPath;

/**
 * Recovers a property path from RDF4J's algebra, which writes the step of a closure as a pattern between the closure's
 * own ends.
 */
final class PathTranslator {
    static final PropertyPath NO_STEPS = new PropertyPath.Repeat(new PropertyPath.Alternatives(List.of()), true, false);

    private PathTranslator() {}

    static PropertyPath path(ArbitraryLengthPath closure) {
        return new PropertyPath.Repeat(
                path(closure.getPathExpression(), closure.getSubjectVar().getName()),
                closure.getMinLength() == 0,
                true);
    }

    /** The path that a pattern describes, from one of its two ends. */
    private static PropertyPath path(TupleExpr step, String from) {
        if (step instanceof Union union) {
            return new PropertyPath.Alternatives(
                    List.of(path(union.getLeftArg(), from), path(union.getRightArg(), from)));
        }
        if (step instanceof Join join) {
            boolean leftFirst = ends(join.getLeftArg()).contains(from);
            TupleExpr first = leftFirst ? join.getLeftArg() : join.getRightArg();
            List<String> ends = ends(first);
            return new PropertyPath.Chain(List.of(
                    path(first, from),
                    path(
                            leftFirst ? join.getRightArg() : join.getLeftArg(),
                            ends.get(ends.get(0).equals(from) ? 1 : 0))));
        }
        PropertyPath forward;
        if (step instanceof StatementPattern triple) {
            forward = triple.getPredicateVar().getValue() instanceof IRI predicate
                    ? new PropertyPath.Link(predicate)
                    : new PropertyPath.Negated(List.of());
        } else if (step instanceof Filter filter && !(filter.getCondition() instanceof SameTerm)) {
            forward = new PropertyPath.Negated(excluded(filter.getCondition()));
        } else if (step instanceof UnaryTupleOperator wrapper) {
            return path(wrapper.getArg(), from);
        } else {
            forward = step instanceof ArbitraryLengthPath closure ? path(closure) : NO_STEPS;
        }
        return ends(step).get(0).equals(from) ? forward : new PropertyPath.Inverse(forward);
    }

    private static List<IRI> excluded(ValueExpr condition) {
        if (condition instanceof And both) {
            return Stream.concat(excluded(both.getLeftArg()).stream(), excluded(both.getRightArg()).stream())
                    .toList();
        }
        if (condition instanceof Compare compare
                && compare.getRightArg() instanceof ValueConstant constant
                && constant.getValue() instanceof IRI predicate) {
            return List.of(predicate);
        }
        throw Translator.unsupported(condition);
    }

    private static List<String> ends(TupleExpr step) {
        if (step instanceof Join join) {
            List<String> both = new ArrayList<>(ends(join.getLeftArg()));
            both.addAll(ends(join.getRightArg()));
            List<String> outer = both.stream()
                    .filter(name -> Collections.frequency(both, name) == 1)
                    .toList();
            return outer.size() == 2 ? outer : List.of(both.get(0), both.get(0));
        }
        if (step instanceof Union || step instanceof UnaryTupleOperator) {
            return ends(step instanceof Union union ? union.getLeftArg() : ((UnaryTupleOperator) step).getArg());
        }
        if (step instanceof StatementPattern triple) {
            return List.of(
                    triple.getSubjectVar().getName(), triple.getObjectVar().getName());
        }
        if (step instanceof ArbitraryLengthPath closure) {
            return List.of(
                    closure.getSubjectVar().getName(), closure.getObjectVar().getName());
        }
        if (step instanceof ZeroLengthPath path) {
            return List.of(path.getSubjectVar().getName(), path.getObjectVar().getName());
        }
        throw Translator.unsupported(step);
    }
}
