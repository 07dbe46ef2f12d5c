package dev.thence.sparql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thence.geometry.GeoFunctions;
import dev.thence.geometry.Relation;
import dev.thence.geometry.Unit;
import dev.thence.geometry.Validity;
import dev.thence.geometry.literal.GeometryValue;
import dev.thence.geometry.literal.Serialization;
import dev.thence.limit.Cancellation;
import dev.thence.sparql.algebra.GeoSparql;
import dev.thence.term.xsd.TypedLiteral;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.sf.geographiclib.Geodesic;
import net.sf.geographiclib.GeodesicData;
import net.sf.geographiclib.GeodesicLine;
import org.assertj.core.data.Offset;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.query.QueryInterruptedException;
import org.eclipse.rdf4j.query.algebra.evaluation.function.Function;
import org.eclipse.rdf4j.query.algebra.evaluation.function.FunctionRegistry;
import org.eclipse.rdf4j.query.algebra.evaluation.function.string.LowerCase;
import org.eclipse.rdf4j.repository.sail.SailRepository;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.locationtech.jts.geom.Coordinate;

class GeometryFunctionTest extends GeometryCase {
    private static final String SQUARE = "~POLYGON((0 0,2 0,2 2,0 2,0 0))~";

    private Stream<DynamicTest> texts(String lines) {
        return table(
                lines.replace("SQUARE", SQUARE),
                row -> assertThat(value(row[0])).isEqualTo(row[1]));
    }

    /** Each line has an expression, its value, and by how much that may be missed. */
    private Stream<DynamicTest> numbers(String lines) {
        return table(
                lines,
                row -> assertThat(Double.parseDouble(value(row[0])))
                        .isCloseTo(Double.parseDouble(row[1]), Offset.offset(Double.parseDouble(row[2]))));
    }

    @TestFactory
    Stream<DynamicTest> wktIsReadStrictly() {
        return texts("""
                geof:asWKT(~\t point ( 1.50   2e0 ) ~) => POINT (1.5 2)
                geof:asWKT(~<http://www.opengis.net/def/crs/OGC/1.3/CRS84>POINT(1 2)~) => POINT (1 2)
                geof:asWKT(~<urn:ogc:def:crs:EPSG::4326> POINT(1 2)~) => E4326 POINT (1 2)
                geof:asWKT(~POINT(0.00000000000000000123 0.1234567890123456)~) => POINT (0.00000000000000000123 0.1234567890123456)
                geof:asWKT(~MULTIPOINT(1 2, 3 4)~) => MULTIPOINT ((1 2), (3 4))
                geof:asWKT(~E4326 POINT ZM (1 2 3 4)~) => E4326 POINT ZM(1 2 3 4)
                geof:asWKT(~LINESTRING M (1 2 3, 4 5 6)~) => LINESTRING M(1 2 3, 4 5 6)
                geof:asWKT(~~) => GEOMETRYCOLLECTION EMPTY
                geof:asWKT(~GEOMETRYCOLLECTION(POINT EMPTY, POINT(1 2))~) => GEOMETRYCOLLECTION (POINT EMPTY, POINT (1 2))
                geof:isEmpty(~POINT(1 2) POINT(3 4)~) => error
                geof:isEmpty(~POINT EMPTY (1 2)~) => error
                geof:isEmpty(~POINT(1 2~) => error
                geof:isEmpty(~POINT(1,2)~) => error
                geof:isEmpty(~POINT(1 2, 3 4)~) => error
                geof:isEmpty(~POINT(NaN 2)~) => error
                geof:isEmpty(~POINT(1e400 2)~) => error
                geof:isEmpty(~LINESTRING(1 2)~) => error
                geof:isEmpty(~POLYGON((0 0,1 0,1 1,0 1))~) => error
                geof:isEmpty(~<nowhere POINT(1 2)~) => error
                geof:isEmpty('POINT(1 2)') => error
                geof:isEmpty(:a) => error
                geof:isEmpty() => error
                geof:isEmpty(SQUARE, 1) => error
                """);
    }

