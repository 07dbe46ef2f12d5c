package dev.thence.job;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import dev.thence.Regime;
import dev.thence.io.parse.Input;
import dev.thence.io.parse.ReadOptions;
import dev.thence.io.parse.Syntax;
import dev.thence.request.SettingAdvice;
import dev.thence.store.Transaction;
import dev.thence.store.layer.Setting;
import dev.thence.store.layer.Snapshot;
import dev.thence.transfer.StoreLoader;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Adds the attached quads, which the command has read from its files, and prints how many were new. */
public record LoadJob(
        @JsonSetter(nulls = Nulls.SET) @Nullable Regime maintained) implements Job {
    @Override
    public Effect effect() {
        return Effect.FILLS;
    }

    @Override
    public boolean run(JobContext session) throws IOException {
        Input quads = new Input("the data", "", Input.of(session.attachment(0)).opener());
        Transaction.Outcome outcome = session.write(transaction -> {
            if (maintained != null) {
                transaction.maintain(maintained);
            }
            StoreLoader.load(
                    transaction,
                    List.of(quads),
                    new ReadOptions().syntax(Syntax.BINARY).keepLabels());
        });
        session.print(Long.toString(outcome.added()));
        if (maintained != null) {
            try (Snapshot snapshot = session.store().snapshot()) {
                SettingAdvice.after(Setting.MAINTAIN, snapshot.summary()).ifPresent(session.notes());
            }
        }
        return true;
    }
}
