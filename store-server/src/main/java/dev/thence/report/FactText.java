package dev.thence.report;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.thence.io.write.Json;
import dev.thence.io.write.TermFormatter;
import dev.thence.semantics.Fact;
import java.io.IOException;

/** A generalised triple in a report. */
public final class FactText {
    private FactText() {}

    public static String brief(Fact triple, TermFormatter notation) {
        return notation.brief(triple.subject(), triple.predicate(), triple.object());
    }

    static void json(JsonGenerator json, Fact triple) throws IOException {
        json.writeStartObject();
        json.writeFieldName("subject");
        Json.term(json, triple.subject());
        json.writeFieldName("predicate");
        Json.term(json, triple.predicate());
        json.writeFieldName("object");
        Json.term(json, triple.object());
        json.writeEndObject();
    }
}