    @TestFactory
    Stream<DynamicTest> geoJsonAndGmlMeanWhatTheirWktDoes() {
        return table("""
                {"coordinates": [1, 2.5, 3], "bbox": [1, 2, 3, 4], "type": "Point"} => POINT Z(1 2.5 3)
                {"type": "Point", "coordinates": []} => POINT EMPTY
                {"type": "Polygon", "coordinates": [[[0,0],[4,0],[0,4],[0,0]], [[1,1],[1,2],[2,1],[1,1]]]} => POLYGON ((0 0, 4 0, 0 4, 0 0), (1 1, 1 2, 2 1, 1 1))
                {"type": "MultiLineString", "coordinates": [[[0,0],[1,1]]]} => MULTILINESTRING ((0 0, 1 1))
                {"type": "GeometryCollection", "geometries": [{"type": "MultiPoint", "coordinates": [[1,2]]}]} => GEOMETRYCOLLECTION (MULTIPOINT ((1 2)))
                {"geometry": null} => GEOMETRYCOLLECTION EMPTY
                {"type": "Feature", "geometry": {"type": "Point", "coordinates": [1, 2]}} => error
                {"type": "Point", "coordinates": [[1, 2]]} => error
                {"type": "Point", "coordinates": [1, "2"]} => error
                {"type": "Point", "coordinates": [1, 2]} 3 => error
                {"type": "Point", "coordinates": [1, 2 => error
                <gml:Point><gml:pos>1 2</gml:pos></gml:Point> => POINT (1 2)
                <?xml version="1.0"?><Point xmlns="http://www.opengis.net/gml" srsName="EPSG:4326"><!-- a --><coordinates>1,2</coordinates></Point> => E4326 POINT (1 2)
                <Point><name>x</name><coord><X>1</X><Y>2</Y></coord></Point> => POINT (1 2)
                <LineString srsDimension="3"><posList>1 2 3 4 5 6</posList></LineString> => LINESTRING Z(1 2 3, 4 5 6)
                <LineString><coordinates decimal="," cs=";" ts="|">1,5;2 | 3;4</coordinates></LineString> => LINESTRING (1.5 2, 3 4)
                <Curve><segments><LineStringSegment><posList>0 0 1 1</posList></LineStringSegment><LineStringSegment><posList>1 1 2 0</posList></LineStringSegment></segments></Curve> => LINESTRING (0 0, 1 1, 2 0)
                <Envelope><lowerCorner>0 0</lowerCorner><upperCorner>1 2</upperCorner></Envelope> => POLYGON ((0 0, 0 2, 1 2, 1 0, 0 0))
                <MultiSurface><surfaceMembers><Surface><patches><PolygonPatch><exterior><LinearRing><posList>0 0 1 0 0 1 0 0</posList></LinearRing></exterior></PolygonPatch></patches></Surface></surfaceMembers></MultiSurface> => MULTIPOLYGON (((0 0, 1 0, 0 1, 0 0)))
                <LineString><posList>1 2 3 4 5</posList></LineString> => error
                <Point><pos>1 2</pos><pos>3 4</pos></Point> => error
                <Curve><segments><Arc><posList>0 0 1 1 2 0</posList></Arc></segments></Curve> => error
                <MultiPoint><pointMember xlink:href="#p"/></MultiPoint> => error
                <!DOCTYPE Point [<!ENTITY x "1">]><Point><pos>&x; 2</pos></Point> => error
                """, row -> {
            String literal = "'" + row[0] + "'^^geo:" + (row[0].startsWith("{") ? "geoJSONLiteral" : "gmlLiteral");
            assertThat(value("geof:asWKT(" + literal + ")")).isEqualTo(row[1]);
            for (String syntax : List.of("asGML", "asGeoJSON")) {
                assertThat(value("geof:sfEquals(geof:" + syntax + "(" + literal + "), " + literal + ")"))
                        .isEqualTo(row[1].equals("error") ? "error" : "true");
            }
        });
    }

