package dev.thence.geometry;

import dev.thence.geometry.literal.GeometryValue;
import dev.thence.geometry.plane.GeometryException;
import dev.thence.geometry.plane.Overlay;
import dev.thence.geometry.plane.Planar;
import dev.thence.limit.Cancellation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.eclipse.rdf4j.model.Literal;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;

/** The running value of one of GeoSPARQL's aggregates. The result has the syntax and the system of the first geometry. */
public final class GeoAggregate {
    private static final Map<String, Enclosure> ENCLOSURES = Map.of(
            "aggBoundingBox", Enclosure.BOX,
            "aggBoundingCircle", Enclosure.CIRCLE,
            "aggConvexHull", Enclosure.CONVEX_HULL,
            "aggConcaveHull", Enclosure.CONCAVE_HULL);

    private static final int VERTEX_BYTES = 64;
    private static final int PART_BYTES = 200;

    /** How many geometries are gathered before their convex hull takes their place, where that gives the same result. */
    private static final int BATCH = 4096;

    private final String name;
    private final double convexity;
    private final Cancellation cancellation;
    private final List<Geometry> held = new ArrayList<>();
    private final Centroid centroid = new Centroid();
    private @Nullable GeometryValue first;
    private long bytes;

    /** The convexity is the second argument of {@code aggConcaveHull}, if it has one. */
    public GeoAggregate(String localName, OptionalDouble convexity, Cancellation cancellation) {
        this.name = localName;
        this.convexity = convexity.orElse(Enclosure.USUAL_CONVEXITY);
        this.cancellation = cancellation;
    }

    public static boolean isNamed(String localName) {
        return ENCLOSURES.containsKey(localName) || localName.equals("aggUnion") || localName.equals("aggCentroid");
    }

    /** About how much heap it holds. */
    public long bytes() {
        return bytes;
    }

    public void add(GeometryValue value, long times) {
        first = first == null ? value : first;
        Geometry geometry = value.in(first.system(), cancellation);
        if (name.equals("aggCentroid")) {
            centroid.add(geometry, times);
            return;
        }
        hold(geometry);
        if (held.size() >= BATCH && ENCLOSURES.getOrDefault(name, Enclosure.CONCAVE_HULL) != Enclosure.CONCAVE_HULL) {
            Geometry hull = Enclosure.CONVEX_HULL.of(Planar.gather(held), 1, cancellation);
            held.clear();
            bytes = 0;
            hold(hull);
        }
    }

    private void hold(Geometry geometry) {
        held.add(geometry);
        bytes += PART_BYTES + (long) VERTEX_BYTES * geometry.getNumPoints();
    }

    public Literal result() {
        if (first == null) {
            throw GeometryException.invalid("the group has no geometry");
        }
        Enclosure enclosure = ENCLOSURES.get(name);
        Geometry result = enclosure != null
                ? enclosure.of(Planar.gather(held), convexity, cancellation)
                : name.equals("aggUnion") ? new Overlay(cancellation).union(held) : centroid.point();
        return first.literalOf(result, cancellation);
    }

    /** A mean of centroids, by area, by length or by number. Only the parts of the highest dimension count. */
    private static final class Centroid {
        private int dimension = -1;
        private double x;
        private double y;
        private double weight;

        void add(Geometry geometry, long times) {
            for (Geometry part : Planar.parts(geometry)) {
                int own = part.getArea() > 0 ? 2 : part.getLength() > 0 ? 1 : 0;
                if (own > dimension) {
                    dimension = own;
                    x = 0;
                    y = 0;
                    weight = 0;
                }
                if (own == dimension) {
                    double share = (double) times * (own == 2 ? part.getArea() : own == 1 ? part.getLength() : 1);
                    Point centre = part.getCentroid();
                    x += share * centre.getX();
                    y += share * centre.getY();
                    weight += share;
                }
            }
        }

        Point point() {
            return dimension < 0 ? Planar.FACTORY.createPoint() : Planar.point(x / weight, y / weight);
        }
    }
}
