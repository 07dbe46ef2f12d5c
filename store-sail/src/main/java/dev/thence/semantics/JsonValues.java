package dev.thence.semantics;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import dev.thence.term.xsd.DataValue;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.jspecify.annotations.Nullable;

/** The values of {@code rdf:JSON}. An object's members have no order, and every number is rounded to a double. */
final class JsonValues {
    static final IRI DATATYPE = Values.iri(RDF.NAMESPACE + "JSON");

    private static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .build();

    private JsonValues() {}

    /** Null if the text is not one JSON value. */
    static @Nullable DataValue parse(String text) {
        try (JsonParser json = FACTORY.createParser(text)) {
            Object value = json.nextToken() == null ? null : value(json);
            return value == null || json.nextToken() != null ? null : new DataValue(DATATYPE, value);
        } catch (IOException malformed) {
            return null;
        }
    }

    private static Object value(JsonParser json) throws IOException {
        JsonToken token = json.currentToken();
        if (token == JsonToken.START_ARRAY) {
            List<Object> members = new ArrayList<>();
            while (json.nextToken() != JsonToken.END_ARRAY) {
                members.add(value(json));
            }
            return members;
        }
        if (token == JsonToken.START_OBJECT) {
            Map<String, Object> members = new HashMap<>();
            for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
                json.nextToken();
                members.put(name, value(json));
            }
            return members;
        }
        return token.isNumeric()
                ? Double.valueOf(json.getText())
                : token == JsonToken.VALUE_STRING ? json.getText() : token;
    }
}