    @TestFactory
    Stream<DynamicTest> constructionsAndProperties() {
        return texts("""
                geof:asGeoJSON(~E4326 POLYGON((0 0,1 0,0 2,0 0))~) => {"type":"Polygon","coordinates":[[[0,0],[2,0],[0,1],[0,0]]]}
                geof:asGML(~E4326 POINT(1 2)~, '3.2') => <gml:Point srsName="http://www.opengis.net/def/crs/EPSG/0/4326" xmlns:gml="http://www.opengis.net/gml/3.2"><gml:pos>1 2</gml:pos></gml:Point>
                geof:centroid(geof:asGeoJSON(SQUARE)) => {"type":"Point","coordinates":[1,1]}
                geof:intersection(~E4326 LINESTRING(1 -5, 1 5)~, SQUARE) => E4326 LINESTRING (1 0, 1 2)
                geof:intersection(SQUARE, ~GEOMETRYCOLLECTION(POINT(1 1), POINT(9 9), LINESTRING(1 2, 1 3))~) => MULTIPOINT ((1 1), (1 2))
                geof:difference(~GEOMETRYCOLLECTION(POINT(1 1), LINESTRING(1 0, 1 3))~, SQUARE) => LINESTRING (1 2, 1 3)
                geof:sfEquals(geof:union(~~, SQUARE), SQUARE) => true
                geof:isEmpty(geof:symDifference(SQUARE, SQUARE)) => true
                geof:boundary(SQUARE) => LINESTRING (0 0, 2 0, 2 2, 0 2, 0 0)
                geof:envelope(~LINESTRING(0 0, 1 2)~) => POLYGON ((0 0, 0 2, 1 2, 1 0, 0 0))
                geof:sfEquals(geof:convexHull(~MULTIPOINT(0 0, 2 0, 2 2, 0 2, 1 1)~), SQUARE) => true
                geof:concaveHull(~MULTIPOINT(0 0, 1 1, 2 2)~) => LINESTRING (0 0, 2 2)
                geof:area(geof:concaveHull(~MULTIPOINT(0 0, 2 1, 4 0, 3 2, 1 2)~, 0), uom:degree) => 4.0E0
                geof:ehContains(geof:boundingCircle(SQUARE), SQUARE) => true
                geof:geometryN(~MULTIPOINT(1 2, 3 4)~, 2) => POINT (3 4)
                geof:geometryN(~POINT(1 2)~, 1) => POINT (1 2)
                geof:geometryN(~POINT(1 2)~, 0) => error
                geof:numGeometries(~MULTIPOINT(1 2, 3 4)~) => 2
                geof:dimension(~GEOMETRYCOLLECTION(POINT(1 1), LINESTRING(1 0, 1 3))~) => 1
                geof:coordinateDimension(~POINT M (1 2 3)~) => 3
                geof:spatialDimension(~POINT M (1 2 3)~) => 2
                geof:is3D(~POINT(1 2 3)~) => true
                geof:isMeasured(~POINT(1 2 3)~) => false
                geof:isSimple(~LINESTRING(0 0, 1 1, 1 0, 0 1)~) => false
                geof:geometryType(SQUARE) => http://www.opengis.net/ont/sf#Polygon
                geof:getSRID(~<urn:mars> POINT(1 2)~) => urn:mars
                geof:getSRID(SQUARE) => http://www.opengis.net/def/crs/OGC/1.3/CRS84
                geof:maxX(~E4326 LINESTRING(1 2, 3 4)~) => 3.0E0
                geof:minY(~LINESTRING(1 2, 3 4)~) => 2.0E0
                geof:maxZ(~LINESTRING Z(1 2 9, 3 4 7)~) => 9.0E0
                geof:minZ(SQUARE) => error
                geof:relate(SQUARE, ~POINT(0 1)~, 'FF20F1FF2') => true
                geof:relate(SQUARE, SQUARE, 'T') => error
                geof:ehEquals(~POINT(1 2)~, ~E4326 POINT(2 1)~) => true
                geof:rcc8dc(~LINESTRING(5 5, 6 6)~, SQUARE) => false
                geof:sfDisjoint(~~, SQUARE) => true
                geof:metricDistance(~~, SQUARE) => error
                geof:metricDistance(~POINT(0 91)~, SQUARE) => error
                geof:length(SQUARE, unit:HA) => error
                geof:isEmpty(geof:metricBuffer(~POINT(1 1)~, -1)) => true
                geof:metricBuffer(SQUARE, 1e7) => error
                """);
    }

