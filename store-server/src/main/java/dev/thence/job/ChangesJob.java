package dev.thence.job;

import static java.util.Objects.requireNonNullElse;

import dev.thence.InputException;
import dev.thence.Regime;
import dev.thence.request.FeedWriter;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Prints what each commit after one has gained and lost, as RDF Patch.
 *
 * @param since null to start at the latest commit
 * @param terms the subject, the predicate and the object, each in Turtle, or empty for any
 */
public record ChangesJob(@Nullable Long since, Regime regime, List<String> terms, boolean follow) implements Job {
    @Override
    public Effect effect() {
        return follow ? Effect.FOLLOWS : Effect.READS_ALL;
    }

    @Override
    public boolean run(JobContext session) throws IOException {
        JobContext.Following following = session.following();
        if (terms.size() != 3) {
            throw new InputException("the command must give three terms");
        }
        if (follow && following == null) {
            throw new InputException(
                    "--follow needs a store that is served, since nothing else could commit meanwhile. Start thence serve");
        }
        FeedWriter feed = new FeedWriter(
                session.store(),
                requireNonNullElse(since, session.store().lastCommit()),
                regime,
                terms,
                false,
                session.out());
        if (follow && following != null) {
            feed.follow(following.send(), following.heartbeat(), following.cancellation());
        } else {
            feed.writeThrough(session.store().lastCommit(), session.budget());
        }
        return true;
    }
}
