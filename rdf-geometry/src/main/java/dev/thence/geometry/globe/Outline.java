package dev.thence.geometry.globe;

import dev.thence.geometry.plane.Planar;
import dev.thence.geometry.plane.Prepared;
import dev.thence.limit.Cancellation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import net.sf.geographiclib.Geodesic;
import net.sf.geographiclib.GeodesicData;
import net.sf.geographiclib.GeodesicLine;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Puntal;
import org.locationtech.jts.math.Vector3D;

/**
 * A geometry that is ready for measuring distances on the globe. It belongs to one thread.
 *
 * <p>Two geometries that do not meet are nearest at a vertex of one and an edge of the other. To find those, the edges are gathered in a
 * tree of balls. Two balls are no nearer than their centres less their radii, so most pairs of edges are never looked at.
 */
public final class Outline {
    /** In metres. A pair that could gain less than this is passed over. */
    private static final double PRECISION = 1e-6;

    private static final double MEAN_RADIUS = 6_371_008.8;

    /** A ball has two smaller ones, or else is one edge from its centre to its end. The edge of a point has no length. */
    private record Ball(Coordinate centre, Vector3D inSpace, double radius, Coordinate end, List<Ball> halves) {
        Ball(Coordinate centre, double radius, Coordinate end, List<Ball> halves) {
            this(centre, Geodesics.inSpace(centre), radius, end, halves);
        }
    }

    private record Pair(Ball a, Ball b, double least) {
        Pair(Ball a, Ball b) {
            this(a, b, Geodesics.atLeast(a.inSpace, b.inSpace) - a.radius - b.radius);
        }
    }

    private final Prepared flat;
    private final Geometry measured;
    private final boolean crossesDateLine;
    private @Nullable Prepared drawn;
    private @Nullable Ball tree;

    public Outline(Prepared lonLat) {
        flat = lonLat;
        measured = Geodesics.measurable(lonLat.geometry());
        crossesDateLine = widestEdge(measured) > 180;
    }

    /** The most degrees of longitude between the ends of an edge, as they are written. */
    public static double widestEdge(Geometry lonLat) {
        double widest = 0;
        for (Coordinate[] chain : lonLat instanceof Puntal ? List.<Coordinate[]>of() : Planar.chains(lonLat)) {
            for (int i = 1; i < chain.length; i++) {
                widest = Math.max(widest, Math.abs(chain[i].x - chain[i - 1].x));
            }
        }
        return widest;
    }

    /** In metres. Neither geometry may be empty. */
    public double distance(Outline other, Cancellation cancellation) {
        return distance(other, 0, Double.POSITIVE_INFINITY, cancellation);
    }

    /** The distance if it lies between two bounds. Otherwise the search ends early, with a number below the first or with the second. */
    public double distance(Outline other, double floor, double ceiling, Cancellation cancellation) {
        if (measured instanceof Point point && other.measured instanceof Point otherPoint) {
            return Geodesics.between(point.getCoordinate(), otherPoint.getCoordinate());
        }
        // Geodesics bulge a little beside straight edges, but geometries that sfIntersects accepts should still be no
        // distance apart.
        boolean meet = (!crossesDateLine && !other.crossesDateLine && flat.intersects(other.flat, cancellation))
                || drawn(cancellation).intersects(other.drawn(cancellation), cancellation);
        return meet ? 0 : nearest(new Pair(tree(cancellation), other.tree(cancellation)), floor, ceiling, cancellation);
    }

    private Prepared drawn(Cancellation cancellation) {
        drawn = drawn == null
                ? new Prepared(new Tracer(Geodesics::course, Tracer.TOLERANCE, cancellation).trace(measured))
                : drawn;
        return drawn;
    }

    private Ball tree(Cancellation cancellation) {
        if (tree == null) {
            List<Ball> edges = new ArrayList<>();
            for (Coordinate[] chain : Planar.chains(measured)) {
                for (int i = 0; i < Math.max(1, chain.length - 1); i++) {
                    Coordinate end = chain[Math.min(i + 1, chain.length - 1)];
                    edges.add(new Ball(chain[i], atMost(chain[i], end), end, List.of()));
                }
            }
            tree = gather(edges, cancellation);
        }
        return tree;
    }

