package dev.thence.geometry.globe;

import dev.thence.geometry.plane.GeometryException;
import dev.thence.geometry.plane.Planar;
import dev.thence.limit.Cancellation;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import net.sf.geographiclib.Accumulator;
import net.sf.geographiclib.Geodesic;
import net.sf.geographiclib.GeodesicData;
import net.sf.geographiclib.GeodesicLine;
import net.sf.geographiclib.GeodesicMask;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateSequence;
import org.locationtech.jts.geom.CoordinateSequences;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.GeometryTransformer;
import org.locationtech.jts.math.Vector3D;

/**
 * Lengths and areas on the ellipsoid, by GeographicLib. An edge is the geodesic between its ends, which is the shortest way, and so may
 * cross the date line or a pole.
 */
public final class Geodesics {
    /** The steps in which an edge that goes all round the globe is followed. */
    private static final int STEPS_ROUND = 3600;

    /** In metres. The ellipsoid's radius of curvature lies between these two everywhere. */
    private static final double LEAST_RADIUS = 6_334_000;

    private static final double GREATEST_RADIUS = 6_401_000;

    /** In metres, of a sphere that is flatter than the ellipsoid is anywhere. */
    private static final double FLATTER_DIAMETER = 2 * 6_450_000;

    private Geodesics() {}

    /** Longitudes may run from -360 to 360, as some maps of the Pacific have them. */
    public static boolean isOnGlobe(Geometry lonLat) {
        Envelope box = Planar.extent(lonLat);
        return box.isNull() || (isOnGlobe(box.getMinX(), box.getMinY()) && isOnGlobe(box.getMaxX(), box.getMaxY()));
    }

    private static boolean isOnGlobe(double longitude, double latitude) {
        return Math.abs(longitude) <= 360 && Math.abs(latitude) <= 90;
    }

    public static void requireOnGlobe(Geometry lonLat) {
        if (!isOnGlobe(lonLat)) {
            throw GeometryException.invalid("a latitude is beyond 90 degrees, or a longitude beyond 360");
        }
    }

    /**
     * The geometry as it is measured. An edge from longitude -180 to 180 has no length as a geodesic, and some shapes cross the date line by
     * one. But it is also how a box around the whole globe is written, and there it is replaced by many short ones.
     */
    static Geometry measurable(Geometry lonLat) {
        requireOnGlobe(lonLat);
        if (Planar.extent(lonLat).getWidth() < 360) {
            return lonLat;
        }
        return new GeometryTransformer() {
            private int turns;

            @Override
            protected CoordinateSequence transformCoordinates(CoordinateSequence chain, Geometry parent) {
                List<Coordinate> vertices = new ArrayList<>();
                for (int i = 0; i < chain.size(); i++) {
                    if (i > 0
                            && Math.abs(chain.getX(i) - chain.getX(i - 1)) == 360
                            && keepsToMeridian(chain, i - 1, -1)
                            && keepsToMeridian(chain, i, 1)) {
                        if (++turns > 100) {
                            throw GeometryException.tooLarge("more than 100 of its edges go all round the globe");
                        }
                        DoubleFunction<Coordinate> edge = Tracer.straightIn(place -> place)
                                .of(chain.getCoordinate(i - 1), chain.getCoordinate(i));
                        IntStream.range(1, STEPS_ROUND)
                                .forEach(step -> vertices.add(edge.apply((double) step / STEPS_ROUND)));
                    }
                    vertices.add(chain.getCoordinate(i));
                }
                return createCoordinateSequence(vertices.toArray(Coordinate[]::new));
            }
        }.transform(lonLat);
    }

    /** Whether a chain goes on from a vertex along its meridian, as the side of a box does, or ends there. The step is 1 or -1. */
    private static boolean keepsToMeridian(CoordinateSequence chain, int vertex, int step) {
        Coordinate from = chain.getCoordinate(vertex);
        boolean isRing = CoordinateSequences.isRing(chain);
        for (int n = 1; n < chain.size(); n++) {
            int next = isRing ? Math.floorMod(vertex + n * step, chain.size()) : vertex + n * step;
            if (next < 0 || next == chain.size()) {
                break;
            }
            if (!chain.getCoordinate(next).equals2D(from)) {
                return chain.getX(next) == from.x;
            }
        }
        return true;
    }

    static double between(Coordinate a, Coordinate b) {
        return Geodesic.WGS84.Inverse(a.y, a.x, b.y, b.x, GeodesicMask.DISTANCE).s12;
    }

