package dev.thence.geometry;

import com.google.common.base.Ascii;
import com.google.common.base.Splitter;
import dev.thence.geometry.globe.Buffers;
import dev.thence.geometry.globe.Geodesics;
import dev.thence.geometry.literal.GeometryValue;
import dev.thence.geometry.plane.BoundedWork;
import dev.thence.geometry.plane.GeometryException;
import dev.thence.geometry.plane.Planar;
import dev.thence.geometry.plane.Prepared;
import dev.thence.limit.Cancellation;
import java.util.HashMap;
import java.util.Map;
import org.eclipse.rdf4j.model.Value;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.operation.distance.IndexedFacetDistance;

/**
 * A unit of measure. Metres and their like are measured on the globe. Angles are measured on the flat map of longitude and latitude.
 *
 * @param size how many metres, square metres or degrees it is
 */
public record Unit(Unit.Kind kind, double size) {
    public static final Unit METRE = new Unit(Kind.LENGTH, 1);

    /** What it measures. */
    public enum Kind {
        LENGTH,
        AREA,
        ANGLE
    }

    private static final Map<String, Unit> BY_IRI = new HashMap<>();

    static {
        define(Kind.LENGTH, 1, "metre meter", "M");
        define(Kind.LENGTH, 1000, "kilometre kilometer", "KiloM");
        define(Kind.LENGTH, 0.01, "centimetre centimeter", "CentiM");
        define(Kind.LENGTH, 0.001, "millimetre millimeter", "MilliM");
        define(Kind.LENGTH, 0.3048, "foot", "FT");
        define(Kind.LENGTH, 0.9144, "yard", "YD");
        define(Kind.LENGTH, 1609.344, "mile statuteMile", "MI");
        define(Kind.LENGTH, 1852, "nauticalMile", "MI_N");
        define(Kind.AREA, 1, "squareMetre", "M2");
        define(Kind.AREA, 1e6, "squareKilometre", "KiloM2");
        define(Kind.AREA, 1e4, "hectare", "HA");
        define(Kind.AREA, 4046.8564224, "acre", "AC");
        define(Kind.ANGLE, 1, "degree", "DEG");
        define(Kind.ANGLE, 180 / Math.PI, "radian", "RAD");
    }

    /** Under its names in the vocabularies of the OGC and of OM, and in that of QUDT. */
    private static void define(Kind kind, double size, String names, String inQudt) {
        Unit unit = new Unit(kind, size);
        for (String name : Splitter.on(' ').split(names)) {
            BY_IRI.put("http://www.opengis.net/def/uom/OGC/1.0/" + name, unit);
            BY_IRI.put("http://www.ontology-of-units-of-measure.org/resource/om-2/" + name, unit);
        }
        BY_IRI.put("http://qudt.org/vocab/unit/" + inQudt, unit);
    }

    /** The unit of an IRI, or of a literal that spells one. */
    public static Unit named(Value name) {
        Unit unit = BY_IRI.get(name.stringValue());
        if (unit == null) {
            throw new GeometryException(
                    GeometryException.Kind.UNSUPPORTED,
                    "the unit <" + Ascii.truncate(name.stringValue(), 200, "...") + "> is not supported");
        }
        return unit;
    }

    /** Its size, where a length or an angle is wanted. */
    private double linear() {
        if (kind == Kind.AREA) {
            throw GeometryException.invalid("a unit of area cannot measure a length");
        }
        return size;
    }

    public double distance(GeometryValue first, GeometryValue second, Cancellation cancellation) {
        Prepared a = first.lonLat(cancellation);
        Prepared b = second.lonLat(cancellation);
        if (a.vertices() == 0 || b.vertices() == 0) {
            throw GeometryException.invalid("an empty geometry is at no distance");
        }
        if (kind != Kind.ANGLE) {
            return first.outline(cancellation).distance(second.outline(cancellation), cancellation) / linear();
        }
        Geometry larger = (a.vertices() > b.vertices() ? a : b).geometry();
        return a.intersects(b, cancellation)
                ? 0
                : BoundedWork.onVertices(
                                larger, cancellation, () -> IndexedFacetDistance.distance(a.geometry(), b.geometry()))
                        / size;
    }

    double length(GeometryValue value, Cancellation cancellation) {
        // Rings are transformed as lines, since the date line may cut a polygon, and the cut has no length.
        Geometry lines = value.system()
                .toLonLat(
                        Planar.gather(Planar.chains(value.geometry()).stream()
                                .map(Planar::chain)
                                .toList()),
                        cancellation);
        return (kind == Kind.ANGLE ? lines.getLength() : Geodesics.length(lines, cancellation)) / linear();
    }

    /** A unit of length or of angle stands for its square. */
    double area(GeometryValue value, Cancellation cancellation) {
        Geometry lonLat = value.lonLat(cancellation).geometry();
        return (kind == Kind.ANGLE ? lonLat.getArea() : Geodesics.area(lonLat, cancellation))
                / (kind == Kind.AREA ? size : size * size);
    }

    /** In the geometry's own system. */
    Geometry buffer(GeometryValue value, double radius, Cancellation cancellation) {
        Geometry lonLat = value.lonLat(cancellation).geometry();
        Buffers buffers = new Buffers(cancellation);
        return value.system()
                .fromLonLat(
                        kind == Kind.ANGLE
                                ? buffers.inPlane(lonLat, radius * size)
                                : buffers.onGlobe(lonLat, radius * linear()),
                        cancellation);
    }
}
