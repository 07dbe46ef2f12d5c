package dev.thence.benchmarks.geometry;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/**
 * What is asked. Thence gets GeoSPARQL's functions. Jena's filters never use its index, so it gets its own property functions, which do. Each
 * window and circle lies in another place, so no cache has the answer.
 */
enum Question {
    WINDOW("A window of 1 by 1 degree"),
    RADIUS("A radius of 50 km"),
    JOIN("The shops of each district");

    private static final String SHOP = "?shop a :Shop ; geo:hasDefaultGeometry/geo:asWKT ?place . ";
    private static final String DISTRICT = "?district a :District ; geo:hasDefaultGeometry/geo:asWKT ?area . ";
    private static final String COUNTS = "SELECT ?district (COUNT(*) AS ?n) { %s } GROUP BY ?district";

    final String title;

    Question(String title) {
        this.title = title;
    }

    /** The query for Thence, and then each way to put it to Jena. */
    List<String> texts(Random random) {
        double x = Math.round(random.nextDouble(1, Country.SIZE - 2) * 1000) / 1000.0 + 0.0000005;
        double y = Math.round(random.nextDouble(1, Country.SIZE - 2) * 1000) / 1000.0 + 0.0000005 + Country.SOUTH;
        String box = "'POLYGON((%s %s, %s %2$s, %3$s %s, %1$s %4$s, %1$s %2$s))'^^geo:wktLiteral"
                .formatted(x, y, x + 1, y + 1);
        String centre = "'POINT(" + x + " " + y + ")'^^geo:wktLiteral";
        Stream<String> texts = switch (this) {
            case WINDOW ->
                Stream.of(
                                SHOP + "FILTER(geof:sfWithin(?place, " + box + "))",
                                "?shop spatial:withinBoxGeom(" + box + ") . ?shop a :Shop",
                                "?shop geo:sfWithin " + box + " . ?shop a :Shop")
                        .map(where -> "SELECT ?shop { " + where + " }");
            case RADIUS ->
                Stream.of(
                                SHOP + "FILTER(geof:distance(?place, " + centre + ", uom:metre) < 50000)",
                                "?shop spatial:nearbyGeom(" + centre + " 50000 uom:metre) . ?shop a :Shop")
                        .map(where -> "SELECT ?shop { " + where + " }");
            case JOIN ->
                Stream.of(
                                DISTRICT + SHOP + "FILTER(geof:sfContains(?area, ?place))",
                                DISTRICT + "?shop spatial:intersectBoxGeom(?area) . " + SHOP
                                        + "FILTER(geof:sfContains(?area, ?place))",
                                "?district a :District . ?district geo:sfContains ?shop . ?shop a :Shop")
                        .map(COUNTS::formatted);
        };
        return texts.map(text -> Country.PREFIXES + text).toList();
    }
}