    /** A degree of the equator is 111,319.4908 m, a quarter meridian is 10,001,965.729 m, and the globe has 510,065,621.724 km². */
    @TestFactory
    Stream<DynamicTest> metresAreThoseOfTheEllipsoid() {
        return numbers("""
                geof:distance(~POINT(179.5 0)~, ~POINT(-179.5 0)~, uom:metre) => 111319.4908 => 0.001
                geof:distance(~POINT(10 0)~, ~E4326 POINT(90 77)~, unit:KiloM) => 10001.965729 => 0.000001
                geof:distance(~POINT(0 0)~, ~POINT(180 0)~, 'http://qudt.org/vocab/unit/M'^^xsd:anyURI) => 20003931.4586 => 0.001
                geof:distance(~POINT(0 0)~, ~LINESTRING(3 4, 3 9)~, uom:degree) => 5 => 0
                geof:metricDistance(~POINT(0 89)~, ~POINT(180 89)~) => 223387.73 => 0.01
                geof:metricDistance(~POINT(180 90)~, ~LINESTRING(179 0, -179 0)~) => 10001965.729 => 0.001
                geof:metricDistance(~POINT(-179 0)~, ~LINESTRING(180 -5, 180 7)~) => 111319.4908 => 0.001
                geof:metricDistance(~POINT(180 0)~, ~POLYGON((179 -1, -179 -1, -179 1, 179 1, 179 -1))~) => 0 => 0
                geof:metricDistance(~POINT(33 89.5)~, ~POLYGON((0 80, 120 80, -120 80, 0 80))~) => 0 => 0
                geof:metricDistance(~POINT(0 90)~, ~LINESTRING(-90 80, 90 80)~) => 0 => 0.001
                geof:metricDistance(~POINT(5 50)~, ~LINESTRING(0 50, 10 50)~) => 0 => 0
                geof:metricDistance(~POINT(0 0)~, ~POLYGON((-9 -9, 9 -9, 9 9, -9 9, -9 -9), (-1 -3, 1 -3, 1 3, -1 3, -1 -3))~) => 111319.4908 => 0.001
                geof:metricLength(~LINESTRING(179 0, -179 0)~) => 222638.9816 => 0.001
                geof:metricLength(~LINESTRING(-180 0, 180 0)~) => 40075016.686 => 0.01
                geof:metricPerimeter(~POLYGON((0 0, 90 0, 0 90, 0 0))~) => 30022685.630 => 0.01
                geof:area(~POLYGON((0 0, 90 0, 0 90, 0 0))~, unit:KiloM2) => 63758202.7155 => 0.001
                geof:area(~POLYGON((135 0, 135 -90, -135 0, 135 0))~, unit:KiloM) => 63758202.7155 => 0.001
                geof:area(~POLYGON((-180 -90, 180 -90, 180 90, -180 90, -180 -90))~, unit:KiloM2) => 510065621.724 => 0.01
                geof:area(~POLYGON((-180 0, 180 0, 180 90, -180 90, -180 0))~, unit:KiloM2) => 255032810.862 => 0.01
                geof:metricArea(~POLYGON((179.5 0, -179.5 0, -179.5 1, 179.5 1, 179.5 0))~) => 12308778361.47 => 0.1
                geof:metricArea(~POLYGON((0 89, 90 89, 180 89, -90 89, 0 89))~) => 24952305678 => 1
                geof:metricArea(~POLYGON((-180 89, -90 89, 0 89, 90 89, 180 89, -180 89))~) => 24952305678 => 1
                geof:metricLength(~LINESTRING(179 0, 180 0, -180 0, -179 0)~) => 222638.9816 => 0.001
                geof:metricArea(~POLYGON((-180 0, 180 0, 179 0, 180 2, 180 1, -180 0))~) - geof:metricArea(~POLYGON((0 0, -1 0, 0 2, 0 0))~) => 0 => 1
                geof:area(geof:union(~POLYGON((0 0, 2 2, 2 0, 0 2, 0 0))~, ~POLYGON((1 0, 3 0, 3 2, 1 2, 1 0))~), uom:degree) => 5 => 0
                geof:metricLength(~E3851 LINESTRING(7000000 3500000, 7000000 3600000)~) => 100185.5 => 0.5
                geof:metricArea(~POLYGON((0 -89, 90 -89, 180 -89, -90 -89, 0 -89))~) => 24952305678 => 1
                geof:metricArea(~LINESTRING(0 0, 1 1, 1 0, 0 0)~) => 0 => 0
                geof:metricLength(~E3857 LINESTRING(0 0, 111319.4908 0)~) => 111319.4908 => 0.001
                geof:area(~E3035 POLYGON((4e6 3e6, 4.1e6 3e6, 4.1e6 3.1e6, 4e6 3.1e6, 4e6 3e6))~, unit:KiloM2) => 10000 => 0.05
                geof:metricPerimeter(~E3413 POLYGON((-1e4 -1e4, 1e4 -1e4, 1e4 1e4, -1e4 1e4, -1e4 -1e4))~) => 82486 => 2
                geof:area(~E3413 POLYGON((-1e4 -1e4, 1e4 -1e4, 1e4 1e4, -1e4 1e4, -1e4 -1e4))~, unit:KiloM2) => 425.25 => 0.01
                """);
    }

