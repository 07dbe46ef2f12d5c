package dev.thence.sparql.optimize;

import dev.thence.geometry.Relation;
import dev.thence.geometry.literal.Serialization;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.GeoSparql;
import dev.thence.sparql.algebra.Lists;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Rewriter;
import dev.thence.sparql.algebra.Step;
import dev.thence.sparql.algebra.Term;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.algebra.Variables;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.jspecify.annotations.Nullable;

/**
 * GeoSPARQL's query rewriting. A pattern such as {@code ?a geo:sfWithin ?b} comes to match, besides the stored triples, the pairs whose
 * geometries are so related. Each of the two may be a geometry or a feature, and each pair comes once.
 */
final class SpatialRelations extends Rewriter {
    /** The second is the name that early editions of the standard had. */
    private static final List<String> DEFAULT_GEOMETRY =
            List.of(Serialization.GEO + "hasDefaultGeometry", Serialization.GEO + "defaultGeometry");

    private final Variables variables;

    SpatialRelations(Variables variables) {
        this.variables = variables;
    }

    @Override
    public Pattern pattern(Pattern pattern) {
        if (!(pattern instanceof Pattern.Triple triple
                && !triple.inTerm()
                && triple.predicate() instanceof Constant predicate)) {
            return parts(pattern);
        }
        String iri = predicate.value().stringValue();
        Relation relation =
                iri.startsWith(Serialization.GEO) ? Relation.named(iri.substring(Serialization.GEO.length())) : null;
        if (relation == null) {
            return pattern;
        }
        Variable first = variables.fresh();
        Variable second = variables.fresh();
        Pattern computed = new Pattern.Sequence(List.of(
                new Step.Join(literals(triple.subject(), first, triple.graph())),
                new Step.Join(literals(triple.object(), second, triple.graph())),
                new Step.Filter(new Expression.FunctionCall(
                        GeoSparql.FUNCTIONS + relation.localName(), List.of(first, second)))));
        List<Variable> kept = IntStream.of(triple.scope().certain().numbers())
                .mapToObj(variables::get)
                .toList();
        return new Pattern.Distinct(new Pattern.Project(new Pattern.Union(List.of(triple, computed)), kept));
    }

    /** Binds a variable to each literal of a geometry, or of a feature's default geometry. */
    private Pattern literals(Term node, Variable literal, @Nullable Term graph) {
        List<String> serializations =
                Stream.of(Serialization.values()).map(Serialization::property).toList();
        Variable geometry = variables.fresh();
        return new Pattern.Union(List.of(
                anyOf(node, serializations, literal, graph),
                anyOf(node, DEFAULT_GEOMETRY, geometry, graph)
                        .then(List.of(new Step.Join(anyOf(geometry, serializations, literal, graph))))));
    }

    private static Pattern anyOf(Term subject, List<String> properties, Term object, @Nullable Term graph) {
        return new Pattern.Union(Lists.map(
                properties,
                property -> new Pattern.Triple(
                        subject, new Constant(SimpleValueFactory.getInstance().createIRI(property)), object, graph)));
    }
}
