package dev.thence.io.write;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteConstraints;
import com.fasterxml.jackson.core.StreamWriteFeature;
import dev.thence.term.Rdf12;
import java.io.IOException;
import java.io.OutputStream;
import java.util.function.Consumer;
import org.apache.commons.io.function.IOConsumer;
import org.eclipse.rdf4j.model.BNode;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Triple;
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
        if (term instanceof Triple triple) {
            json.writeStringField("type", "triple");
            json.writeObjectFieldStart("value");
            json.writeFieldName("subject");
            term(json, triple.getSubject());
            json.writeFieldName("predicate");
            term(json, triple.getPredicate());
            json.writeFieldName("object");
            term(json, triple.getObject());
            json.writeEndObject();
        } else {
            json.writeStringField("type", term.isIRI() ? "uri" : term.isBNode() ? "bnode" : "literal");
            json.writeStringField("value", term instanceof BNode node ? TermFormatter.label(node) : term.stringValue());
            qualify(json, term, "xml:lang", "its:dir", "datatype");
        }
        json.writeEndObject();
    }

    /** Writes a literal's language and base direction, or its datatype, if it needs them. */
    static void qualify(
            JsonGenerator json, Value term, String languageField, String directionField, String datatypeField)
            throws IOException {
        if (!(term instanceof Literal literal) || literal.getCoreDatatype() == CoreDatatype.XSD.STRING) {
            return;
        }
        if (literal.getLanguage().isEmpty()) {
            json.writeStringField(datatypeField, literal.getDatatype().stringValue());
            return;
        }
        json.writeStringField(languageField, Rdf12.language(literal));
        if (!Rdf12.direction(literal).isEmpty()) {
            json.writeStringField(directionField, Rdf12.direction(literal));
        }
    }

    public static <T> Consumer<T> unchecked(IOConsumer<T> writer) {
        return writer.asConsumer();
    }
}
