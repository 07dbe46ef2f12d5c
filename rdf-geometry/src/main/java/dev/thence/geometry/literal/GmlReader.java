package dev.thence.geometry.literal;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.Iterables;
import com.google.common.collect.Streams;
import com.google.common.primitives.Doubles;
import dev.thence.geometry.globe.ReferenceSystem;
import dev.thence.geometry.plane.GeometryException;
import dev.thence.geometry.plane.Planar;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateList;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;

/** Reads the geometries of GML 2 and 3 that have straight edges. Elements are known by their local names, as the namespaces vary in practice. */
final class GmlReader {
    private static final Splitter BLANKS = Splitter.on(CharMatcher.whitespace()).omitEmptyStrings();

    /** An element, with the vertices and the geometries that lie directly within it. */
    private record Content(List<Coordinate> vertices, List<Geometry> parts) {}

    private final XMLStreamReader in;
    private @Nullable String system;
    private long vertices;

    private GmlReader(XMLStreamReader in) {
        this.in = in;
    }

    static Written read(String text) {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        // A literal is often cut out of a document that declared its prefix.
        factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
        try {
            return new GmlReader(factory.createXMLStreamReader(new StringReader(text))).document();
        } catch (XMLStreamException e) {
            throw GeometryException.illFormed(
                    "it is not GML: " + String.valueOf(e.getMessage()).replaceFirst("(?s).*Message: ", ""));
        }
    }

    private Written document() throws XMLStreamException {
        in.nextTag();
        String prefix = in.getLocalName().replaceFirst(":?[^:]*$", "");
        String namespace = attribute(prefix.isEmpty() ? "xmlns" : prefix, GmlWriter.VERSION_3_2);
        Content root = new Content(new ArrayList<>(), new ArrayList<>());
        element(root, 2, 0);
        while (in.hasNext()) {
            in.next();
        }
        if (root.parts.size() != 1) {
            throw GeometryException.illFormed("it is not one geometry");
        }
        return new Written(root.parts.get(0), system == null ? ReferenceSystem.CRS84.iri() : system, namespace);
    }

    private String attribute(String name, String otherwise) {
        for (int i = 0; i < in.getAttributeCount(); i++) {
            if (in.getAttributeLocalName(i).equals(name)) {
                return in.getAttributeValue(i).strip();
            }
        }
        return otherwise;
    }

    /** Reads the element that has just started, and adds what it stands for to its parent's content. */
    private void element(Content parent, int outerDimension, int depth) throws XMLStreamException {
        Written.checkSize(vertices, depth);
        String name = in.getLocalName().substring(in.getLocalName().indexOf(':') + 1);
        int dimension = (int) number(attribute("srsDimension", String.valueOf(outerDimension)));
        String named = attribute("srsName", "");
        if (!named.isEmpty() && system != null && !named.equals(system)) {
            throw GeometryException.illFormed("its parts have different reference systems");
        }
        if (!attribute("href", "").isEmpty()) {
            throw GeometryException.illFormed("it refers to a geometry outside the literal");
        }
        system = named.isEmpty() ? system : named;
        switch (name) {
            case "name", "description", "identifier" -> in.getElementText();
            case "posList" -> positions(in.getElementText(), dimension, parent);
            case "pos", "lowerCorner", "upperCorner" -> position(BLANKS.split(in.getElementText()), parent);
            case "coordinates" -> tuples(parent);
            case "coord" -> {
                List<String> numbers = new ArrayList<>();
                while (in.nextTag() == XMLStreamConstants.START_ELEMENT) {
                    numbers.add(in.getElementText());
                }
                position(numbers, parent);
            }
            default -> {
                Content content = new Content(new ArrayList<>(), new ArrayList<>());
                while (in.nextTag() == XMLStreamConstants.START_ELEMENT) {
                    element(content, dimension, depth + 1);
                }
                // In GML a geometry's name starts with a capital, and that of a property which only holds geometries
                // does not.
                parent.parts.addAll(
                        Character.isUpperCase(name.charAt(0)) ? List.of(geometry(name, content)) : content.parts);
            }
        }
    }

    private void positions(String text, int dimension, Content parent) {
        for (List<String> numbers : Iterables.partition(BLANKS.split(text), Math.max(2, Math.min(dimension, 4)))) {
            if (numbers.size() != dimension) {
                throw GeometryException.illFormed(
                        "its numbers do not make whole positions of " + dimension + " dimensions");
            }
            position(numbers, parent);
        }
    }