    /** The coordinates are those that Apache SIS gives. */
    @TestFactory
    Stream<DynamicTest> otherSystemsAreTransformedWithTheirAxesInOrder() {
        return table("""
                E2056 => 9.131 47.213 => 2728195.043 1230500.340
                E2263 => -72.538 41.051 => 1387481.472 325553.805
                E3035 => 20.707 66.299 => 4835746.067 4803065.883
                E3413 => 72 81 => 870401.505 443491.718
                E3857 => 72 34.024 => 8015003.337 4032025.095
                E27700 => -1.293 57.632 => 442318.035 860447.489
                E28992 => 6.014 52.815 => 197258.101 536601.036
                E31467 => 9.607 52.744 => 5845865.130 3541064.599
                E4258 => 9 52 => 52 9
                """, row -> {
            String lonLat = "~POINT(" + row[1] + ")~";
            String projected = "~" + row[0] + " POINT(" + row[2] + ")~";
            String transformed = "geof:transform(" + lonLat + ", " + row[0] + ")";
            assertThat(Double.parseDouble(value("geof:metricDistance(" + lonLat + ", " + projected + ")")))
                    .isLessThan(0.02);
            assertThat(Double.parseDouble(value("ABS(geof:minX(" + transformed + ") - geof:minX(" + projected + "))")))
                    .isLessThan(0.02);
            assertThat(value("geof:sfWithin(" + lonLat + ", geof:metricBuffer(" + projected + ", 1))"))
                    .isEqualTo("true");
        });
    }

    /** A buffer must hold what is a little nearer than its radius, and nothing that is a little further. */
    @TestFactory
    Stream<DynamicTest> buffersAgreeWithDistances() {
        return table("""
                POINT(179.99 10) => 5000
                POINT(40 89.9) => 50000
                POINT(0 -90) => 100000
                POINT(100 30) => 8000000
                LINESTRING(170 60, -160 70, -170 40) => 200000
                LINESTRING(-74 40.7, 0 51.5) => 30000
                POLYGON((0 80, 120 80, -120 80, 0 80)) => 100000
                POLYGON((10 50, 10.1 50, 10.1 50.1, 10 50)) => 700
                """, row -> {
            GeometryValue shape = geometry(row[0]);
            double radius = Double.parseDouble(row[1]);
            GeometryValue buffer = geometry(value("geof:metricBuffer(~" + row[0] + "~, " + radius + ")"));
            Validity.check(buffer.literalOf(buffer.geometry(), Cancellation.NEVER), Cancellation.NEVER);
            Random random = new Random(1);
            Set<Boolean> seen = new HashSet<>();
            for (int i = 0; i < 2000; i++) {
                Coordinate from = shape.geometry().getCoordinates()[random.nextInt(shape.vertices())];
                GeodesicData to =
                        Geodesic.WGS84.Direct(from.y, from.x, random.nextDouble(360), random.nextDouble(3 * radius));
                GeometryValue place = GeometryValue.point(to.lon2, to.lat2);
                double share = Unit.METRE.distance(shape, place, Cancellation.NEVER) / radius;
                boolean inside = Relation.SF_INTERSECTS.holds(buffer, place, Cancellation.NEVER);
                seen.add(inside);
                assertThat(inside ? share < 1.003 : share > 0.997)
                        .as("%s at %s", place.geometry(), share)
                        .isTrue();
            }
            assertThat(seen).hasSize(2);
        });
    }

