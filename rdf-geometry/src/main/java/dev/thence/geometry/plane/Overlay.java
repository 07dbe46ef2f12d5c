package dev.thence.geometry.plane;

import dev.thence.limit.Cancellation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Lineal;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.Polygonal;
import org.locationtech.jts.geom.Puntal;
import org.locationtech.jts.geom.TopologyException;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.operation.overlay.OverlayOp;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.locationtech.jts.util.AssertionFailedException;

/** The set operations. They take collections too, which JTS's own do not. */
public final class Overlay {
    private final Cancellation cancellation;

    public Overlay(Cancellation cancellation) {
        this.cancellation = cancellation;
    }

    public Geometry intersection(Geometry a, Geometry b) {
        if (!isMixed(a) && !isMixed(b)) {
            return of(a, b, OverlayNG.INTERSECTION);
        }
        List<Geometry> others = byDimension(b);
        return union(byDimension(a).stream()
                .flatMap(part -> others.stream().map(other -> of(part, other, OverlayNG.INTERSECTION)))
                .toList());
    }

    public Geometry difference(Geometry a, Geometry b) {
        if (!isMixed(a) && !isMixed(b)) {
            return of(a, b, OverlayNG.DIFFERENCE);
        }
        List<Geometry> left = byDimension(a);
        for (Geometry other : byDimension(b)) {
            left.replaceAll(part -> of(part, other, OverlayNG.DIFFERENCE));
        }
        return union(left);
    }

    public Geometry symmetricDifference(Geometry a, Geometry b) {
        return isMixed(a) || isMixed(b)
                ? union(List.of(difference(a, b), difference(b, a)))
                : of(a, b, OverlayNG.SYMDIFFERENCE);
    }

    public Geometry union(Geometry a, Geometry b) {
        return isMixed(a) || isMixed(b) ? union(List.of(a, b)) : of(a, b, OverlayNG.UNION);
    }

    /** Polygons are joined by halves, with neighbours together. Inner edges then vanish early, and each step is small enough to wait for. */
    public Geometry union(List<Geometry> geometries) {
        List<Geometry> polygons = new ArrayList<>();
        List<Geometry> others = new ArrayList<>();
        geometries.forEach(each ->
                Planar.parts(each).forEach(part -> (part instanceof Polygon ? polygons : others).add(part)));
        if (others.isEmpty()) {
            return polygons.isEmpty() ? Planar.FACTORY.createGeometryCollection() : byHalves(polygons);
        }
        if (!polygons.isEmpty()) {
            others.add(byHalves(polygons));
        }
        return BoundedWork.onEdges(others, cancellation, () -> OverlayNGRobust.union(others));
    }

    private Geometry byHalves(List<Geometry> polygons) {
        if (polygons.size() == 1) {
            return polygons.get(0);
        }
        Envelope all = new Envelope();
        polygons.forEach(polygon -> all.expandToInclude(polygon.getEnvelopeInternal()));
        ToDoubleFunction<Envelope> along = all.getWidth() > all.getHeight() ? Envelope::getMinX : Envelope::getMinY;
        polygons.sort(Comparator.comparingDouble(polygon -> along.applyAsDouble(polygon.getEnvelopeInternal())));
        int half = polygons.size() / 2;
        return of(
                byHalves(polygons.subList(0, half)),
                byHalves(polygons.subList(half, polygons.size())),
                OverlayNG.UNION);
    }

    private static boolean isMixed(Geometry geometry) {
        return !(geometry instanceof Polygonal || geometry instanceof Lineal || geometry instanceof Puntal);
    }

    private List<Geometry> byDimension(Geometry geometry) {
        return Planar.parts(geometry).stream()
                .collect(Collectors.groupingBy(Geometry::getDimension, TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(this::union)
                .collect(Collectors.toCollection(ArrayList::new));
    }

    /**
     * JTS's classic overlay comes first, as other stores use it, and so list the vertices of a result in its order. It checks its own
     * result, and the newer overlay takes the cases in which rounding or an invalid geometry defeats it.
     */
    private Geometry of(Geometry a, Geometry b, int operation) {
        return BoundedWork.onEdges(List.of(a, b), cancellation, () -> {
            try {
                return OverlayOp.overlayOp(a, b, operation);
            } catch (TopologyException | AssertionFailedException rounding) {
                return OverlayNGRobust.overlay(repaired(a), repaired(b), operation);
            }
        });
    }

    /** Real boundaries often cross themselves by a hair, as their coordinates were rounded. */
    private static Geometry repaired(Geometry geometry) {
        return geometry instanceof Polygonal && !geometry.isValid() ? GeometryFixer.fix(geometry) : geometry;
    }
}
