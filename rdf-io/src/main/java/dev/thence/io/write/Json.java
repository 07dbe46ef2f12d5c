package dev.thence.io.write;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteConstraints;
import com.fasterxml.jackson.core.StreamWriteFeature;
import java.io.IOException;
import java.io.OutputStream;
import java.util.function.Consumer;
import org.apache.commons.io.function.IOConsumer;
import org.eclipse.rdf4j.model.BNode;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.base.CoreDatatype;

/** JSON as Thence writes it. */
public final class Json {
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
            .disable(StreamWriteFeature.AUTO_CLOSE_CONTENT)
            .disable(StreamWriteFeature.FLUSH_PASSED_TO_STREAM)
            .streamWriteConstraints(StreamWriteConstraints.builder()
                    .maxNestingDepth(Integer.MAX_VALUE)
                    .build())
            .build();

    private Json() {}

    /** Closing the generator leaves the stream open. */
    public static JsonGenerator generator(OutputStream out) throws IOException {
        return FACTORY.createGenerator(out);
    }

    /** A term as SPARQL's JSON results have it. */
    public static void term(JsonGenerator json, Value term) throws IOException {
        json.writeStartObject();
        json.writeStringField("type", term.isIRI() ? "uri" : term.isBNode() ? "bnode" : "literal");
        json.writeStringField("value", term instanceof BNode node ? TermFormatter.label(node) : term.stringValue());
        qualify(json, term, "xml:lang", "datatype");
        json.writeEndObject();
    }

    /** Writes a literal's language or datatype, if it needs one. */
    static void qualify(JsonGenerator json, Value term, String languageField, String datatypeField) throws IOException {
        if (term instanceof Literal literal && literal.getCoreDatatype() != CoreDatatype.XSD.STRING) {
            json.writeStringField(
                    literal.getLanguage().isPresent() ? languageField : datatypeField,
                    literal.getLanguage().orElseGet(literal.getDatatype()::stringValue));
        }
    }

    public static <T> Consumer<T> unchecked(IOConsumer<T> writer) {
        return writer.asConsumer();
    }
}