    private static GeometryValue geometry(String wkt) {
        return GeometryValue.of(TypedLiteral.of(wkt, Serialization.WKT.datatype()));
    }

    @Test
    void theDistanceToALineIsThatToItsNearestPlace() {
        Random random = new Random(2);
        for (int i = 0; i < 60; i++) {
            double[] lon = random.doubles(6, -180, 180).toArray();
            double[] lat = random.doubles(6, -89, 89).toArray();
            double least = Double.MAX_VALUE;
            for (int edge = 2; edge < 6; edge++) {
                GeodesicLine line = Geodesic.WGS84.InverseLine(lat[edge - 1], lon[edge - 1], lat[edge], lon[edge]);
                for (int step = 0; step <= 2000; step++) {
                    GeodesicData place = line.Position(line.Distance() * step / 2000);
                    least = Math.min(least, Geodesic.WGS84.Inverse(lat[0], lon[0], place.lat2, place.lon2).s12);
                }
            }
            String line = IntStream.range(1, 6)
                    .mapToObj(n -> lon[n] + " " + lat[n])
                    .collect(Collectors.joining(",", "LINESTRING(", ")"));
            // The samples are at most 10 km apart, so the nearest of them is at most 5 km aside.
            assertThat(Unit.METRE.distance(GeometryValue.point(lon[0], lat[0]), geometry(line), Cancellation.NEVER))
                    .isBetween(Math.sqrt(Math.max(0, least * least - 25e6)), least + 1e-3);
        }
    }

    @TestFactory
    Stream<DynamicTest> aggregatesSumUpTheirGroups() {
        update(
                "INSERT DATA { :a :at ~POINT(0 0)~, ~E4326 POINT(0 4)~, ~POINT(2 3)~ . :b :at 7, ~POINT(1 1)~ . :c :no 1 }");
        return table(
                """
                geof:aggBoundingBox(?w) => POLYGON((0 0, 4 0, 4 3, 0 3, 0 0))
                geof:aggConvexHull(DISTINCT ?w) => POLYGON((0 0, 4 0, 2 3, 0 0))
                geof:aggConcaveHull(?w) => POLYGON((0 0, 4 0, 2 3, 0 0))
                geof:aggConcaveHull(?w, 0.2) => POLYGON((0 0, 4 0, 2 3, 0 0))
                geof:aggCentroid(?w) => POINT(2 1)
                geof:aggUnion(?w) => MULTIPOINT(0 0, 4 0, 2 3)
                geof:intersection(geof:aggBoundingCircle(?w), ~MULTIPOINT(0 0, 2 -1, 2 -2)~) => MULTIPOINT(0 0, 2 -1)
                """,
                row -> assertThat(answer("SELECT ?s (geof:sfEquals(" + row[0] + ", ~" + row[1]
                                + "~) AS ?x) { ?s ?p [] OPTIONAL { ?s :at ?w } } GROUP BY ?s"))
                        .isEqualTo("s=:a x=true; s=:b; s=:c"));
    }

    @Test
    void anAggregateOfAllRowsWorksBehindAPlainRepository() {
        update("INSERT DATA { :a :at ~POINT(0 0)~, ~POINT(2 4)~ }");
        connection.close();
        connection = new SailRepository(sail).getConnection();
        assertThat(answer("SELECT (geof:maxY(geof:aggCentroid(?w)) = 2 AS ?x) { ?s :at ?w }"))
                .isEqualTo("x=true");
    }

    @Test
    void aHullOfManyIsThatOfAll() {
        update(IntStream.range(0, 10_000)
                .mapToObj(i -> ":a :at ~POINT(" + i % 100 + " " + i / 100 / 2.0 + ")~ .")
                .collect(Collectors.joining(" ", "INSERT DATA {", "}")));
        assertThat(answer("SELECT (geof:area(geof:aggConvexHull(?w), uom:degree) = 99 * 49.5 AS ?x) { :a :at ?w }"))
                .isEqualTo("x=true");
    }

