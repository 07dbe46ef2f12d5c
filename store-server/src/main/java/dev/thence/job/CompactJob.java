package dev.thence.job;

/** Rewrites a store without its deleted triples and unused terms. */
public record CompactJob() implements Job {
    @Override
    public Effect effect() {
        return Effect.REWRITES;
    }

    @Override
    public boolean run(JobContext session) {
        session.store().compact(session.budget());
        session.notes()
                .accept("The store now takes "
                        + MessageText.count(session.store().bytes(), "byte") + ".");
        return true;
    }
}
