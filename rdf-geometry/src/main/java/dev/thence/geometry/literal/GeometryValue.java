package dev.thence.geometry.literal;

import static java.util.Objects.requireNonNull;

import dev.thence.geometry.globe.Outline;
import dev.thence.geometry.globe.ReferenceSystem;
import dev.thence.geometry.plane.BoundedWork;
import dev.thence.geometry.plane.GeometryException;
import dev.thence.geometry.plane.Planar;
import dev.thence.geometry.plane.Prepared;
import dev.thence.limit.Cancellation;
import dev.thence.term.xsd.TypedLiteral;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.CoordinateFilter;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.util.AssertionFailedException;

/** What a geometry literal denotes. It keeps what it works out for later calls, so it belongs to one thread. */
public final class GeometryValue {
    public static final int MAX_VERTICES = 1_000_000;

    /** A longer literal is refused without being read. */
    public static final int MAX_CHARACTERS = 64 << 20;

    private final Geometry geometry;
    private final Prepared own;
    private final ReferenceSystem system;
    private final Serialization serialization;
    private final String gmlNamespace;
    private @Nullable Prepared lonLat;
    private @Nullable Outline outline;

    private GeometryValue(Geometry geometry, ReferenceSystem system, Serialization serialization, String gmlNamespace) {
        this.geometry = geometry;
        this.own = new Prepared(geometry);
        this.system = system;
        this.serialization = serialization;
        this.gmlNamespace = gmlNamespace;
    }

    /**
     * Reads a literal.
     *
     * @throws GeometryException if the term is no geometry, with the reason
     */
    public static GeometryValue of(Value term) {
        Written written = read(term);
        ReferenceSystem system = ReferenceSystem.named(written.system());
        return new GeometryValue(
                system.reordered(written.geometry()),
                system,
                requireNonNull(Serialization.of(term)),
                written.namespace());
    }

    public static GeometryValue point(double longitude, double latitude) {
        return new GeometryValue(
                Planar.point(longitude, latitude), ReferenceSystem.CRS84, Serialization.WKT, GmlWriter.VERSION_3_2);
    }

    /** The IRI of a literal's reference system or, if that is not supported, its name as it is written. */
    public static String systemOf(Value term) {
        String name = read(term).system();
        try {
            return ReferenceSystem.named(name).iri();
        } catch (GeometryException unsupported) {
            return name;
        }
    }

    private static Written read(Value term) {
        Serialization serialization = Serialization.of(term);
        if (serialization == null) {
            throw GeometryException.invalid("it is not a geometry literal");
        }
        if (term.stringValue().length() > MAX_CHARACTERS) {
            throw GeometryException.tooLarge("it has more than " + MAX_CHARACTERS + " characters");
        }
        String text = term.stringValue().strip();
        try {
            Written written = text.isEmpty()
                    ? Written.empty()
                    : switch (serialization) {
                        case WKT -> Wkt.read(text);
                        case GEOJSON -> GeoJson.read(text);
                        case GML -> GmlReader.read(text);
                    };
            checkNumbers(written.geometry());
            return written;
        } catch (IllegalArgumentException | AssertionFailedException e) {
            // JTS refuses to make a ring that is not closed, or a line of one vertex.
            throw GeometryException.illFormed(String.valueOf(e.getMessage()));
        }
    }

    /** The bound keeps the products of coordinates finite. */
    private static void checkNumbers(Geometry geometry) {
        geometry.apply((CoordinateFilter) vertex -> {
            if (!(Math.abs(vertex.x) < 1e30 && Math.abs(vertex.y) < 1e30)
                    || Double.isInfinite(vertex.getZ())
                    || Double.isInfinite(vertex.getM())) {
                throw GeometryException.illFormed("a coordinate is not a number below 1e30");
            }
        });
    }

    /** The geometry in its own system, with east as x. */
    public Geometry geometry() {
        return geometry;
    }

    public ReferenceSystem system() {
        return system;
    }

    public Serialization serialization() {
        return serialization;
    }

    public int vertices() {
        return own.vertices();
    }

    /** Whether {@link #point} makes a geometry that every relation and distance treats as this one. */
    public boolean isLonLatPoint() {
        return geometry() instanceof Point && vertices() == 1 && system.isLonLat();
    }

    public Prepared lonLat(Cancellation cancellation) {
        lonLat = lonLat != null
                ? lonLat
                : system.isLonLat() ? own : new Prepared(system.toLonLat(geometry(), cancellation));
        return lonLat;
    }

    /** The geometry in the plane where it is compared with another: their own if they share one, and else that of longitude and latitude. */
    public Prepared beside(GeometryValue other, Cancellation cancellation) {
        return system.sharesPlaneWith(other.system) ? own : lonLat(cancellation);
    }

    /** The geometry in the plane of some system. */
    public Geometry in(ReferenceSystem target, Cancellation cancellation) {
        return system.sharesPlaneWith(target)
                ? geometry()
                : target.fromLonLat(lonLat(cancellation).geometry(), cancellation);
    }

    public Outline outline(Cancellation cancellation) {
        outline = outline == null ? new Outline(lonLat(cancellation)) : outline;
        return outline;
    }

    /** A literal for another geometry of this system, in the same syntax as this one. */
    public Literal literalOf(Geometry result, Cancellation cancellation) {
        return literalOf(result, system, serialization, cancellation);
    }

    /** A literal for a geometry of any system, in any syntax. */
    public Literal literalOf(
            Geometry result, ReferenceSystem itsSystem, Serialization syntax, Cancellation cancellation) {
        Written.checkSize(result.getNumPoints(), 0);
        checkNumbers(result);
        Geometry written = syntax == Serialization.GEOJSON
                ? itsSystem.transform(result, ReferenceSystem.CRS84, cancellation)
                : itsSystem.reordered(result);
        String text = BoundedWork.onVertices(written, cancellation, () -> switch (syntax) {
            case WKT -> Wkt.write(written, itsSystem);
            case GEOJSON -> GeoJson.write(written);
            case GML -> GmlWriter.write(written, itsSystem, gmlNamespace);
        });
        return TypedLiteral.of(text, syntax.datatype());
    }
}
