package dev.thence.report;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.thence.io.write.Json;
import dev.thence.io.write.TermFormatter;
import dev.thence.semantics.Proof;
import java.io.IOException;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.model.Resource;

/** Writes proofs. A step that several others share is written out only once. */
final class ProofWriter {
    private final TermFormatter notation;
    private final Set<Proof> written = Collections.newSetFromMap(new IdentityHashMap<>());

    ProofWriter(TermFormatter notation) {
        this.notation = notation;
    }

    /** The rule of a step, or where it is asserted. */
    String basis(Proof step) {
        String graphs = step.graphs().stream()
                .map(graph -> graph == null ? "the unnamed graph" : notation.brief(graph))
                .collect(Collectors.joining(", "));
        return step.rule() + (graphs.isEmpty() ? "" : " in " + graphs);
    }

    /** None, if they have been given before. */
    List<Proof> premises(Proof step) {
        return written.add(step) ? step.premises() : List.of();
    }

    void tree(Proof step, String indent, Consumer<String> lines) {
        List<Proof> premises = premises(step);
        boolean repeated = premises.size() < step.premises().size();
        lines.accept(indent + FactText.brief(step.conclusion(), notation) + "  [" + basis(step)
                + (repeated ? ", as above]" : "]"));
        premises.forEach(premise -> tree(premise, indent + "  ", lines));
    }

    void json(Proof step, JsonGenerator json) throws IOException {
        json.writeStartObject();
        json.writeFieldName("triple");
        FactText.json(json, step.conclusion());
        json.writeStringField("rule", step.rule());
        json.writeArrayFieldStart("graphs");
        for (Resource graph : step.graphs()) {
            if (graph == null) {
                json.writeNull();
            } else {
                Json.term(json, graph);
            }
        }
        json.writeEndArray();
        List<Proof> premises = premises(step);
        if (premises.size() < step.premises().size()) {
            json.writeBooleanField("repeated", true);
        }
        json.writeArrayFieldStart("premises");
        for (Proof premise : premises) {
            json(premise, json);
        }
        json.writeEndArray();
        json.writeEndObject();
    }
}
