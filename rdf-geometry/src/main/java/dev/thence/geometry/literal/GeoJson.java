package dev.thence.geometry.literal;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.google.common.base.Ascii;
import dev.thence.geometry.globe.ReferenceSystem;
import dev.thence.geometry.plane.GeometryException;
import dev.thence.geometry.plane.Planar;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryCollection;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;

/** The geometry objects of RFC 7946. They are always in longitude and latitude. */
final class GeoJson {
    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
            .build();

    private final JsonParser in;
    private long vertices;

    private GeoJson(JsonParser in) {
        this.in = in;
    }

    static Written read(String text) {
        try (JsonParser in = JSON.createParser(text)) {
            in.nextToken();
            Object tree = new GeoJson(in).tree(0);
            if (in.nextToken() != null) {
                throw GeometryException.illFormed("there is text after the geometry");
            }
            return new Written(geometry(tree), system(tree));
        } catch (IOException e) {
            throw GeometryException.illFormed("it is not JSON: "
                    + (e instanceof JsonProcessingException json
                            ? json.getOriginalMessage().replaceFirst("(?s)( \\(|:).*", "")
                            : e.getMessage()));
        }
    }

    /** Members come in any order, so the text is first read into maps and lists. A list of numbers becomes a vertex at once. */
    private Object tree(int depth) throws IOException {
        Written.checkSize(vertices, depth);
        if (in.currentToken() == JsonToken.START_OBJECT) {
            Map<String, Object> members = new HashMap<>();
            for (String name = in.nextFieldName(); name != null; name = in.nextFieldName()) {
                in.nextToken();
                members.put(name, tree(depth + 1));
            }
            return members;
        }
        if (in.currentToken() != JsonToken.START_ARRAY) {
            return in.currentToken().isNumeric() ? (Object) in.getDoubleValue() : in.getText();
        }
        List<Object> items = new ArrayList<>();
        while (in.nextToken() != JsonToken.END_ARRAY) {
            items.add(tree(depth + 1));
            Written.checkSize(items.size(), depth);
        }
        if (items.size() < 2 || !items.stream().allMatch(Double.class::isInstance)) {
            return items;
        }
        vertices++;
        return new Coordinate(
                (Double) items.get(0), (Double) items.get(1), items.size() > 2 ? (Double) items.get(2) : Double.NaN);
    }

    /** GeoJSON once let an object name another system. That is refused, as its numbers would otherwise be taken for degrees. */
    private static String system(Object tree) {
        Object name = member(member(member(tree, "crs"), "properties"), "name");
        if (name != null && !ReferenceSystem.named(name.toString()).isLonLat()) {
            throw GeometryException.illFormed("GeoJSON must be in longitude and latitude, and not in " + name);
        }
        return ReferenceSystem.CRS84.iri();
    }

    private static @Nullable Object member(@Nullable Object object, String name) {
        return object instanceof Map<?, ?> members ? members.get(name) : null;
    }

    private static Geometry geometry(Object object) {
        Object type = member(object, "type");
        Object coordinates = member(object, "coordinates");
        if (type == null && "null".equals(member(object, "geometry"))) {
            return Written.empty().geometry();
        }
        GeometryFactory make = Planar.FACTORY;
        return switch (String.valueOf(type)) {
            case "Point" -> List.of().equals(coordinates) ? make.createPoint() : make.createPoint(vertex(coordinates));
            case "LineString" -> make.createLineString(chain(coordinates));
            case "Polygon" -> polygon(coordinates);
            case "MultiPoint" -> make.createMultiPointFromCoords(chain(coordinates));
            case "MultiLineString" ->
                make.createMultiLineString(items(coordinates)
                        .map(line -> make.createLineString(chain(line)))
                        .toArray(LineString[]::new));
            case "MultiPolygon" ->
                make.createMultiPolygon(items(coordinates).map(GeoJson::polygon).toArray(Polygon[]::new));
            case "GeometryCollection" ->
                make.createGeometryCollection(items(member(object, "geometries"))
                        .map(GeoJson::geometry)
                        .toArray(Geometry[]::new));
            default ->
                throw GeometryException.illFormed(
                        type == null
                                ? "it is not an object with a type"
                                : Ascii.truncate(type.toString(), 40, "...") + " is not a type of geometry");
        };
    }

    private static Polygon polygon(@Nullable Object rings) {
        LinearRing[] all = items(rings)
                .map(ring -> Planar.FACTORY.createLinearRing(chain(ring)))
                .toArray(LinearRing[]::new);
        return all.length == 0
                ? Planar.FACTORY.createPolygon()
                : Planar.FACTORY.createPolygon(all[0], Arrays.copyOfRange(all, 1, all.length));
    }

    private static Coordinate[] chain(@Nullable Object vertices) {
        return items(vertices).map(GeoJson::vertex).toArray(Coordinate[]::new);
    }

    private static Stream<?> items(@Nullable Object list) {
        if (list instanceof List<?> items) {
            return items.stream();
        }
        throw misfit();
    }

    private static Coordinate vertex(@Nullable Object position) {
        if (position instanceof Coordinate vertex) {
            return vertex;
        }
        throw misfit();
    }

    private static GeometryException misfit() {
        return GeometryException.illFormed("its coordinates do not fit its type");
    }

    static String write(Geometry geometry) {
        String type = geometry instanceof LinearRing ? "LineString" : geometry.getGeometryType();
        String content = type.equals("GeometryCollection")
                ? "\"geometries\":" + array(members(geometry).map(GeoJson::write))
                : "\"coordinates\":" + coordinates(geometry, Planar.hasZ(geometry));
        return "{\"type\":\"" + type + "\"," + content + "}";
    }

    private static String coordinates(Geometry geometry, boolean heights) {
        if (geometry instanceof GeometryCollection) {
            return array(members(geometry).filter(part -> !part.isEmpty()).map(part -> coordinates(part, heights)));
        }
        if (geometry instanceof Polygon polygon) {
            // The RFC has a shell run anticlockwise, and its holes clockwise.
            List<LinearRing> rings = Planar.rings(polygon);
            return array(IntStream.range(0, rings.size()).mapToObj(n -> {
                LinearRing ring = rings.get(n);
                return coordinates(
                        Orientation.isCCWArea(ring.getCoordinates()) == (n == 0) ? ring : ring.reverse(), heights);
            }));
        }
        Stream<String> positions = Stream.of(geometry.getCoordinates())
                .map(vertex -> array(DoubleStream.of(vertex.x, vertex.y, vertex.getZ())
                        .limit(heights ? 3 : 2)
                        .mapToObj(Written::number)));
        return geometry instanceof Point ? positions.findFirst().orElse("[]") : array(positions);
    }

    private static Stream<Geometry> members(Geometry collection) {
        return IntStream.range(0, collection.getNumGeometries()).mapToObj(collection::getGeometryN);
    }

    private static String array(Stream<String> items) {
        return items.collect(Collectors.joining(",", "[", "]"));
    }
}