    private static Ball gather(List<Ball> edges, Cancellation cancellation) {
        if (edges.size() == 1) {
            return edges.get(0);
        }
        if (edges.size() > 256) {
            cancellation.check();
        }
        Envelope box = new Envelope();
        edges.forEach(edge -> box.expandToInclude(edge.centre));
        boolean byLongitude = box.getWidth() > box.getHeight();
        edges.sort(Comparator.comparingDouble(edge -> byLongitude ? edge.centre.x : edge.centre.y));
        int half = edges.size() / 2;
        List<Ball> halves = List.of(
                gather(edges.subList(0, half), cancellation), gather(edges.subList(half, edges.size()), cancellation));
        Coordinate centre = box.centre();
        double radius = 0;
        for (Ball edge : edges) {
            radius = Math.max(radius, atMost(centre, edge.centre) + edge.radius);
        }
        return new Ball(centre, radius, centre, halves);
    }

    /** A quick bound on a distance: the length of the straight line on the map, at the largest scale that it passes. */
    private static double atMost(Coordinate a, Coordinate b) {
        double nearestEquator = a.y * b.y < 0 ? 0 : Math.min(Math.abs(a.y), Math.abs(b.y));
        double east = (a.x - b.x) * Math.cos(Math.toRadians(nearestEquator));
        return 111_700 * Math.sqrt(east * east + (a.y - b.y) * (a.y - b.y));
    }

    /** The distance between two balls' edges, or the best so far if that is less. The nearer half is searched first. */
    private static double nearest(Pair pair, double floor, double best, Cancellation cancellation) {
        Ball a = pair.a;
        Ball b = pair.b;
        if (pair.least >= best - PRECISION || best < floor) {
            return best;
        }
        if (a.halves.isEmpty() && b.halves.isEmpty()) {
            cancellation.check();
            return Math.min(best, Math.min(endsToEdge(a, b), endsToEdge(b, a)));
        }
        boolean splitsA = b.halves.isEmpty() || (!a.halves.isEmpty() && a.radius > b.radius);
        Pair first = splitsA ? new Pair(a.halves.get(0), b) : new Pair(a, b.halves.get(0));
        Pair second = splitsA ? new Pair(a.halves.get(1), b) : new Pair(a, b.halves.get(1));
        return first.least <= second.least
                ? nearest(second, floor, nearest(first, floor, best, cancellation), cancellation)
                : nearest(first, floor, nearest(second, floor, best, cancellation), cancellation);
    }

    private static double endsToEdge(Ball ends, Ball edge) {
        double fromStart = toEdge(ends.centre, edge);
        return ends.radius == 0 ? fromStart : Math.min(fromStart, toEdge(ends.end, edge));
    }

    /** Moves along the edge to where the point would be nearest on a sphere, and again from there, until that changes nothing. */
    private static double toEdge(Coordinate point, Ball edge) {
        double least = Geodesics.between(point, edge.end);
        if (edge.radius == 0) {
            return least;
        }
        GeodesicLine line = Geodesic.WGS84.InverseLine(edge.centre.y, edge.centre.x, edge.end.y, edge.end.x);
        double along = 0;
        for (int round = 0; round < 20; round++) {
            GeodesicData foot = line.Position(along);
            GeodesicData toPoint = Geodesic.WGS84.Inverse(foot.lat2, foot.lon2, point.y, point.x);
            least = Math.min(least, toPoint.s12);
            double arc = toPoint.s12 / MEAN_RADIUS;
            double ahead = MEAN_RADIUS
                    * Math.atan2(Math.sin(arc) * Math.cos(Math.toRadians(toPoint.azi1 - foot.azi2)), Math.cos(arc));
            double next = Math.max(0, Math.min(line.Distance(), along + ahead));
            if (Math.abs(next - along) < PRECISION) {
                break;
            }
            along = next;
        }
        return least;
    }
}
