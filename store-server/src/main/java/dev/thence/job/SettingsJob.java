package dev.thence.job;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import dev.thence.request.SettingAdvice;
import dev.thence.store.layer.Setting;
import dev.thence.store.layer.Snapshot;
import java.io.IOException;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Prints the store's settings, or one of them, or sets one. */
public record SettingsJob(
        @JsonSetter(nulls = Nulls.SET) @Nullable Setting setting,
        @JsonSetter(nulls = Nulls.SET) @Nullable String value) implements Job {
    @Override
    public Effect effect() {
        return value == null ? Effect.READS : Effect.WRITES;
    }

    @Override
    public boolean run(JobContext session) throws IOException {
        Setting chosen = setting;
        String wanted = value;
        if (chosen != null && wanted != null) {
            session.write(transaction -> transaction.setting(chosen, wanted));
        }
        try (Snapshot snapshot = session.store().snapshot()) {
            if (chosen == null) {
                for (Setting each : Setting.LISTED) {
                    session.print(String.format(Locale.ROOT, "%-14s%s", each, each.in(snapshot.summary())));
                }
            } else {
                session.print(chosen.in(snapshot.summary()));
            }
            if (chosen != null && wanted != null) {
                SettingAdvice.after(chosen, snapshot.summary()).ifPresent(session.notes());
            }
        }
        return true;
    }
}
