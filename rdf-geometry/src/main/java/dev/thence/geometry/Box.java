package dev.thence.geometry;

import dev.thence.geometry.globe.Geodesics;
import dev.thence.geometry.globe.Outline;
import dev.thence.geometry.literal.GeometryValue;
import dev.thence.geometry.plane.GeometryException;
import dev.thence.geometry.plane.Planar;
import dev.thence.limit.Cancellation;
import java.util.List;
import java.util.stream.DoubleStream;
import org.locationtech.jts.geom.Envelope;

/**
 * A range of longitudes and latitudes. An index keeps a box for each geometry, and is searched with boxes too. Both kinds err on the large
 * side, so that the index misses nothing that a function would accept.
 */
public record Box(double west, double south, double east, double north) {
    /** It has every coordinate that a literal can have, on the globe or off it. */
    public static final Box EVERYWHERE = new Box(-1e31, -1e31, 1e31, 1e31);

    /** Empty geometries are equal to each other, so they all get this box. */
    private static final Box OF_EMPTY = new Box(0, 0, 0, 0);

    /** In degrees. It is ten times what a short curve may stray when it is drawn. */
    private static final double MARGIN = 1e-5;

    /** No degree of latitude has fewer metres, and no degree of longitude has fewer than this times the cosine of its latitude. */
    private static final double METRES_IN_A_DEGREE = 110_500;

    /** In a projection's units. A larger geometry may enclose both poles, and then lies outside the box of its edges. */
    private static final double LARGE = 1e7;

    private static Box of(Envelope envelope) {
        return new Box(envelope.getMinX(), envelope.getMinY(), envelope.getMaxX(), envelope.getMaxY());
    }

    /** A box around a geometry whose edges are straight, as they are for the relations. */
    static Box ofFlat(GeometryValue value, Cancellation cancellation) {
        if (value.vertices() == 0) {
            return OF_EMPTY;
        }
        if (value.system().isLonLat()) {
            return of(Planar.extent(value.geometry()));
        }
        try {
            Envelope envelope = Planar.extent(value.lonLat(cancellation).geometry());
            double margin = MARGIN + envelope.maxExtent() / 1000;
            Box drawn = of(envelope).grown(margin, margin);
            if (Planar.extent(value.geometry()).maxExtent() > LARGE
                    || drawn.west > drawn.east
                    || drawn.east - drawn.west > 180) {
                return EVERYWHERE;
            }
            // Near a pole or the date line, the smallest step may change the longitude by any amount.
            return drawn.north > 89 || drawn.south < -89 || drawn.west < -180 || drawn.east > 180
                    ? drawn.atAllLongitudes()
                    : drawn;
        } catch (GeometryException offTheGlobe) {
            // It may still meet another geometry in its own plane.
            return EVERYWHERE;
        }
    }

    /** A box around a geometry whether its edges are straight or, as they are for distances, geodesics. */
    public static Box of(GeometryValue value, Cancellation cancellation) {
        Box flat = ofFlat(value, cancellation);
        if (value.vertices() <= 1
                || flat.equals(EVERYWHERE)
                || !Geodesics.isOnGlobe(value.lonLat(cancellation).geometry())) {
            return flat;
        }
        // A geodesic bulges towards the pole by less than an eighth of the square of its width, in radians. A wide one
        // may pass the pole.
        double widest =
                Math.toRadians(Outline.widestEdge(value.lonLat(cancellation).geometry()));
        return widest > Math.PI / 2 ? EVERYWHERE : flat.grown(0, Math.toDegrees(widest * widest / 8));
    }

    /** Boxes of which one meets the box of any geometry that is within a distance of this one. */
    static List<Box> within(double distance, Unit unit, GeometryValue value, Cancellation cancellation) {
        if (!(distance >= 0)) {
            return List.of();
        }
        if (unit.kind() == Unit.Kind.ANGLE) {
            double degrees = distance * unit.size() * 1.001 + MARGIN;
            return List.of(ofFlat(value, cancellation).grown(degrees, degrees));
        }
        double degrees = distance * unit.size() / METRES_IN_A_DEGREE + MARGIN;
        Box band = of(value, cancellation).grown(0, degrees);
        double latitude = Math.max(band.north, -band.south);
        if (latitude >= 89.999) {
            return List.of(band.atAllLongitudes());
        }
        Box box = band.grown(degrees / Math.cos(Math.toRadians(latitude)), 0);
        return DoubleStream.of(0, -360, 360, -720, 720)
                .mapToObj(turn -> new Box(box.west + turn, box.south, box.east + turn, box.north))
                .filter(turned -> turned.east >= -360 && turned.west <= 360)
                .toList();
    }

    private Box grown(double eastAndWest, double northAndSouth) {
        return new Box(west - eastAndWest, south - northAndSouth, east + eastAndWest, north + northAndSouth);
    }

    private Box atAllLongitudes() {
        return new Box(EVERYWHERE.west, south, EVERYWHERE.east, north);
    }

    public boolean meets(double otherWest, double otherSouth, double otherEast, double otherNorth) {
        return west <= otherEast && east >= otherWest && south <= otherNorth && north >= otherSouth;
    }
}
