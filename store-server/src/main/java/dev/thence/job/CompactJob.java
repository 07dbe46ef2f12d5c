package dev.thence.job;

import dev.thence.request.MessageText;
import dev.thence.request.SettingAdvice;

/** Rewrites a store without its deleted triples and unused terms. */
public record CompactJob() implements Job {
    @Override
    public Effect effect() {
        return Effect.REWRITES;
    }

    @Override
    public boolean run(JobContext session) {
        SettingAdvice.afterCompaction(session.store().compact(session.budget())).ifPresent(session.notes());
        session.notes()
                .accept("The store now takes "
                        + MessageText.count(session.store().bytes(), "byte") + ".");
        return true;
    }
}
