package dev.thence.job;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import dev.thence.Regime;
import dev.thence.io.parse.ReadOptions;
import dev.thence.io.write.TermFormatter;
import dev.thence.request.MessageText;
import dev.thence.semantics.Inquiry;
import dev.thence.shacl.ReportSummary;
import dev.thence.shacl.Shapes;
import dev.thence.shacl.Validation;
import dev.thence.shacl.keep.OwnShapes;
import dev.thence.sparql.data.QueryDataset;
import dev.thence.store.layer.Setting;
import dev.thence.store.layer.Snapshot;
import java.util.Optional;
import org.eclipse.rdf4j.model.vocabulary.RDF4J;
import org.jspecify.annotations.Nullable;

/** Replaces the store's own shapes with a text in the form in which it keeps them or, if none is given, prints them. */
public record ShapesJob(
        @JsonSetter(nulls = Nulls.SET) @Nullable String stored) implements Job {
    @Override
    public Effect effect() {
        return stored == null ? Effect.READS : stored.isEmpty() ? Effect.WRITES : Effect.FILLS;
    }

    /** Applies a regime and a graph where they are given. The graph may be an IRI, or Fuseki's {@code default} or {@code union}. */
    public static Shapes scoped(Shapes shapes, @Nullable Regime regime, String graph) {
        Shapes seen = regime == null ? shapes : shapes.under(regime);
        return switch (graph) {
            case "" -> seen;
            case "union", "urn:x-arq:UnionGraph" -> seen.inGraph(null);
            case "default", "urn:x-arq:DefaultGraph" -> seen.inGraph(RDF4J.NIL);
            default -> seen.inGraph(ReadOptions.absoluteIri(graph));
        };
    }

    public static Optional<String> missingGraph(Shapes shapes, Snapshot snapshot) {
        return Optional.ofNullable(shapes.graph())
                .filter(name -> !QueryDataset.isUnnamedGraph(name)
                        && !snapshot.hasGraph(snapshot.dictionary().id(name)))
                .map(name -> "the store has no graph <" + name + ">");
    }

    @Override
    public boolean run(JobContext session) {
        String text = stored;
        if (text != null) {
            session.write(transaction -> transaction.setting(Setting.SHAPES, text));
        }
        try (Inquiry inquiry = new Inquiry(session.store(), session.store().snapshot(), session.budget())) {
            Shapes shapes = inquiry.shapes().orElse(null);
            if (shapes == null) {
                session.notes().accept(text == null ? "The store has no shapes." : "The store now has no shapes.");
            } else if (text == null) {
                session.text().print(shapes.turtle());
                session.notes().accept("The store has " + described(shapes));
            } else {
                OwnShapes.advice(shapes).forEach(advice -> session.notes().accept("note: " + advice));
                session.notes().accept("The store now has " + described(shapes));
                try (Validation results = inquiry.validate()) {
                    session.notes()
                            .accept(
                                    results.hasNext()
                                            ? "The data does not conform: "
                                                    + new ReportSummary(results, 1)
                                                            .totals(new TermFormatter(results.prefixes()))
                                                    + ". The command validate gives the report."
                                            : "The data conforms.");
                }
            }
        }
        return true;
    }

    private static String described(Shapes shapes) {
        return MessageText.count(shapes.source().shapes.all.size(), "shape")
                + (shapes.isInRdf4jShapeGraph() ? " in RDF4J's shape graph" : "")
                + ", under the regime " + shapes.regime()
                + (shapes.graph() == null ? "" : ", over the graph <" + shapes.graph() + ">")
                + (shapes.isEnforced() ? ", enforced." : ", not enforced.");
    }
}
