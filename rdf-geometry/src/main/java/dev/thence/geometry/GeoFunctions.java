package dev.thence.geometry;

import com.google.common.base.Ascii;
import dev.thence.geometry.globe.ReferenceSystem;
import dev.thence.geometry.literal.GeometryValue;
import dev.thence.geometry.literal.Serialization;
import dev.thence.geometry.plane.BoundedWork;
import dev.thence.geometry.plane.GeometryException;
import dev.thence.geometry.plane.Overlay;
import dev.thence.geometry.plane.Planar;
import dev.thence.limit.Cancellation;
import dev.thence.term.xsd.TypedLiteral;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.base.CoreDatatype;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** GeoSPARQL's functions, by their local names. Each throws a {@link GeometryException} where it has no value. */
public final class GeoFunctions {
    /** The arguments of one call. The caller reads the geometries, as it can tell which it has read before. */
    public interface Arguments extends Cancellation {
        int count();

        Value term(int position);

        GeometryValue geometry(int position);

        double number(int position);
    }

    /**
     * A function.
     *
     * @param parameters a letter for each: g for a geometry, n for a number, u for a unit, r for a reference system and t for any other
     *     term. Those in capitals may be left out
     * @param body gives a Boolean, an Integer, a Double or a term
     */
    public record Definition(String parameters, Function<Arguments, Object> body) {
        public boolean takes(int arguments) {
            return arguments <= parameters.length()
                    && parameters.chars().skip(arguments).allMatch(Character::isUpperCase);
        }
    }

    private static final Map<String, Definition> BY_NAME = new HashMap<>();

    static {
        for (Relation relation : Relation.values()) {
            define(relation.localName(), "gg", in -> relation.holds(in.geometry(0), in.geometry(1), in));
        }
        define(
                "relate",
                "ggt",
                in -> Relation.matches(
                        in.geometry(0), in.geometry(1), in.term(2).stringValue(), in));
        defineMeasures();
        defineConstructions();
        defineProperties();
        defineConversions();
    }

    private GeoFunctions() {}

    public static @Nullable Definition named(String localName) {
        return BY_NAME.get(localName);
    }

    /** Each measure has two names, of which the second needs no unit. */
    private static void defineMeasures() {
        measure("distance", "gg", (in, unit) -> unit.distance(in.geometry(0), in.geometry(1), in));
        measure("length", "g", (in, unit) -> unit.length(in.geometry(0), in));
        measure("perimeter", "g", (in, unit) -> unit.length(in.geometry(0), in));
        measure("area", "g", (in, unit) -> unit.area(in.geometry(0), in));
        measure(
                "buffer",
                "gn",
                (in, unit) -> in.geometry(0).literalOf(unit.buffer(in.geometry(0), in.number(1), in), in));
    }

    private static void defineConstructions() {
        overlay("intersection", overlay -> overlay::intersection);
        overlay("union", overlay -> overlay::union);
        overlay("difference", overlay -> overlay::difference);
        overlay("symDifference", overlay -> overlay::symmetricDifference);
        construct("envelope", "g", in -> Enclosure.BOX.of(own(in), 1, in));
        construct("boundingCircle", "g", in -> Enclosure.CIRCLE.of(own(in), 1, in));
        construct("convexHull", "g", in -> Enclosure.CONVEX_HULL.of(own(in), 1, in));
        construct(
                "concaveHull",
                "gN",
                in -> Enclosure.CONCAVE_HULL.of(
                        own(in), in.count() > 1 ? in.number(1) : Enclosure.USUAL_CONVEXITY, in));
        construct("centroid", "g", in -> own(in).getCentroid());
        construct(
                "boundary",
                "g",
                in -> own(in).isEmpty() ? own(in) : BoundedWork.onVertices(own(in), in, own(in)::getBoundary));
        construct("geometryN", "gn", in -> {
            double n = in.number(1);
            if (n != Math.rint(n) || n < 1 || n > own(in).getNumGeometries()) {
                throw GeometryException.invalid("it has no such part");
            }
            return own(in).getGeometryN((int) n - 1);
        });
    }

