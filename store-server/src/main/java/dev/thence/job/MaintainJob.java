package dev.thence.job;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import dev.thence.Regime;
import dev.thence.request.SettingAdvice;
import dev.thence.store.layer.Setting;
import dev.thence.store.layer.Snapshot;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Prints the maintained regime, after setting it if one is given. */
public record MaintainJob(
        @JsonSetter(nulls = Nulls.SET) @Nullable Regime regime) implements Job {
    @Override
    public Effect effect() {
        return regime == null ? Effect.READS : Effect.FILLS;
    }

    @Override
    public boolean run(JobContext session) throws IOException {
        Regime wanted = regime;
        if (wanted != null) {
            session.write(transaction -> transaction.maintain(wanted));
        }
        try (Snapshot snapshot = session.store().snapshot()) {
            session.print(snapshot.maintained().toString());
            if (wanted != null) {
                SettingAdvice.after(Setting.MAINTAIN, snapshot.summary()).ifPresent(session.notes());
            }
        }
        return true;
    }
}
