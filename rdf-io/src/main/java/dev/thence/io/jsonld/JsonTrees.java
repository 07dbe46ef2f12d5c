package dev.thence.io.jsonld;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteConstraints;
import dev.thence.term.validation.TermValidation;
import jakarta.json.JsonArrayBuilder;
import jakarta.json.JsonObjectBuilder;
import jakarta.json.JsonValue;
import jakarta.json.spi.JsonProvider;
import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads JSON values into trees, within limits on their size and depth. Numbers keep every digit. */
final class JsonTrees {
    static final JsonProvider JSON = JsonProvider.provider();

    private static final int MAX_DEPTH = 2 * TermValidation.MAX_DEPTH + 4;

    static final JsonFactory FACTORY = JsonFactory.builder()
            .disable(StreamReadFeature.AUTO_CLOSE_SOURCE)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxStringLength(TermValidation.MAX_LENGTH)
                    .maxNameLength(TermValidation.MAX_LENGTH)
                    .maxNestingDepth(MAX_DEPTH)
                    .build())
            .streamWriteConstraints(StreamWriteConstraints.builder()
                    .maxNestingDepth(Integer.MAX_VALUE)
                    .build())
            .build();

    /** What a value takes, with its copies and its expansion. */
    private static final int BYTES_PER_VALUE = 500;

    private static final long MAX_BYTES = Runtime.getRuntime().maxMemory() / 3;

    private long bytes;

    /** Forgets the size of what has been read. */
    void reset() {
        bytes = 0;
    }

    /** Reads the value that starts at the current token. */
    JsonValue read(JsonParser in) throws IOException {
        JsonToken token = in.currentToken();
        if (token == null) {
            throw new JsonParseException(in, "the file is cut short");
        }
        bytes += BYTES_PER_VALUE + (token == JsonToken.VALUE_STRING ? 4L * in.getTextLength() : 0);
        if (bytes > MAX_BYTES) {
            throw new JsonParseException(
                    in,
                    "one JSON-LD node is too large for this heap. Only a top-level array or @graph is read a node at a time. "
                            + "Raise -Xmx in JAVA_OPTS, or convert the file to Turtle");
        }
        if (token == JsonToken.START_OBJECT) {
            JsonObjectBuilder object = JSON.createObjectBuilder();
            Set<String> keys = new HashSet<>();
            for (String key = nextKey(in, keys); key != null; key = nextKey(in, keys)) {
                object.add(key, read(in));
            }
            return object.build();
        }
        if (token == JsonToken.START_ARRAY) {
            JsonArrayBuilder array = JSON.createArrayBuilder();
            while (in.nextToken() != JsonToken.END_ARRAY) {
                array.add(read(in));
            }
            return array.build();
        }
        return token == JsonToken.VALUE_STRING
                ? JSON.createValue(in.getText())
                : token.isNumeric()
                        ? JSON.createValue(in.getDecimalValue())
                        : token == JsonToken.VALUE_NULL
                                ? JsonValue.NULL
                                : in.getBooleanValue() ? JsonValue.TRUE : JsonValue.FALSE;
    }

    /** Moves to the value of an object's next key, and gives the key; or null at the object's end. */
    static @Nullable String nextKey(JsonParser in, Set<String> seen) throws IOException {
        String key = in.nextFieldName();
        if (key != null) {
            if (!seen.add(key)) {
                throw new JsonParseException(
                        in, "the key \"" + key + "\" is given twice in one object, so one value would be lost");
            }
            in.nextToken();
        }
        return key;
    }

    /** Says what is wrong with some JSON, without the parser's terms for its own settings. */
    static String plain(String message) {
        return message.contains("nesting depth")
                ? TermValidation.TOO_DEEP
                : message.contains("length (") && !message.startsWith("Number")
                        ? TermValidation.TOO_LONG
                        : message.startsWith("Unexpected end-of-input")
                                ? "the JSON ends too soon. The file may have been cut short"
                                : message.matches(
                                                "(?s)Unexpected character \\('[]}]'.*(to start field name|expected a (valid )?value).*")
                                        ? "JSON allows no comma before a closing bracket"
                                        : message.contains("comment?")
                                                ? "JSON allows no comments"
                                                : message.replaceAll(
                                                        " \\(code \\d+[^)]*\\)|: enable `.*|,? from `.*`| \\(for .*",
                                                        "");
    }
}
