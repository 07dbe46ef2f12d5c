package dev.thence.geometry.plane;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateFilter;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryCollection;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.GeometryFilter;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;

/** Makes geometries, and takes them apart. */
public final class Planar {
    public static final GeometryFactory FACTORY = new GeometryFactory();

    private Planar() {}

    public static Point point(double x, double y) {
        return FACTORY.createPoint(new Coordinate(x, y));
    }

    /** The points, lines and polygons that a geometry consists of, without the empty ones. */
    public static List<Geometry> parts(Geometry geometry) {
        List<Geometry> parts = new ArrayList<>(1);
        geometry.apply((GeometryFilter) part -> {
            if (!(part instanceof GeometryCollection) && !part.isEmpty()) {
                parts.add(part);
            }
        });
        return parts;
    }

    /** A polygon's shell, and then its holes. */
    public static List<LinearRing> rings(Polygon polygon) {
        List<LinearRing> rings = new ArrayList<>(List.of(polygon.getExteriorRing()));
        for (int hole = 0; hole < polygon.getNumInteriorRing(); hole++) {
            rings.add(polygon.getInteriorRingN(hole));
        }
        rings.removeIf(Geometry::isEmpty);
        return rings;
    }

    /** The vertices of each line and each ring. A point is a chain of one. */
    public static List<Coordinate[]> chains(Geometry geometry) {
        List<Coordinate[]> chains = new ArrayList<>(1);
        for (Geometry part : parts(geometry)) {
            for (Geometry chain : part instanceof Polygon polygon ? rings(polygon) : List.of(part)) {
                chains.add(chain.getCoordinates());
            }
        }
        return chains;
    }

    /** The line through some vertices, or the point if there is only one. */
    public static Geometry chain(Coordinate[] vertices) {
        return vertices.length == 1 ? FACTORY.createPoint(vertices[0]) : FACTORY.createLineString(vertices);
    }

    /** Several geometries as one, of the plainest type that holds them. */
    public static Geometry gather(List<Geometry> geometries) {
        return FACTORY.buildGeometry(
                geometries.stream().flatMap(each -> parts(each).stream()).toList());
    }

    /** A copy with each vertex moved. Heights and measures stay as they are. */
    public static Geometry moved(Geometry geometry, UnaryOperator<Coordinate> move) {
        Geometry copy = geometry.copy();
        copy.apply((CoordinateFilter) vertex -> {
            Coordinate place = move.apply(vertex);
            vertex.x = place.x;
            vertex.y = place.y;
        });
        copy.geometryChanged();
        return copy;
    }

    /** The box around all the vertices. JTS's own leaves out the holes, which in an invalid polygon may lie anywhere. */
    public static Envelope extent(Geometry geometry) {
        Envelope extent = new Envelope();
        geometry.apply((CoordinateFilter) extent::expandToInclude);
        return extent;
    }

    public static boolean hasZ(Geometry geometry) {
        return !geometry.isEmpty()
                && Stream.of(geometry.getCoordinates()).noneMatch(vertex -> Double.isNaN(vertex.getZ()));
    }

    public static boolean hasM(Geometry geometry) {
        return !geometry.isEmpty()
                && Stream.of(geometry.getCoordinates()).noneMatch(vertex -> Double.isNaN(vertex.getM()));
    }
}
