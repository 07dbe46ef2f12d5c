package dev.thence.job;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import dev.thence.Regime;
import dev.thence.report.Explanation;
import dev.thence.semantics.Inquiry;
import dev.thence.store.layer.Snapshot;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Prints a proof of a triple that is written in Turtle. */
public record ExplainJob(
        String triple,
        @JsonSetter(nulls = Nulls.SET) @Nullable Regime regime,
        boolean all,
        ExplainJob.Style style) implements Job {
    /** How the proof is written. */
    public enum Style {
        TEXT,
        JSON,
        DOT
    }

    @Override
    public Effect effect() {
        return Effect.READS;
    }

    @Override
    public boolean run(JobContext session) throws IOException {
        try (Snapshot snapshot = session.store().snapshot();
                Inquiry inquiry = new Inquiry(session.store(), snapshot.retain(), session.budget())) {
            Explanation explanation = new Explanation(
                    inquiry,
                    snapshot.summary().namespaces(),
                    triple,
                    requireNonNullElse(regime, Explanation.usualRegime(snapshot.summary())));
            switch (style) {
                case TEXT -> explanation.writeText(all, session.text());
                case JSON -> explanation.writeJson(all, session.out());
                case DOT -> explanation.writeDot(all, session.text());
            }
            return explanation.holds();
        }
    }
}
