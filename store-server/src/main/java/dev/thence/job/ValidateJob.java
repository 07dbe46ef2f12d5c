package dev.thence.job;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import dev.thence.InputException;
import dev.thence.Regime;
import dev.thence.io.parse.ReadOptions;
import dev.thence.io.write.Format;
import dev.thence.report.ShaclReport;
import dev.thence.semantics.Inquiry;
import dev.thence.shacl.Shapes;
import dev.thence.shacl.Validation;
import dev.thence.store.layer.Snapshot;
import java.io.IOException;
import java.io.OutputStream;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Writes a validation report.
 *
 * @param turtle the shapes, or null for the store's own
 * @param regime null for that of the shapes
 * @param graph the one graph to validate, or "" for that of the shapes
 * @param focus the one node to validate, or "" for all
 */
public record ValidateJob(
        @JsonSetter(nulls = Nulls.SET) @Nullable String turtle,
        @JsonSetter(nulls = Nulls.SET) @Nullable Regime regime,
        String graph,
        String focus,
        Format format,
        boolean explain)
        implements Job {
    @Override
    public Effect effect() {
        return Effect.READS;
    }

    @Override
    public boolean run(JobContext session) throws IOException {
        try (Inquiry inquiry = new Inquiry(session.store(), session.store().snapshot(), session.budget())) {
            return write(
                    inquiry,
                    turtle == null ? null : Shapes.parse(turtle),
                    false,
                    session.out(),
                    warning -> session.notes().accept("warning: " + warning));
        }
    }

    /** Does the work with shapes that have been read already. With {@code ofFiles}, the store holds only files that were read for it. */
    public boolean write(
            Inquiry inquiry, @Nullable Shapes given, boolean ofFiles, OutputStream out, Consumer<String> warnings)
            throws IOException {
        Shapes shapes = given != null
                ? given
                : inquiry.shapes()
                        .orElseThrow(
                                () -> new InputException(
                                        "the store has no shapes of its own. Give it some, or name the shapes to validate against"));
        Shapes chosen = ShapesJob.scoped(shapes, regime, graph);
        try (Snapshot snapshot = inquiry.snapshot()) {
            ShapesJob.missingGraph(chosen, snapshot).ifPresent(warnings);
        }
        try (Validation results = !focus.isEmpty()
                ? inquiry.validate(chosen, ReadOptions.absoluteIri(focus))
                : given == null && chosen.scope().equals(shapes.scope())
                        ? inquiry.validate()
                        : inquiry.validate(chosen)) {
            return new ShaclReport(results, results.prefixes(), ofFiles)
                    .explainedBy(explain ? inquiry : null)
                    .write(format, out);
        }
    }
}
