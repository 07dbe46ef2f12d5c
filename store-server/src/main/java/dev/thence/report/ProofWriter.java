package dev.thence.report;

import com.fasterxml.jackson.core.JsonGenerator;
import com.google.common.collect.Iterables;
import dev.thence.io.write.Json;
import dev.thence.io.write.TermFormatter;
import dev.thence.semantics.Fact;
import dev.thence.semantics.Inquiry;
import dev.thence.semantics.Proof;
import dev.thence.term.Rdf12;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Value;

/** Writes proofs. A step that several others share is written out only once. */
final class ProofWriter {
    private static final int MAX_ANNOTATIONS = 50;

    private final Inquiry inquiry;
    private final TermFormatter notation;
    private final Set<Proof> written = Collections.newSetFromMap(new IdentityHashMap<>());

    ProofWriter(TermFormatter notation, Inquiry inquiry) {
        this.notation = notation;
        this.inquiry = inquiry;
    }

    /** One more than are shown, if there are that many. */
    private List<Fact> annotations(Proof step) {
        return step.rule().equals(Proof.ASSERTED)
                ? inquiry.annotations(step.conclusion(), MAX_ANNOTATIONS + 1)
                : List.of();
    }

    /** A line for each reifier of an asserted triple, as Turtle annotates one. */
    List<String> annotationLines(Proof step) {
        List<Fact> annotations = annotations(step);
        Map<Value, StringJoiner> byReifier = new LinkedHashMap<>();
        for (Fact fact : Iterables.limit(annotations, MAX_ANNOTATIONS)) {
            StringJoiner said = byReifier.computeIfAbsent(
                    fact.subject(), key -> new StringJoiner(" ; ", " {| ", " |}").setEmptyValue(""));
            if (!fact.predicate().equals(Rdf12.REIFIES)) {
                said.add(notation.brief(fact.predicate()) + " " + notation.brief(fact.object()));
            }
        }
        List<String> lines = new ArrayList<>();
        byReifier.forEach((reifier, said) -> lines.add("~ " + notation.brief(reifier) + said));
        if (annotations.size() > MAX_ANNOTATIONS) {
            lines.add("and more annotations");
        }
        return lines;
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
        annotationLines(step).forEach(line -> lines.accept(indent + "  " + line));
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
        List<Fact> annotations = annotations(step);
        if (!annotations.isEmpty()) {
            json.writeArrayFieldStart("annotations");
            for (Fact fact : Iterables.limit(annotations, MAX_ANNOTATIONS)) {
                FactText.json(json, fact);
            }
            json.writeEndArray();
            json.writeBooleanField("moreAnnotations", annotations.size() > MAX_ANNOTATIONS);
        }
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
