package dev.thence.geometry.plane;

import dev.thence.limit.Cancellation;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryCollection;
import org.locationtech.jts.geom.IntersectionMatrix;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.Polygonal;
import org.locationtech.jts.operation.relateng.RelateNG;
import org.locationtech.jts.operation.relateng.TopologyPredicate;

/**
 * A geometry with the indexes of its edges, which are built at first use and make each further comparison fast. It belongs to one thread.
 *
 * <p>How two geometries lie is told by their intersection matrix, which is known as DE-9IM. For the interior, the boundary and the exterior
 * of one, and for those of the other, it has the dimension of what they share.
 */
public final class Prepared {
    /** The matrices of a point and an area, by the point's {@link Location}. */
    private static final List<IntersectionMatrix> POINT_AND_AREA = matrices("0FFFFF212", "F0FFFF212", "FF0FFF212");

    private static final List<IntersectionMatrix> AREA_AND_POINT = matrices("0F2FF1FF2", "FF20F1FF2", "FF2FF10F2");

    private final Geometry geometry;
    private final int vertices;
    private final Envelope box;
    private final boolean isRectangle;
    private @Nullable RelateNG edges;
    private @Nullable IndexedPointInAreaLocator locator;

    public Prepared(Geometry geometry) {
        // An empty member would count towards a collection's dimension.
        this.geometry = geometry.getClass() == GeometryCollection.class && !geometry.isEmpty()
                ? Planar.gather(List.of(geometry))
                : geometry;
        this.vertices = geometry.getNumPoints();
        this.box = geometry.getEnvelopeInternal();
        this.isRectangle = vertices == 5 && geometry.isRectangle() && geometry.getArea() > 0;
    }

    private static List<IntersectionMatrix> matrices(String... cells) {
        return Stream.of(cells).map(IntersectionMatrix::new).toList();
    }

    public Geometry geometry() {
        return geometry;
    }

    public int vertices() {
        return vertices;
    }

    public boolean mayMeet(Prepared other) {
        return box.intersects(other.box);
    }

    public boolean mayCover(Prepared other) {
        return box.covers(other.box);
    }

    public boolean intersects(Prepared other, Cancellation cancellation) {
        return mayMeet(other) && matrix(other, true, cancellation).isIntersects();
    }

    /** The caller must not change it. */
    public IntersectionMatrix matrix(Prepared other, Cancellation cancellation) {
        return matrix(other, false, cancellation);
    }

    /** The choice of method depends on the two geometries alone, so even an invalid one always gets the same answer. */
    private IntersectionMatrix matrix(Prepared other, boolean untilContact, Cancellation cancellation) {
        if (vertices == 0) {
            // Only the exterior of an empty geometry has any points. JTS fails on some of these.
            return new IntersectionMatrix("FFFFFF" + other.interiorAndBoundary() + "2");
        }
        if (other.vertices == 0) {
            return other.matrix(this, untilContact, cancellation).transpose();
        }
        if (vertices == 1 && other.isArea()) {
            return POINT_AND_AREA.get(other.locate(geometry.getCoordinate()));
        }
        if (other.vertices == 1 && isArea()) {
            return AREA_AND_POINT.get(locate(other.geometry.getCoordinate()));
        }
        if (vertices < other.vertices) {
            return other.matrix(this, untilContact, cancellation).transpose();
        }
        RelateNG prepared = edges == null ? RelateNG.prepare(geometry) : edges;
        edges = prepared;
        MatrixFiller filler = new MatrixFiller(List.of(geometry, other.geometry), untilContact, cancellation);
        BoundedWork.attempt(() -> prepared.evaluate(other.geometry, filler));
        return filler.matrix;
    }

    /** Their dimensions, as cells of a matrix. */
    private String interiorAndBoundary() {
        return vertices == 0
                ? "FF"
                : geometry.getDimension()
                        + (geometry.getBoundaryDimension() < 0 ? "F" : "" + geometry.getBoundaryDimension());
    }

    private boolean isArea() {
        return geometry instanceof Polygonal;
    }

    private int locate(Coordinate point) {
        if (!box.covers(point)) {
            return Location.EXTERIOR;
        }
        if (isRectangle) {
            return point.x == box.getMinX()
                            || point.x == box.getMaxX()
                            || point.y == box.getMinY()
                            || point.y == box.getMaxY()
                    ? Location.BOUNDARY
                    : Location.INTERIOR;
        }
        locator = locator == null ? new IndexedPointInAreaLocator(geometry) : locator;
        return locator.locate(point);
    }

    /** Takes down what JTS finds. It is asked at each step whether it has heard enough, which is the chance to stop. */
    private static final class MatrixFiller implements TopologyPredicate {

        final IntersectionMatrix matrix = new IntersectionMatrix("FFFFFFFF2");
        private final List<Geometry> inputs;
        private final boolean untilContact;
        private final Cancellation cancellation;
        private long steps;

        MatrixFiller(List<Geometry> inputs, boolean untilContact, Cancellation cancellation) {
            this.inputs = inputs;
            this.untilContact = untilContact;
            this.cancellation = cancellation;
        }

        @Override
        public String name() {
            return "matrix";
        }

        @Override
        public boolean requireSelfNoding() {
            return !untilContact;
        }

        @Override
        public boolean requireInteraction() {
            return false;
        }

        @Override
        public boolean requireExteriorCheck(boolean ofFirst) {
            return !untilContact;
        }

        @Override
        public void updateDimension(int inFirst, int inSecond, int dimension) {
            matrix.setAtLeast(inFirst, inSecond, dimension);
            step();
        }

        /** JTS keeps each crossing in the heap. Counting them first would slow every comparison, so that waits until one has proved long. */
        private void step() {
            if (++steps % 256 == 0) {
                cancellation.check();
            }
            if (steps == BoundedWork.MAX_CROSSINGS && !untilContact) {
                BoundedWork.checkEdges(inputs, cancellation);
            }
        }

        @Override
        public void finish() {}

        @Override
        public boolean isKnown() {
            step();
            return untilContact && matrix.isIntersects();
        }

        @Override
        public boolean value() {
            return matrix.isIntersects();
        }
    }
}
