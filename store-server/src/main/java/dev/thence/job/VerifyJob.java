package dev.thence.job;

import dev.thence.DamageException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Checks a store from end to end. */
public record VerifyJob() implements Job {
    @Override
    public Effect effect() {
        return Effect.COPIES;
    }

    @Override
    public boolean run(JobContext session) throws IOException {
        List<String> faults = new ArrayList<>();
        try {
            session.store().verify(faults::add, session.budget());
        } catch (DamageException e) {
            faults.add(String.valueOf(e.getMessage()));
        }
        session.print(faults.isEmpty() ? "The store is sound." : String.join("\n", faults));
        return faults.isEmpty();
    }
}
