package dev.thence.geometry.globe;

import dev.thence.geometry.plane.BoundedWork;
import dev.thence.geometry.plane.GeometryException;
import dev.thence.geometry.plane.Overlay;
import dev.thence.geometry.plane.Planar;
import dev.thence.limit.Cancellation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import net.sf.geographiclib.Geodesic;
import net.sf.geographiclib.GeodesicData;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;

/**
 * The places within a distance of a geometry. The edges are buffered in short stretches, whose buffers are then joined. That keeps each step
 * small enough to wait for. On the globe it also lets each stretch have a map of its own, on which distances from its middle are true.
 */
public final class Buffers {
    /** In metres. A buffer of a stretch must be less than half of the globe, or its ring would not tell which side is inside. */
    public static final double MAX_RADIUS = 9_000_000;

    private static final int STRETCH_VERTICES = 100;
    private static final int MAX_STRETCHES = 100_000;

    /** In degrees. A map of so small a part of the globe is true to about one part in 10,000. */
    private static final double STRETCH_SIZE = 1;

    private static final int SEGMENTS_IN_A_QUARTER = 16;

    private final Cancellation cancellation;
    private final Overlay overlay;

    public Buffers(Cancellation cancellation) {
        this.cancellation = cancellation;
        this.overlay = new Overlay(cancellation);
    }

    /** With a radius in the units of the coordinates. */
    public Geometry inPlane(Geometry geometry, double radius) {
        return geometry.getNumPoints() <= STRETCH_VERTICES
                ? flat(geometry, radius)
                : joined(
                        geometry,
                        stretches(Planar.chains(geometry), Double.POSITIVE_INFINITY),
                        radius,
                        stretch -> flat(stretch, Math.abs(radius)));
    }

    /** With a radius in metres. */
    public Geometry onGlobe(Geometry lonLat, double radius) {
        if (Math.abs(radius) > MAX_RADIUS) {
            throw GeometryException.tooLarge("the radius of a buffer can be 9,000 km at most");
        }
        double tolerance = Math.max(Tracer.TOLERANCE, Math.abs(radius) * 1e-9);
        Geometry measured = Geodesics.measurable(lonLat);
        if (measured.isEmpty()) {
            return flat(measured, radius);
        }
        if (measured.getNumPoints() <= STRETCH_VERTICES
                && Planar.extent(measured).maxExtent() <= STRETCH_SIZE) {
            return onOwnMap(measured, radius, tolerance);
        }
        return joined(
                new Tracer(Geodesics::course, tolerance, cancellation).trace(measured),
                stretches(
                        Planar.chains(measured).stream()
                                .map(this::withShortEdges)
                                .toList(),
                        STRETCH_SIZE),
                radius,
                stretch -> onOwnMap(stretch, Math.abs(radius), tolerance));
    }

    private Geometry flat(Geometry geometry, double radius) {
        return BoundedWork.onVertices(geometry, cancellation, () -> geometry.buffer(radius, SEGMENTS_IN_A_QUARTER));
    }

    /** Buffers on the azimuthal equidistant map around one of the geometry's vertices. */
    private Geometry onOwnMap(Geometry lonLat, double radius, double tolerance) {
        Coordinate middle = lonLat.getCoordinates()[lonLat.getNumPoints() / 2];
        Geometry mapped = Planar.moved(lonLat, place -> {
            GeodesicData way = Geodesic.WGS84.Inverse(middle.y, middle.x, place.y, place.x);
            double azimuth = Math.toRadians(way.azi1);
            return new Coordinate(way.s12 * Math.sin(azimuth), way.s12 * Math.cos(azimuth));
        });
        Tracer.Course back = Tracer.straightIn(place -> {
            GeodesicData way = Geodesic.WGS84.Direct(
                    middle.y, middle.x, Math.toDegrees(Math.atan2(place.x, place.y)), Math.hypot(place.x, place.y));
            return new Coordinate(way.lon2, way.lat2);
        });
        return new Tracer(back, tolerance, cancellation).trace(flat(mapped, radius));
    }

    /** Adds the buffers of the stretches to the areas, or takes them away if the radius is negative. */
    private Geometry joined(
            Geometry geometry, List<Geometry> stretches, double radius, UnaryOperator<Geometry> buffer) {
        List<Geometry> areas = Planar.parts(geometry);
        areas.removeIf(part -> part.getDimension() < 2);
        Geometry inside = overlay.union(areas);
        Geometry margin = overlay.union(stretches.stream().map(buffer).toList());
        Geometry result = radius < 0 ? overlay.difference(inside, margin) : overlay.union(inside, margin);
        return result.isEmpty() ? Planar.FACTORY.createPolygon() : result;
    }

    private static List<Geometry> stretches(List<Coordinate[]> chains, double size) {
        List<Geometry> stretches = new ArrayList<>();
        for (Coordinate[] chain : chains) {
            int start = 0;
            for (int end = 0; end < chain.length; end++) {
                double east = Math.IEEEremainder(chain[end].x - chain[start].x, 360);
                if (end == chain.length - 1
                        || end - start == STRETCH_VERTICES
                        || Math.hypot(east, chain[end].y - chain[start].y) > size) {
                    stretches.add(Planar.chain(Arrays.copyOfRange(chain, start, end + 1)));
                    start = end;
                }
            }
        }
        return stretches;
    }

    /** The same chain, with vertices along each geodesic that is longer than a stretch may be. */
    private Coordinate[] withShortEdges(Coordinate[] chain) {
        List<Coordinate> vertices = new ArrayList<>(List.of(chain[0]));
        for (int i = 1; i < chain.length; i++) {
            cancellation.check();
            DoubleFunction<Coordinate> edge = Geodesics.course(chain[i - 1], chain[i]);
            int steps = 1 + (int) (Geodesics.between(chain[i - 1], chain[i]) / (STRETCH_SIZE * 111_000));
            IntStream.rangeClosed(1, steps).forEach(step -> vertices.add(edge.apply((double) step / steps)));
            if (vertices.size() > chain.length + MAX_STRETCHES) {
                throw GeometryException.tooLarge("its edges are too long to buffer");
            }
        }
        return vertices.toArray(Coordinate[]::new);
    }
}
