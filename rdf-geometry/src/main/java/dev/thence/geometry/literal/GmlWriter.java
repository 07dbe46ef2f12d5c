package dev.thence.geometry.literal;

import com.google.common.base.Ascii;
import com.google.common.xml.XmlEscapers;
import dev.thence.geometry.globe.ReferenceSystem;
import dev.thence.geometry.plane.Planar;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryCollection;
import org.locationtech.jts.geom.Lineal;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.Polygonal;
import org.locationtech.jts.geom.Puntal;

/** Writes the elements of GML 3's profile for simple features. */
final class GmlWriter {
    static final String VERSION_3_2 = "http://www.opengis.net/gml/3.2";

    private final StringBuilder out = new StringBuilder();
    private final boolean heights;

    private GmlWriter(boolean heights) {
        this.heights = heights;
    }

    static String write(Geometry geometry, ReferenceSystem system, String namespace) {
        GmlWriter writer = new GmlWriter(Planar.hasZ(geometry));
        writer.geometry(
                geometry,
                " srsName=\"" + system.iri() + "\" xmlns:gml=\""
                        + XmlEscapers.xmlAttributeEscaper().escape(namespace) + "\"");
        return writer.out.toString();
    }

    private void geometry(Geometry geometry, String attributes) {
        if (geometry instanceof Polygon polygon) {
            List<LinearRing> rings = Planar.rings(polygon);
            element("Polygon", attributes, () -> {
                for (int i = 0; i < rings.size(); i++) {
                    LinearRing ring = rings.get(i);
                    element(i == 0 ? "exterior" : "interior", "", () -> geometry(ring, ""));
                }
            });
        } else if (geometry instanceof GeometryCollection) {
            String kind = geometry instanceof Polygonal
                    ? "Surface"
                    : geometry instanceof Lineal ? "Curve" : geometry instanceof Puntal ? "Point" : "Geometry";
            element(
                    "Multi" + kind,
                    attributes,
                    () -> IntStream.range(0, geometry.getNumGeometries())
                            .forEach(n -> element(
                                    Ascii.toLowerCase(kind) + "Member",
                                    "",
                                    () -> geometry(geometry.getGeometryN(n), ""))));
        } else {
            element(
                    geometry.getGeometryType(),
                    attributes,
                    () -> element(
                            geometry instanceof Point ? "pos" : "posList",
                            heights ? " srsDimension=\"3\"" : "",
                            () -> positions(geometry)));
        }
    }

    private void positions(Geometry chain) {
        out.append(Stream.of(chain.getCoordinates())
                .flatMapToDouble(vertex ->
                        DoubleStream.of(vertex.x, vertex.y, vertex.getZ()).limit(heights ? 3 : 2))
                .mapToObj(Written::number)
                .collect(Collectors.joining(" ")));
    }

    private void element(String name, String attributes, Runnable content) {
        out.append("<gml:").append(name).append(attributes).append('>');
        content.run();
        out.append("</gml:").append(name).append('>');
    }
}
