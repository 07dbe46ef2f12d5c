package dev.thence.job;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import dev.thence.request.MessageText;
import dev.thence.request.SettingAdvice;
import dev.thence.sparql.parse.RuleParser;
import dev.thence.store.layer.Snapshot;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Replaces the store's own rules or, if no text is given, prints them. */
public record RulesJob(
        @JsonSetter(nulls = Nulls.SET) @Nullable String text) implements Job {
    @Override
    public Effect effect() {
        return text == null ? Effect.READS : text.isEmpty() ? Effect.WRITES : Effect.FILLS;
    }

    @Override
    public List<String> texts() {
        return text == null ? List.of() : List.of(text);
    }

    @Override
    public boolean run(JobContext session) {
        String rules = text;
        if (rules != null) {
            session.write(transaction -> transaction.setRules(rules));
        }
        try (Snapshot snapshot = session.store().snapshot()) {
            if (rules == null) {
                session.text().print(snapshot.summary().reasoning().rules());
            } else {
                session.notes()
                        .accept("The store now has "
                                + MessageText.count(RuleParser.parse(rules).size(), "rule") + ".");
                SettingAdvice.afterRules(snapshot.summary()).ifPresent(session.notes());
            }
        }
        return true;
    }
}
