package dev.thence.geometry;

import dev.thence.geometry.plane.BoundedWork;
import dev.thence.geometry.plane.GeometryException;
import dev.thence.geometry.plane.Planar;
import dev.thence.limit.Cancellation;
import org.locationtech.jts.algorithm.MinimumBoundingCircle;
import org.locationtech.jts.algorithm.hull.ConcaveHull;
import org.locationtech.jts.geom.Geometry;

/** The geometries that sum up another. Each is both a function of one geometry and an aggregate of many. */
enum Enclosure {
    BOX,
    CIRCLE,
    CONVEX_HULL,
    CONCAVE_HULL;

    /** A concave hull's longest edge, as a share of the way from the shortest to the longest edge between neighbouring vertices. */
    static final double USUAL_CONVEXITY = 0.5;

    /** The triangles of a concave hull take more than linear time. */
    private static final int MAX_CONCAVE_VERTICES = 100_000;

    /** The convexity matters only to a concave hull. */
    Geometry of(Geometry geometry, double convexity, Cancellation cancellation) {
        if (this == CONCAVE_HULL && geometry.getNumPoints() > MAX_CONCAVE_VERTICES) {
            throw GeometryException.tooLarge(
                    "a concave hull can be made of " + MAX_CONCAVE_VERTICES + " vertices at most");
        }
        if (!(convexity >= 0 && convexity <= 1)) {
            throw GeometryException.invalid("the convexity of a hull is a number from 0 to 1");
        }
        return BoundedWork.onVertices(geometry, cancellation, () -> switch (this) {
            case BOX -> geometry.getEnvelope();
            case CIRCLE -> circle(geometry);
            case CONVEX_HULL -> geometry.convexHull();
            case CONCAVE_HULL -> {
                Geometry convex = geometry.convexHull();
                yield convex.getDimension() < 2 || convex.isEmpty()
                        ? convex
                        : ConcaveHull.concaveHullByLengthRatio(geometry, convexity);
            }
        });
    }

    /** A polygon of 64 sides that lies around the circle, so that it still covers the geometry. */
    private static Geometry circle(Geometry geometry) {
        MinimumBoundingCircle circle = new MinimumBoundingCircle(geometry);
        return geometry.isEmpty() || circle.getRadius() == 0
                ? circle.getCircle()
                : Planar.FACTORY
                        .createPoint(circle.getCentre())
                        .buffer(circle.getRadius() * 1.000001 / Math.cos(Math.PI / 64), 16);
    }
}
