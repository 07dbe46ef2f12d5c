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
import java.util.stream.Stream;
import org.locationtech.jts.algorithm.Distance;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.geom.util.GeometryFixer;

/**
 * Draws a geometry on the map whose axes are longitude and latitude. Edges that are curved there get more vertices, what crosses the date
 * line is cut in two, and a ring that goes round a pole is closed along the map's edge. JTS can then treat the drawing as any other geometry.
 */
final class Tracer {
    /** How far a drawing may stray, in degrees. That is about 10 cm. */
    static final double TOLERANCE = 1e-6;

    /** The drawing of a long edge may stray further, by this share of its length. */
    private static final double RELATIVE_TOLERANCE = 1e-5;

    private static final int MAX_HALVINGS = 16;
    private static final int MAX_VERTICES = 4_000_000;

    /** The course of an edge, which gives the longitude and latitude for each share of the way from 0 to 1. */
    @FunctionalInterface
    interface Course {
        DoubleFunction<Coordinate> of(Coordinate from, Coordinate to);
    }

    private record Edge(DoubleFunction<Coordinate> course, double tolerance) {}

    private final Course course;
    private final double tolerance;
    private final Cancellation cancellation;
    private final Overlay overlay;
    private int vertices;

    Tracer(Course course, double tolerance, Cancellation cancellation) {
        this.course = course;
        this.tolerance = tolerance;
        this.cancellation = cancellation;
        this.overlay = new Overlay(cancellation);
    }

    /** For edges that are straight in a plane, each of whose points a function maps to the globe. */
    static Course straightIn(UnaryOperator<Coordinate> toLonLat) {
        return (from, to) -> share -> toLonLat.apply(
                share == 1 ? to : new Coordinate(from.x + share * (to.x - from.x), from.y + share * (to.y - from.y)));
    }

    Geometry trace(Geometry geometry) {
        List<Geometry> drawn = new ArrayList<>();
        for (Geometry part : Planar.parts(geometry)) {
            drawn.add(
                    part instanceof Polygon polygon
                            ? polygon(polygon)
                            : cut(Planar.chain(unrolled(part.getCoordinates()))));
        }
        return drawn.isEmpty() ? geometry : Planar.gather(drawn);
    }

    private Geometry polygon(Polygon polygon) {
        List<Coordinate[]> rings = Planar.rings(polygon).stream()
                .map(ring -> unrolled(ring.getCoordinates()))
                .toList();
        if (rings.stream().flatMap(Stream::of).allMatch(vertex -> Math.abs(vertex.x) <= 180)
                && rings.stream().allMatch(Tracer::isClosed)) {
            LinearRing[] closed =
                    rings.stream().map(Planar.FACTORY::createLinearRing).toArray(LinearRing[]::new);
            return Planar.FACTORY.createPolygon(closed[0], Arrays.copyOfRange(closed, 1, closed.length));
        }
        List<Geometry> insides = rings.stream().map(this::inside).toList();
        return overlay.difference(insides.get(0), overlay.union(insides.subList(1, insides.size())));
    }

    private static boolean isClosed(Coordinate[] ring) {
        return ring[0].equals2D(ring[ring.length - 1]);
    }

    private Geometry inside(Coordinate[] ring) {
        if (isClosed(ring)) {
            return cut(repaired(ring));
        }
        // The ring has gone once round the globe. It is repeated until it spans the map, and encloses the nearer pole.
        double turn = 360 * Math.rint((ring[ring.length - 1].x - ring[0].x) / 360);
        double northness = 0;
        for (int i = 1; i < ring.length; i++) {
            northness += (ring[i].x - ring[i - 1].x) / turn * Math.sin(Math.toRadians((ring[i].y + ring[i - 1].y) / 2));
        }
        List<Coordinate> band = new ArrayList<>();
        for (int lap = -2; lap <= 1; lap++) {
            for (int i = 0; i < ring.length - 1; i++) {
                band.add(new Coordinate(ring[i].x + lap * turn, ring[i].y));
            }
        }
        double pole = Math.copySign(90, northness);
        Coordinate end = new Coordinate(ring[0].x + 2 * turn, ring[0].y);
        band.addAll(List.of(end, new Coordinate(end.x, pole), new Coordinate(band.get(0).x, pole), band.get(0)));
        return onMap(repaired(band.toArray(Coordinate[]::new)));
    }

