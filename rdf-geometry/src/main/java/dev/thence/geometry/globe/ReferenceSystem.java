package dev.thence.geometry.globe;

import com.google.common.base.Ascii;
import dev.thence.geometry.plane.GeometryException;
import dev.thence.geometry.plane.Planar;
import dev.thence.limit.Cancellation;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.densify.Densifier;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;

/** A coordinate reference system, which says what place on the globe a pair of numbers means. */
public final class ReferenceSystem {
    private static final String OGC = "http://www.opengis.net/def/crs/";

    /** Longitude and then latitude, on WGS 84. A literal that names no system has this one. */
    public static final ReferenceSystem CRS84 = new ReferenceSystem(OGC + "OGC/1.3/CRS84", false, null);

    private static final Map<Integer, Optional<ReferenceSystem>> BY_CODE = new ConcurrentHashMap<>();

    private static final Pattern CRS84_NAME = Pattern.compile(
            "(?i)(https?://www\\.opengis\\.net/def/crs/OGC/[\\d.]+/|urn:ogc:def:crs:OGC:[\\d.]*:|OGC:)?CRS:?84h?");

    private static final Pattern EPSG_NAME = Pattern.compile(
            "(?i)(?:https?://www\\.opengis\\.net/def/crs/EPSG/[\\d.]+/|urn:(?:x-)?ogc:def:crs:EPSG:(?:[\\d.]*:)?|EPSG:)(\\d{1,5})");

    private final String iri;
    private final boolean northFirst;

    /** Null where the coordinates are the longitude and latitude of WGS 84 already. */
    private final @Nullable Projection projection;

    private ReferenceSystem(String iri, boolean northFirst, @Nullable Projection projection) {
        this.iri = iri;
        this.northFirst = northFirst;
        this.projection = projection;
    }

    /**
     * The system with an IRI, a URN or a code.
     *
     * @throws GeometryException with the name, if the system is not supported
     */
    public static ReferenceSystem named(String name) {
        if (name.equals(CRS84.iri) || CRS84_NAME.matcher(name).matches()) {
            return CRS84;
        }
        Matcher epsg = EPSG_NAME.matcher(name);
        Optional<ReferenceSystem> system = epsg.matches()
                ? BY_CODE.computeIfAbsent(Integer.valueOf(epsg.group(1)), ReferenceSystem::ofEpsg)
                : Optional.empty();
        return system.orElseThrow(() -> new GeometryException(
                GeometryException.Kind.UNSUPPORTED,
                "the reference system <" + Ascii.truncate(name, 200, "...") + "> is not supported"));
    }

    private static Optional<ReferenceSystem> ofEpsg(int code) {
        String iri = OGC + "EPSG/0/" + code;
        // These are WGS 84 itself, without heights and with them.
        return code == 4326 || code == 4979
                ? Optional.of(new ReferenceSystem(iri, true, null))
                : EpsgRegister.find(code)
                        .map(entry -> new ReferenceSystem(iri, entry.northFirst(), entry.projection()));
    }

    public String iri() {
        return iri;
    }

    /** Whether its coordinates are longitudes and latitudes that need no transformation. */
    public boolean isLonLat() {
        return projection == null;
    }

    /** Whether a literal has the latitude or the northing first. */
    public boolean isNorthFirst() {
        return northFirst;
    }

    /** Turns the axes as a literal has them into east and north, or back. */
    public Geometry reordered(Geometry geometry) {
        return northFirst ? Planar.moved(geometry, vertex -> new Coordinate(vertex.y, vertex.x)) : geometry;
    }

    /** The same places as a geometry of this system, in longitude and latitude. Long edges get more vertices. */
    public Geometry toLonLat(Geometry geometry, Cancellation cancellation) {
        return projection == null
                ? geometry
                : new Tracer(Tracer.straightIn(projection::toLonLat), Tracer.TOLERANCE, cancellation).trace(geometry);
    }

    /** The same places as a geometry in longitude and latitude, in this system. Long edges get more vertices. */
    public Geometry fromLonLat(Geometry lonLat, Cancellation cancellation) {
        if (projection == null || lonLat.isEmpty()) {
            return lonLat;
        }
        Densifier shorter = new Densifier(lonLat);
        shorter.setDistanceTolerance(Math.max(0.02, lonLat.getLength() / 100_000));
        shorter.setValidate(false);
        return CRS84.transform(shorter.getResultGeometry(), this, cancellation);
    }

    /** Moves each vertex into another system, and adds none. */
    public Geometry transform(Geometry geometry, ReferenceSystem target, Cancellation cancellation) {
        return projection == target.projection
                ? geometry
                : Planar.moved(geometry, vertex -> {
                    cancellation.check();
                    Coordinate lonLat = projection == null ? vertex : projection.toLonLat(vertex);
                    return target.projection == null ? lonLat : target.projection.fromLonLat(lonLat);
                });
    }

    /** Whether the coordinates of both mean the same, once their axes are in order. */
    public boolean sharesPlaneWith(ReferenceSystem other) {
        return projection == other.projection;
    }
}
