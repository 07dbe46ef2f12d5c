package dev.thence.differential;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.geometry.Relation;
import dev.thence.geometry.globe.ReferenceSystem;
import dev.thence.geometry.literal.GeometryValue;
import dev.thence.geometry.literal.Serialization;
import dev.thence.geometry.plane.GeometryException;
import dev.thence.io.write.TermFormatter;
import dev.thence.limit.Cancellation;
import dev.thence.sparql.algebra.GeoSparql;
import dev.thence.term.xsd.TypedLiteral;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.model.Value;

/** Draws geometries whose vertices lie on a coarse grid, so that they often touch, and spatial queries about them. */
final class RandomGeometries {
    static final String PREFIXES = "PREFIX geo: <" + Serialization.GEO + "> PREFIX geof: <" + GeoSparql.FUNCTIONS
            + "> PREFIX uom: <http://www.opengis.net/def/uom/OGC/1.0/> ";

    /** A south-western corner and a step: plain places, tiny ones, the date line, a pole, and the whole globe. */
    private static final double[][] GRIDS = {
        {10, 40, 1}, {-70, -33, 1.0 / 64}, {177, 60, 1}, {-180, 84, 60}, {-180, -90, 30}
    };

    private final Random random;
    private final double[] grid;

    /** Whether it keeps to valid geometries in longitude and latitude, for which the standard fixes each answer. */
    private final boolean tame;

    /**
     * Whether to spell out two relations that Jena reads otherwise. It finds no point equal to itself, and lets only the geometry of the
     * lower dimension cross the other. The standard's tables can be read so, but Simple Features, which they cite, cannot.
     */
    boolean forJena;

    /** Jena has no GeoJSON unless it is set up for it. */
    private static final List<Serialization> TAME_SYNTAXES = List.of(Serialization.WKT, Serialization.GML);

    RandomGeometries(Random random, boolean tame) {
        this.random = random;
        this.tame = tame;
        this.grid = GRIDS[random.nextInt(tame ? 2 : GRIDS.length)];
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private String vertex(int x, int y) {
        double longitude = grid[0] + x * grid[2];
        return (longitude > 180 && x % 2 == 0 ? longitude - 360 : longitude) + " "
                + (grid[1] + y * (grid[1] > 80 ? 1 : grid[2]));
    }

    private String vertex() {
        return vertex(random.nextInt(7), random.nextInt(7));
    }

    private String box(int x, int y, int east, int north) {
        return "("
                + String.join(",", vertex(x, y), vertex(east, y), vertex(east, north), vertex(x, north), vertex(x, y))
                + ")";
    }

    private String wkt() {
        int x = random.nextInt(6);
        int y = random.nextInt(6);
        int east = x + 1 + random.nextInt(6 - x);
        int north = y + 1 + random.nextInt(6 - y);
        return switch (random.nextInt(tame ? 9 : 12)) {
            case 0, 1 -> "POINT(" + vertex() + ")";
            case 2 -> "MULTIPOINT((" + vertex() + "),(" + vertex() + "))";
            case 3 -> "LINESTRING(" + vertex(x, y) + "," + vertex(east, random.nextBoolean() ? y : north) + ")";
            case 4 -> "LINESTRING(" + vertex(x, north) + "," + vertex(x, y) + "," + vertex(east, y) + ")";
            case 5, 6 -> "POLYGON(" + box(x, y, east, north) + ")";
            case 7 ->
                "POLYGON((" + String.join(",", vertex(x, y), vertex(east, y), vertex(x, north), vertex(x, y)) + "))";
            case 8 -> "POLYGON(" + box(0, 0, 6, 6) + "," + box(1, 1, 2 + x / 2, 2 + y / 2) + ")";
            case 9 -> "POLYGON((" + String.join(",", vertex(x, y), vertex(), vertex(), vertex(), vertex(x, y)) + "))";
            case 10 -> "GEOMETRYCOLLECTION(POINT(" + vertex() + "),POLYGON(" + box(x, y, east, north) + "))";
            default -> pick("", "POINT EMPTY", "POLYGON EMPTY", "POINT(1", "POINT(500 500)");
        };
    }

    /** In any syntax, and in one of several systems. */
    private Value term() {
        Value literal = TypedLiteral.of(wkt(), Serialization.WKT.datatype());
        try {
            GeometryValue value = GeometryValue.of(literal);
            ReferenceSystem system = ReferenceSystem.named(
                    tame
                            ? pick("CRS84", "CRS84", "EPSG:4326")
                            : pick("CRS84", "CRS84", "EPSG:4326", "EPSG:3857", "EPSG:3413", "EPSG:3035"));
            Serialization syntax =
                    tame ? TAME_SYNTAXES.get(random.nextInt(2)) : Serialization.values()[random.nextInt(3)];
            literal = value.literalOf(
                    value.system().transform(value.geometry(), system, Cancellation.NEVER),
                    system,
                    syntax,
                    Cancellation.NEVER);
        } catch (GeometryException staysAsItIs) {
            assertThat(tame).isFalse();
        }
        return literal;
    }

    String literal() {
        return TermFormatter.full(term());
    }

    Optional<GeometryValue> value() {
        try {
            return Optional.of(GeometryValue.of(term()));
        } catch (GeometryException illFormed) {
            return Optional.empty();
        }
    }

    String triples(int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> ":s" + random.nextInt(3 * count) + " a :C" + random.nextInt(3) + " ; "
                        + pick(":at", ":at", ":exactlyAt") + " " + literal() + " .")
                .collect(Collectors.joining(" "));
    }