    /** GML 2's list, which may choose its own separators. */
    private void tuples(Content parent) throws XMLStreamException {
        String inTuple = attribute("cs", ",");
        String betweenTuples = attribute("ts", "");
        String point = attribute("decimal", ".");
        Splitter tuples = betweenTuples.isEmpty()
                ? BLANKS
                : Splitter.on(betweenTuples).trimResults().omitEmptyStrings();
        Splitter numbers = inTuple.isEmpty() ? BLANKS : Splitter.on(inTuple);
        for (String tuple : tuples.split(in.getElementText())) {
            position(Iterables.transform(numbers.split(tuple), number -> number.replace(point, ".")), parent);
        }
    }

    private void position(Iterable<String> words, Content parent) {
        double[] numbers =
                Streams.stream(words).limit(4).mapToDouble(GmlReader::number).toArray();
        if (numbers.length == 1 || numbers.length == 4) {
            throw GeometryException.illFormed("a position must have two or three numbers");
        }
        if (numbers.length > 0) {
            Written.checkSize(++vertices, 0);
            parent.vertices.add(new Coordinate(numbers[0], numbers[1], numbers.length > 2 ? numbers[2] : Double.NaN));
        }
    }

    private static double number(String word) {
        String text = word.strip();
        Double number = CharMatcher.anyOf("0123456789+-.eE").matchesAllOf(text) ? Doubles.tryParse(text) : null;
        if (number == null) {
            throw GeometryException.illFormed("'" + Ascii.truncate(text, 40, "...") + "' is not a number");
        }
        return number;
    }

    private static Geometry geometry(String name, Content content) {
        GeometryFactory make = Planar.FACTORY;
        List<Geometry> parts = content.parts;
        return switch (name) {
            case "Point" -> make.createPoint(make.getCoordinateSequenceFactory().create(chain(content)));
            case "LineString", "LineStringSegment", "Curve", "CompositeCurve" -> make.createLineString(chain(content));
            case "LinearRing", "Ring" -> make.createLinearRing(chain(content));
            case "Polygon", "PolygonPatch", "Triangle", "Rectangle" -> {
                LinearRing[] rings = only(LinearRing.class, parts).toArray(LinearRing[]::new);
                yield rings.length == 0
                        ? make.createPolygon()
                        : make.createPolygon(rings[0], Arrays.copyOfRange(rings, 1, rings.length));
            }
            case "Envelope", "Box" -> {
                if (content.vertices.size() != 2) {
                    throw GeometryException.illFormed("an envelope must have two corners");
                }
                yield make.toGeometry(new Envelope(content.vertices.get(0), content.vertices.get(1)));
            }
            case "Surface", "CompositeSurface" -> make.buildGeometry(only(Polygon.class, parts));
            case "MultiPoint" -> make.createMultiPoint(only(Point.class, parts).toArray(Point[]::new));
            case "MultiCurve", "MultiLineString" ->
                make.createMultiLineString(only(LineString.class, parts).toArray(LineString[]::new));
            case "MultiSurface", "MultiPolygon" ->
                make.createMultiPolygon(only(Polygon.class, parts).toArray(Polygon[]::new));
            case "MultiGeometry" -> make.createGeometryCollection(parts.toArray(Geometry[]::new));
            default ->
                throw GeometryException.illFormed(
                        "the element " + Ascii.truncate(name, 40, "...") + " is not supported");
        };
    }

    /** Its own vertices, or else those of its points or its segments in turn. */
    private static Coordinate[] chain(Content content) {
        CoordinateList chain = new CoordinateList(content.vertices.toArray(Coordinate[]::new));
        content.parts.forEach(part -> chain.add(part.getCoordinates(), false));
        return chain.toCoordinateArray();
    }

    private static List<Geometry> only(Class<? extends Geometry> type, List<Geometry> geometries) {
        List<Geometry> parts =
                geometries.stream().flatMap(each -> Planar.parts(each).stream()).toList();
        if (!parts.stream().allMatch(type::isInstance)) {
            throw GeometryException.illFormed("an element holds something other than a " + type.getSimpleName());
        }
        return parts;
    }
}