    @TestFactory
    Stream<DynamicTest> whatIsNotSupportedIsRefusedByName() {
        return table("""
                geof:sfWithin(?w, ~<urn:mars> POINT(1 2)~) => the reference system <urn:mars> is not supported
                geof:transform(?w, E26711) => EPSG/0/26711> is not supported
                geof:transform(?w, E2053) => EPSG/0/2053> is not supported
                geof:transform(?w, E3994) => EPSG/0/3994> is not supported
                geof:length(?w, uom:league) => OGC/1.0/league> is not supported
                geof:asKML(?w) => unknown function
                """, row -> assertThatThrownBy(() -> value(row[0])).hasMessageContaining(row[1]));
    }

    @Test
    void whatIsPastALimitIsRefused() {
        assertThatThrownBy(
                        () -> value("geof:isEmpty(~MULTIPOINT(" + "1 1,".repeat(GeometryValue.MAX_VERTICES) + "1 1)~)"))
                .hasMessageContaining("more than 1000000 vertices");
        assertThatThrownBy(() -> value("geof:isEmpty(~" + "GEOMETRYCOLLECTION(".repeat(100_000) + "~)"))
                .hasMessageContaining("nested");
        assertThatThrownBy(() -> value("geof:isEmpty('" + "[".repeat(100_000) + "'^^geo:geoJSONLiteral)"))
                .hasMessageContaining("nested");
        assertThatThrownBy(() -> value("geof:isEmpty('" + "<a>".repeat(100_000) + "'^^geo:gmlLiteral)"))
                .hasMessageContaining("nested");
        assertThat(value("geof:intersection(" + comb(5000, true) + ", " + comb(5000, false) + ")"))
                .isEqualTo("error");
        assertThat(value("geof:sfCrosses(" + comb(5000, true) + ", " + comb(5000, false) + ")"))
                .isEqualTo("error");
        String tangle = new Random(1)
                .ints(40_000, 0, 5_000)
                .mapToObj(n -> n % 100 + "." + n + " " + n / 100)
                .collect(Collectors.joining(",", "~LINESTRING(", ")~"));
        assertThat(value("geof:sfTouches(" + tangle + ", ~LINESTRING(0 0, 100 50)~)"))
                .isEqualTo("error");
        assertThat(value("geof:sfIntersects(" + comb(5000, true) + ", " + comb(5000, false) + ")"))
                .isEqualTo("true");
    }

    /** The limit is reached at the third look, so a function that looks only as it starts would run to its end. */
    @TestFactory
    Stream<DynamicTest> longWorkLooksAtTheTimeLimit() {
        GeometryValue[] combs = {
            geometry(comb(3000, true).replace("~", "")),
            geometry(comb(3000, false).replace("~", ""))
        };
        return Stream.of(
                        "sfCrosses",
                        "union",
                        "difference",
                        "metricBuffer",
                        "metricLength",
                        "metricDistance",
                        "isSimple")
                .map(name -> DynamicTest.dynamicTest(name, () -> {
                    AtomicInteger looks = new AtomicInteger();
                    GeoFunctions.Arguments in = new GeoFunctions.Arguments() {
                        @Override
                        public int count() {
                            return 2;
                        }

                        @Override
                        public Value term(int position) {
                            throw new AssertionError();
                        }

                        @Override
                        public GeometryValue geometry(int position) {
                            return combs[position];
                        }

                        @Override
                        public double number(int position) {
                            return 10;
                        }

                        @Override
                        public void check() {
                            if (looks.incrementAndGet() == 3) {
                                throw new QueryInterruptedException("time is up");
                            }
                        }
                    };
                    combs[1] = name.equals("metricDistance")
                            ? GeometryValue.point(5, 5)
                            : geometry(comb(3000, false).replace("~", ""));
                    assertThatThrownBy(() -> GeoFunctions.named(name).body().apply(in))
                            .hasMessage("time is up");
                }));
    }

    @Test
    void aFunctionThatAProgramHasRegisteredKeepsItsName() {
        Function own = new LowerCase() {
            @Override
            public String getURI() {
                return GeoSparql.FUNCTIONS + "boundary";
            }
        };
        FunctionRegistry.getInstance().add(own);
        try {
            assertThat(value("geof:boundary('ABC')")).isEqualTo("abc");
        } finally {
            FunctionRegistry.getInstance().remove(own);
        }
    }
}