    String condition(String a, String b) {
        String arguments = random.nextBoolean() ? a + ", " + b : b + ", " + a;
        if (tame || random.nextInt(3) > 0) {
            String name = Relation.values()[random.nextInt(random.nextBoolean() ? 8 : 24)].localName();
            if (forJena && name.equals("sfCrosses")) {
                return "(geof:sfCrosses(%s, %s) || geof:sfCrosses(%2$s, %1$s))".formatted(a, b);
            }
            return forJena && name.endsWith("Equals")
                    ? "geof:relate(" + arguments + ", 'T*F**FFF*')"
                    : "geof:" + name + "(" + arguments + ")";
        }
        double degrees = grid[2] * random.nextInt(3) * (random.nextBoolean() ? 1 : random.nextDouble());
        return pick(
                "geof:metricDistance(" + arguments + ") <= " + degrees * 111_000,
                degrees * 60 + " > geof:distance(" + arguments + ", uom:kilometre)",
                "geof:distance(" + arguments + ", uom:degree) <= " + degrees,
                "geof:relate(" + arguments + ", '" + pick("T********", "****0****", "F***T****", "FF*FF****") + "')");
    }

    String query() {
        String pair = condition("?v", "?w");
        String window = condition("?w", literal());
        return "SELECT * { "
                + pick(
                        "?s :at ?w FILTER(" + window + ")",
                        "?s a :C1 ; :at|:exactlyAt ?w FILTER(" + window + " && " + condition("?w", literal()) + ")",
                        "GRAPH ?g { ?s ?p ?w FILTER(" + window + ") }",
                        "?s a :C0 ; :at ?v . ?t :at ?w FILTER(" + pair + ")",
                        "?s a :C0 ; :at ?v OPTIONAL { ?t a :C1 ; :at ?w FILTER(" + pair + ") }",
                        "?s a :C2 OPTIONAL { ?s :exactlyAt ?v } ?t :at ?w FILTER(" + pair + ")",
                        "?s :at ?v FILTER NOT EXISTS { ?t a :C2 ; :at ?w FILTER(" + pair + ") }",
                        "VALUES ?v { " + literal() + " UNDEF } ?t :at ?w FILTER(" + pair + ")",
                        "?s :exactlyAt ?u BIND(geof:envelope(?u) AS ?v) { SELECT DISTINCT ?w { ?t :at ?w } } FILTER("
                                + pair + ")",
                        "?s :exactlyAt ?v . ?t :at ?u BIND(geof:convexHull(?u) AS ?w) FILTER(" + pair + ")")
                + " }";
    }
}
