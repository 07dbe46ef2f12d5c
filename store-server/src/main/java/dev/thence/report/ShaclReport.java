package dev.thence.report;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.thence.InputException;
import dev.thence.io.write.Format;
import dev.thence.io.write.Json;
import dev.thence.io.write.StatementWriter;
import dev.thence.io.write.TermFormatter;
import dev.thence.semantics.Inquiry;
import dev.thence.semantics.Proof;
import dev.thence.shacl.ReportGraph;
import dev.thence.shacl.ReportSummary;
import dev.thence.shacl.ValidationResult;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.util.Values;
import org.jspecify.annotations.Nullable;

/** Writes the results of one validation, which it reads as it goes. */
public final class ShaclReport {
    /** The first is the default over HTTP. The table is the text for people. */
    public static final List<Format> FORMATS = Stream.of(
                    List.of(Format.TURTLE, Format.TABLE, Format.JSON, Format.TSV), Format.OF_TRIPLES, Format.BINARY_RDF)
            .flatMap(List::stream)
            .distinct()
            .toList();

    private static final int EXAMPLES = 3;

    private final Iterator<ValidationResult> results;
    private final Map<String, String> prefixes;
    private final TermFormatter notation;
    private @Nullable Inquiry prover;

    /** With {@code ofFiles}, blank nodes are shown with the labels that their files gave them. */
    public ShaclReport(Iterator<ValidationResult> results, Map<String, String> prefixes, boolean ofFiles) {
        this.results = results;
        this.prefixes = prefixes;
        this.notation = new TermFormatter(prefixes, ofFiles);
    }

    /** Has the text and the JSON give proofs of the inferred triples on which results rest. */
    public ShaclReport explainedBy(@Nullable Inquiry inquiry) {
        prover = inquiry;
        return this;
    }

    public static Format format(String name) {
        return name.equalsIgnoreCase("text")
                ? Format.TABLE
                : FORMATS.stream()
                        .filter(format -> format.isNamed(name))
                        .findFirst()
                        .orElseThrow(() -> new InputException(
                                "unknown format '" + name + "': use text, json, tsv or one of " + Format.OF_TRIPLES));
    }

    /** Returns whether the data conforms. */
    public boolean write(Format format, OutputStream out) throws IOException {
        boolean conforms = !results.hasNext();
        switch (format) {
            case TABLE -> text(out);
            case JSON -> json(out);
            case TSV -> tsv(out);
            default -> StatementWriter.write(ReportGraph.of(results, null), format, prefixes, out);
        }
        return conforms;
    }

    private List<Proof> proofs(ValidationResult result) {
        return prover == null ? List.of() : prover.explain(result);
    }

    private void text(OutputStream out) throws IOException {
        ReportSummary summary = new ReportSummary(results, EXAMPLES);
        StringBuilder text = new StringBuilder();
        Consumer<String> lines = line -> text.append(line).append('\n');
        summary.write(notation, lines, example -> {
            if (prover != null) {
                ProofWriter writer = new ProofWriter(notation, prover);
                proofs(example).forEach(proof -> writer.tree(proof, "      ", lines));
            }
        });
        lines.accept(
                summary.groups().isEmpty()
                        ? "The data conforms."
                        : "The data does not conform: " + summary.totals(notation) + ".");
        StatementWriter.drain(text, out, true);
    }

    /** Labels mean nothing in another run, so only the last column has that of the focus node. */
    private void tsv(OutputStream out) throws IOException {
        StringBuilder text = new StringBuilder("focus\tpath\tcomponent\tseverity\tvalue\tshape\tmessage\tlabel\n");
        while (results.hasNext()) {
            ValidationResult result = results.next();
            boolean blank = result.focusNode().isBNode();
            String focus = TermFormatter.full(result.focusNode());
            text.append(String.join(
                    "\t",
                    blank ? "_:" : focus,
                    result.path().orElse(""),
                    TermFormatter.full(result.component()),
                    TermFormatter.full(result.severity()),
                    result.value().map(TermFormatter::full).orElse(""),
                    TermFormatter.full(result.sourceShape()),
                    // A spreadsheet would drop the quotes, and take such a start for a formula.
                    TermFormatter.full(Values.literal(result.message().replaceFirst("^(?=[=+@-])", "'"))),
                    blank ? focus : ""));
            StatementWriter.drain(text.append('\n'), out, false);
        }
        StatementWriter.drain(text, out, true);
    }

    private void json(OutputStream out) throws IOException {
        JsonGenerator json = Json.generator(out);
        json.writeStartObject();
        json.writeBooleanField("conforms", !results.hasNext());
        json.writeArrayFieldStart("results");
        while (results.hasNext()) {
            result(results.next(), json);
        }
        json.writeEndArray();
        json.writeEndObject();
        json.writeRaw('\n');
        json.close();
    }

    private void result(ValidationResult result, JsonGenerator json) throws IOException {
        json.writeStartObject();
        json.writeFieldName("focusNode");
        Json.term(json, result.focusNode());
        if (result.path().isPresent()) {
            json.writeStringField("path", result.path().get());
        }
        if (result.value().isPresent()) {
            json.writeFieldName("value");
            Json.term(json, result.value().get());
        }
        json.writeFieldName("sourceShape");
        Json.term(json, result.sourceShape());
        json.writeStringField("component", result.component().stringValue());
        json.writeStringField("severity", result.severity().stringValue());
        json.writeStringField("message", result.message());
        if (prover != null) {
            json.writeArrayFieldStart("proofs");
            for (Proof proof : proofs(result)) {
                new ProofWriter(notation, requireNonNull(prover)).json(proof, json);
            }
            json.writeEndArray();
        }
        json.writeEndObject();
    }

    /** For the workbench: the results by shape, with so many of each. */
    public void writeGroups(int examples, JsonGenerator json) throws IOException {
        ReportSummary summary = new ReportSummary(results, examples);
        json.writeStringField("totals", summary.totals(notation));
        json.writeArrayFieldStart("groups");
        for (ReportSummary.Group group : summary.groups()) {
            json.writeStartObject();
            json.writeStringField("shape", group.first().shapeLabel(notation::brief));
            json.writeNumberField("count", group.count);
            json.writeArrayFieldStart("results");
            for (ValidationResult example : group.examples) {
                result(example, json);
            }
            json.writeEndArray();
            json.writeEndObject();
        }
        json.writeEndArray();
    }
}