    private Geometry repaired(Coordinate[] ring) {
        Geometry polygon = Planar.FACTORY.createPolygon(ring);
        return BoundedWork.onEdges(List.of(polygon), cancellation, () -> GeometryFixer.fix(polygon));
    }

    /** Moves each piece that lies off the map onto it. */
    private Geometry cut(Geometry unrolled) {
        Envelope box = unrolled.getEnvelopeInternal();
        if (box.getMinX() >= -180 && box.getMaxX() <= 180) {
            return unrolled;
        }
        List<Geometry> pieces = new ArrayList<>();
        for (long lap = Math.round(box.getMinX() / 360); lap <= Math.round(box.getMaxX() / 360); lap++) {
            pieces.add(onMap(
                    AffineTransformation.translationInstance(-360.0 * lap, 0).transform(unrolled)));
        }
        return overlay.union(pieces);
    }

    private Geometry onMap(Geometry geometry) {
        List<Geometry> parts = Planar.parts(
                overlay.intersection(geometry, Planar.FACTORY.toGeometry(new Envelope(-180, 180, -91, 91))));
        parts.removeIf(part -> part.getDimension() < geometry.getDimension());
        return Planar.gather(parts);
    }

    /** The drawing of a chain, whose longitudes run on past 180 where it crosses the date line. */
    private Coordinate[] unrolled(Coordinate[] chain) {
        List<Coordinate> drawn = new ArrayList<>();
        drawn.add(near(course.of(chain[0], chain[0]).apply(1), new Coordinate(0, 0)));
        for (int i = 1; i < chain.length; i++) {
            DoubleFunction<Coordinate> edge = course.of(chain[i - 1], chain[i]);
            Coordinate middle = edge.apply(0.5);
            Coordinate end = edge.apply(1);
            Coordinate near = near(end, middle);
            double length = 2
                    * Math.hypot(
                            (near.x - middle.x)
                                    * Math.cos(Math.toRadians(Math.max(Math.abs(near.y), Math.abs(middle.y)))),
                            near.y - middle.y);
            follow(new Edge(edge, Math.max(tolerance, RELATIVE_TOLERANCE * length)), 0, 1, middle, end, drawn);
        }
        return drawn.toArray(Coordinate[]::new);
    }

    /** Two places on the way are tried, as the middle of an edge that is shaped like an S may lie on the straight line. */
    private void follow(
            Edge edge, double start, double length, Coordinate middle, Coordinate end, List<Coordinate> drawn) {
        Coordinate from = drawn.get(drawn.size() - 1);
        Coordinate to = near(end, from);
        Coordinate quarter = edge.course.apply(start + length / 4);
        boolean isStraight = Math.abs(to.x - from.x) <= 90
                && Distance.pointToSegment(near(middle, from), from, to) <= edge.tolerance
                && Distance.pointToSegment(near(quarter, from), from, to) <= edge.tolerance;
        if (!isStraight && length > 1.0 / (1 << MAX_HALVINGS)) {
            follow(edge, start, length / 2, quarter, middle, drawn);
            follow(edge, start + length / 2, length / 2, edge.course.apply(start + 0.75 * length), end, drawn);
            return;
        }
        drawn.add(to);
        if (++vertices % 256 == 0) {
            cancellation.check();
        }
        if (vertices > MAX_VERTICES) {
            throw GeometryException.tooLarge("its curves on the globe need more than " + MAX_VERTICES + " vertices");
        }
    }

    /** The same place, by the longitude that is nearest to another's. */
    private static Coordinate near(Coordinate place, Coordinate other) {
        return new Coordinate(place.x + 360 * Math.rint((other.x - place.x) / 360), place.y);
    }
}