    /**
     * Negative if two places are surely nearer than the floor, positive if they are surely further apart than the ceiling, and else 0. It spares
     * measuring the distance, which lies between the arcs on the spheres of the ellipsoid's least and greatest curvature.
     */
    public static int roughlyCompare(Coordinate from, double longitude, double latitude, double floor, double ceiling) {
        if (!isOnGlobe(from.x, from.y) || !isOnGlobe(longitude, latitude)) {
            return 0;
        }
        double north = Math.sin(Math.toRadians(latitude - from.y) / 2);
        double east = Math.sin(Math.toRadians(longitude - from.x) / 2);
        double halfChord = Math.sqrt(
                north * north + east * east * Math.cos(Math.toRadians(latitude)) * Math.cos(Math.toRadians(from.y)));
        double arc = halfChord < 0.01 ? 2 * halfChord : 2 * Math.asin(Math.min(1, halfChord));
        return arc * GREATEST_RADIUS < floor ? -1 : arc * LEAST_RADIUS > ceiling ? 1 : 0;
    }

    /** A place, in metres from the centre of the Earth. */
    static Vector3D inSpace(Coordinate place) {
        double eccentricity2 = Geodesic.WGS84.Flattening() * (2 - Geodesic.WGS84.Flattening());
        double sine = Math.sin(Math.toRadians(place.y));
        double normal = Geodesic.WGS84.EquatorialRadius() / Math.sqrt(1 - eccentricity2 * sine * sine);
        double fromAxis = normal * Math.cos(Math.toRadians(place.y));
        double longitude = Math.toRadians(place.x);
        return new Vector3D(
                fromAxis * Math.cos(longitude), fromAxis * Math.sin(longitude), normal * (1 - eccentricity2) * sine);
    }

    /** A quick and close bound on a distance: the arc over the same chord, on a flatter sphere. */
    static double atLeast(Vector3D a, Vector3D b) {
        return FLATTER_DIAMETER * Math.asin(a.subtract(b).length() / FLATTER_DIAMETER);
    }

    /** The course of an edge, for a {@link Tracer}. */
    static DoubleFunction<Coordinate> course(Coordinate from, Coordinate to) {
        GeodesicLine line = Geodesic.WGS84.InverseLine(from.y, from.x, to.y, to.x);
        return share -> {
            if (share == 1) {
                return to;
            }
            GeodesicData place = line.Position(share * line.Distance());
            return new Coordinate(place.lon2, place.lat2);
        };
    }

    /** In metres, of all the lines and rings together. */
    public static double length(Geometry lonLat, Cancellation cancellation) {
        double length = 0;
        for (Coordinate[] chain : Planar.chains(measurable(lonLat))) {
            for (int i = 1; i < chain.length; i++) {
                tick(i, cancellation);
                length += between(chain[i - 1], chain[i]);
            }
        }
        return length;
    }

    /** In square metres. */
    public static double area(Geometry lonLat, Cancellation cancellation) {
        double area = 0;
        for (Geometry part : Planar.parts(measurable(lonLat))) {
            List<LinearRing> rings = part instanceof Polygon polygon ? Planar.rings(polygon) : List.of();
            for (int i = 0; i < rings.size(); i++) {
                area += (i == 0 ? 1 : -1) * enclosed(rings.get(i).getCoordinates(), cancellation);
            }
        }
        return area;
    }

    /** Sums the signed areas between each edge and the equator. A ring that goes round the globe encloses the nearer pole. */
    private static double enclosed(Coordinate[] ring, Cancellation cancellation) {
        Accumulator toEquator = new Accumulator(0);
        double turned = 0;
        for (int i = 1; i < ring.length; i++) {
            tick(i, cancellation);
            GeodesicData edge = Geodesic.WGS84.Inverse(
                    ring[i - 1].y, ring[i - 1].x, ring[i].y, ring[i].x, GeodesicMask.AREA | GeodesicMask.LONG_UNROLL);
            toEquator.Add(edge.S12);
            turned += edge.lon2 - edge.lon1;
        }
        return Math.abs(turned) < 180
                ? Math.abs(toEquator.Sum())
                : Geodesic.WGS84.EllipsoidArea() / 2 - Math.abs(toEquator.Sum());
    }

    private static void tick(int edge, Cancellation cancellation) {
        if (edge % 256 == 1) {
            cancellation.check();
        }
    }
}
