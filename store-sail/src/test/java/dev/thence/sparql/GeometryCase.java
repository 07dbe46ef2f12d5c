package dev.thence.sparql;

import dev.thence.geometry.literal.Serialization;
import dev.thence.sparql.algebra.GeoSparql;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.query.QueryResults;
import org.eclipse.rdf4j.query.explanation.Explanation;

/** The base of the tests of geometry. In their text, {@code ~POINT(1 2)~} stands for a WKT literal, and {@code E27700} for that system. */
abstract class GeometryCase extends SparqlCase {
    static final String GEO_PREFIXES = "PREFIX geo: <" + Serialization.GEO + "> PREFIX geof: <" + GeoSparql.FUNCTIONS
            + "> PREFIX uom: <http://www.opengis.net/def/uom/OGC/1.0/> PREFIX unit: <http://qudt.org/vocab/unit/> ";

    static String expand(String text) {
        return GEO_PREFIXES
                + text.replaceAll("~([^~]*)~", "'''$1'''^^geo:wktLiteral")
                        .replaceAll("\\bE(\\d{4,5})\\b", "<http://www.opengis.net/def/crs/EPSG/0/$1>");
    }

    @Override
    void update(String update) {
        super.update(expand(update));
    }

    @Override
    String answer(String query) {
        return super.answer(expand(query));
    }

    /** The text of an expression's value, or "error". */
    String value(String expression) {
        Value value = QueryResults.singleResult(connection
                        .prepareTupleQuery(PREFIXES + expand("SELECT (" + expression + " AS ?x) {}"))
                        .evaluate())
                .getValue("x");
        return value == null
                ? "error"
                : value.stringValue().replaceAll("<http://www.opengis.net/def/crs/EPSG/0/(\\d+)>", "E$1");
    }

    String plan(String query) {
        return connection
                .prepareTupleQuery(PREFIXES + expand(query))
                .explain(Explanation.Level.Optimized)
                .toString();
    }

    /** A geometry that zigzags between two lines, and so crosses another such in very many places. */
    static String comb(int teeth, boolean upright) {
        return IntStream.range(0, teeth)
                .mapToObj(
                        i -> String.format(Locale.ROOT, upright ? "%1$f %2$d" : "%2$d %1$f", (double) i / teeth, i % 2))
                .collect(Collectors.joining(",", "~LINESTRING(", ")~"));
    }
}
