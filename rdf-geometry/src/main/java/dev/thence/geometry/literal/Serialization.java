package dev.thence.geometry.literal;

import java.util.List;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** The datatypes of geometry literals. Using this loads no library, so it is how a store without geometry finds that out. */
public enum Serialization {
    WKT("wktLiteral", "asWKT"),
    GEOJSON("geoJSONLiteral", "asGeoJSON"),
    GML("gmlLiteral", "asGML");

    /** The namespace of GeoSPARQL's datatypes and properties. */
    public static final String GEO = "http://www.opengis.net/ont/geosparql#";

    private static final List<Serialization> ALL = List.of(values());

    private final String datatype;
    private final String property;

    Serialization(String datatype, String property) {
        this.datatype = GEO + datatype;
        this.property = GEO + property;
    }

    /** Null unless the term is a geometry literal, well formed or not. */
    public static @Nullable Serialization of(Value term) {
        String type = term instanceof Literal literal ? literal.getDatatype().stringValue() : "";
        for (Serialization each : ALL) {
            if (each.datatype.equals(type)) {
                return each;
            }
        }
        return null;
    }

    public String datatype() {
        return datatype;
    }

    /** The property that gives a geometry's literal of this kind. */
    public String property() {
        return property;
    }
}