    private static void defineProperties() {
        define("isEmpty", "g", in -> own(in).isEmpty());
        define("isSimple", "g", in -> BoundedWork.onEdges(List.of(own(in)), in, own(in)::isSimple));
        define("is3D", "g", in -> Planar.hasZ(own(in)));
        define("isMeasured", "g", in -> Planar.hasM(own(in)));
        count("dimension", Geometry::getDimension);
        count("spatialDimension", geometry -> Planar.hasZ(geometry) ? 3 : 2);
        count("coordinateDimension", geometry -> (Planar.hasZ(geometry) ? 3 : 2) + (Planar.hasM(geometry) ? 1 : 0));
        count("numGeometries", Geometry::getNumGeometries);
        define("geometryType", "g", in -> uri("http://www.opengis.net/ont/sf#" + own(in).getGeometryType()));
        define("getSRID", "t", in -> uri(GeometryValue.systemOf(in.term(0))));
        for (int axis = 0; axis < 3; axis++) {
            extreme("min" + "XYZ".charAt(axis), axis, DoubleStream::min);
            extreme("max" + "XYZ".charAt(axis), axis, DoubleStream::max);
        }
    }

    private static void defineConversions() {
        for (Serialization syntax : Serialization.values()) {
            define(
                    syntax.property().substring(Serialization.GEO.length()),
                    syntax == Serialization.GML ? "gT" : "g",
                    in -> in.geometry(0).literalOf(own(in), in.geometry(0).system(), syntax, in));
        }
        define("transform", "gr", in -> {
            GeometryValue value = in.geometry(0);
            ReferenceSystem target = ReferenceSystem.named(in.term(1).stringValue());
            // GeoJSON cannot name another system.
            boolean fits = value.serialization() != Serialization.GEOJSON || target == ReferenceSystem.CRS84;
            return value.literalOf(
                    value.system().transform(own(in), target, in),
                    target,
                    fits ? value.serialization() : Serialization.WKT,
                    in);
        });
    }

    private static Geometry own(Arguments in) {
        return in.geometry(0).geometry();
    }

    private static Value uri(String text) {
        return TypedLiteral.of(text, CoreDatatype.XSD.ANYURI);
    }

    private static void define(String name, String parameters, Function<Arguments, Object> body) {
        BY_NAME.put(name, new Definition(parameters, body));
    }

    private static void count(String name, ToIntFunction<Geometry> count) {
        define(name, "g", in -> count.applyAsInt(own(in)));
    }

    private static void measure(String name, String parameters, BiFunction<Arguments, Unit, Object> measure) {
        define(name, parameters + "u", in -> measure.apply(in, Unit.named(in.term(parameters.length()))));
        define(
                "metric" + Ascii.toUpperCase(name.charAt(0)) + name.substring(1),
                parameters,
                in -> measure.apply(in, Unit.METRE));
    }

    /** The result has the first argument's syntax and system. */
    private static void construct(String name, String parameters, Function<Arguments, Geometry> make) {
        define(name, parameters, in -> in.geometry(0).literalOf(make.apply(in), in));
    }

    private static void overlay(String name, Function<Overlay, BinaryOperator<Geometry>> operation) {
        construct(
                name,
                "gg",
                in -> operation
                        .apply(new Overlay(in))
                        .apply(own(in), in.geometry(1).in(in.geometry(0).system(), in)));
    }

    /** X is the axis that the literal has first. */
    private static void extreme(String name, int axis, Function<DoubleStream, OptionalDouble> choice) {
        define(
                name,
                "g",
                in -> choice.apply(Stream.of(in.geometry(0)
                                        .system()
                                        .reordered(own(in))
                                        .getCoordinates())
                                .mapToDouble(vertex -> axis == 2 ? vertex.getZ() : vertex.getOrdinate(axis))
                                .filter(number -> !Double.isNaN(number)))
                        .orElseThrow(() -> GeometryException.invalid("it has no such coordinate")));
    }
}
