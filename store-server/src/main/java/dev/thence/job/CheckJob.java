package dev.thence.job;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import dev.thence.Regime;
import dev.thence.report.CheckReport;
import dev.thence.sail.ThenceConnection;
import dev.thence.semantics.Datatypes;
import dev.thence.semantics.Finding;
import dev.thence.semantics.Inquiry;
import dev.thence.semantics.UserRule;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reports inconsistencies and likely mistakes.
 *
 * @param regime null for the store's setting
 * @param datatypes the recognised ones as the user listed them, or null for the regime's own
 * @param ofFiles whether the store holds nothing but files that were read for this check
 * @param leftOut why some statements of those files are not in the store
 */
public record CheckJob(
        @JsonSetter(nulls = Nulls.SET) @Nullable Regime regime,
        @JsonSetter(nulls = Nulls.SET) @Nullable String datatypes,
        List<CheckJob.RuleFile> ruleFiles,
        boolean strict,
        CheckJob.Style style,
        boolean ofFiles,
        @JsonSetter(nulls = Nulls.AS_EMPTY) List<String> leftOut)
        implements Job {
    /** How the report is written. */
    public enum Style {
        TEXT,
        JSON,
        TURTLE
    }

    /** Queries whose rows are findings too. */
    public record RuleFile(String name, String text) {}

    @Override
    public Effect effect() {
        return Effect.READS;
    }

    @Override
    public List<String> texts() {
        return ruleFiles.stream().map(RuleFile::text).toList();
    }

    @Override
    public boolean run(JobContext session) throws IOException {
        List<UserRule> rules = ruleFiles.stream()
                .flatMap(file -> UserRule.split(file.name, file.text).stream())
                .toList();
        Regime chosen = requireNonNullElse(regime, session.store().regime());
        try (ThenceConnection connection = session.sails().connect(chosen, true, session.budget());
                Inquiry inquiry = connection.inquire()) {
            CheckReport report = new CheckReport(
                    inquiry,
                    connection.prefixes(),
                    chosen,
                    datatypes == null ? Datatypes.defaultFor(chosen) : Datatypes.parse(datatypes),
                    rules,
                    leftOut);
            switch (style) {
                case TEXT -> report.writeText(session.text(), ofFiles);
                case JSON -> report.writeJson(session.out());
                case TURTLE -> report.writeTurtle(session.text());
            }
            boolean findings = report.count(Finding.Severity.FINDING) + report.count(Finding.Severity.UNTYPED) > 0;
            return report.count(Finding.Severity.INCONSISTENCY) == 0 && !(strict && findings);
        }
    }
}
