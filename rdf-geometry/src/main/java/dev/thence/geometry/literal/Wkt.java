package dev.thence.geometry.literal;

import com.google.common.base.Ascii;
import dev.thence.geometry.globe.ReferenceSystem;
import dev.thence.geometry.plane.GeometryException;
import dev.thence.geometry.plane.Planar;
import java.util.EnumSet;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.PrecisionModel;
import org.locationtech.jts.io.Ordinate;
import org.locationtech.jts.io.OrdinateFormat;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKTReader;
import org.locationtech.jts.io.WKTWriter;

/** Well-known text, after the IRI of a reference system if it has one. */
final class Wkt {
    private Wkt() {}

    static Written read(String literal) {
        int close = literal.startsWith("<") ? literal.indexOf('>') : -1;
        String system = close < 0 ? ReferenceSystem.CRS84.iri() : literal.substring(1, close);
        String text = literal.substring(close + 1).strip();
        if (text.isEmpty()) {
            return new Written(Written.empty().geometry(), system);
        }
        checkBrackets(text);
        try {
            return new Written(new WKTReader(Planar.FACTORY).read(text), system);
        } catch (ParseException e) {
            throw GeometryException.illFormed(String.valueOf(e.getMessage()).replaceFirst(" \\(line \\d+\\)$", ""));
        }
    }

    /** JTS's reader has no limits, and passes over comments and whatever follows the geometry. */
    private static void checkBrackets(String text) {
        int depth = 0;
        int commas = 0;
        boolean isClosed = false;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (isClosed || c == '#') {
                throw GeometryException.illFormed("there is text after the geometry");
            }
            depth += c == '(' ? 1 : c == ')' ? -1 : 0;
            commas += c == ',' ? 1 : 0;
            isClosed = c == ')' && depth <= 0;
            Written.checkSize(commas + 1L, depth);
        }
        int bracket = text.indexOf('(');
        int empty = Ascii.toUpperCase(bracket < 0 ? text : text.substring(0, bracket))
                .indexOf("EMPTY");
        if (empty >= 0 && empty + "EMPTY".length() < text.length()) {
            throw GeometryException.illFormed("there is text after the geometry");
        }
    }

    static String write(Geometry geometry, ReferenceSystem system) {
        EnumSet<Ordinate> ordinates = EnumSet.of(Ordinate.X, Ordinate.Y);
        if (Planar.hasZ(geometry)) {
            ordinates.add(Ordinate.Z);
        }
        if (Planar.hasM(geometry)) {
            ordinates.add(Ordinate.M);
        }
        WKTWriter writer = new WKTWriter(4);
        writer.setOutputOrdinates(ordinates);
        writer.setPrecisionModel(new PrecisionModel() {
            private static final long serialVersionUID = 1;

            /** JTS writes this many digits after the point. Its usual 16 would round small numbers. */
            @Override
            public int getMaximumSignificantDigits() {
                return OrdinateFormat.MAX_FRACTION_DIGITS;
            }
        });
        // A ring is JTS's own type, which other readers do not know.
        String text = writer.write(geometry).replace("LINEARRING", "LINESTRING");
        return system == ReferenceSystem.CRS84 ? text : "<" + system.iri() + "> " + text;
    }
}
