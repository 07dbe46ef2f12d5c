package dev.thence.geometry.literal;

import dev.thence.geometry.globe.ReferenceSystem;
import dev.thence.geometry.plane.GeometryException;
import dev.thence.geometry.plane.Planar;
import java.math.BigDecimal;
import org.locationtech.jts.geom.Geometry;

/**
 * What a literal says.
 *
 * @param geometry with its axes in the order in which they are written
 * @param system the name of its reference system
 * @param namespace for GML, the namespace of its elements, which tells the version
 */
record Written(Geometry geometry, String system, String namespace) {
    /** How deeply collections may be nested. It counts brackets or elements, of which a polygon itself takes a few. */
    static final int MAX_DEPTH = 50;

    Written(Geometry geometry, String system) {
        this(geometry, system, GmlWriter.VERSION_3_2);
    }

    /** What a literal with no text means. */
    static Written empty() {
        return new Written(Planar.FACTORY.createGeometryCollection(), ReferenceSystem.CRS84.iri());
    }

    static void checkSize(long vertices, int depth) {
        if (vertices > GeometryValue.MAX_VERTICES) {
            throw GeometryException.tooLarge("it has more than " + GeometryValue.MAX_VERTICES + " vertices");
        }
        if (depth > MAX_DEPTH) {
            throw GeometryException.tooLarge("it is nested more than " + MAX_DEPTH + " deep");
        }
    }

    /** A number in its shortest form, with no exponent. */
    static String number(double number) {
        return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }
}
