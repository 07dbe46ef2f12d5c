package dev.thence.sparql.algebra;

import dev.thence.geometry.GeoAggregate;
import org.eclipse.rdf4j.query.algebra.evaluation.function.FunctionRegistry;
import org.eclipse.rdf4j.query.parser.sparql.aggregate.CustomAggregateFunctionRegistry;

/** Tells which IRIs name GeoSPARQL's functions. A function that a program has registered with RDF4J keeps its name. */
public final class GeoSparql {
    public static final String FUNCTIONS = "http://www.opengis.net/def/function/geosparql/";

    private GeoSparql() {}

    /** The local name, if an IRI is left to GeoSPARQL, and otherwise "". */
    public static String localName(String iri) {
        return iri.startsWith(FUNCTIONS)
                        && !FunctionRegistry.getInstance().has(iri)
                        && !CustomAggregateFunctionRegistry.getInstance().has(iri)
                ? iri.substring(FUNCTIONS.length())
                : "";
    }

    /** The same for the function that an expression calls. */
    public static String localName(Expression expression) {
        return expression instanceof Expression.FunctionCall call ? localName(call.iri()) : "";
    }

    public static boolean isDistance(Expression expression) {
        String name = localName(expression);
        return (name.equals("distance") && expression.arguments().size() == 3)
                || (name.equals("metricDistance") && expression.arguments().size() == 2);
    }

    public static boolean isAggregate(String iri) {
        String name = localName(iri);
        return !name.isEmpty() && GeoAggregate.isNamed(name);
    }
}
