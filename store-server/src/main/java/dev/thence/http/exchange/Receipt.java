package dev.thence.http.exchange;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.thence.store.Transaction;
import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The server's own account of one request, for a client that may not get the reply. */
public final class Receipt {
    private static final int MAX_WARNINGS = 50;

    private enum State {
        RUNNING,
        DONE,
        FAILED,
        /** It was asked after before it came, and will be refused if it does come. */
        ABSENT
    }

    private final Set<String> warnings = new LinkedHashSet<>();
    private State state;
    private @Nullable Exchange running;
    private boolean writes;
    private int status;
    private String message = "";
    private Transaction.@Nullable Outcome outcome;

    /** With no exchange, it is of a request that has not come. */
    Receipt(@Nullable Exchange exchange) {
        running = exchange;
        state = exchange == null ? State.ABSENT : State.RUNNING;
    }

    /** A write goes on when its client leaves, since the client can come back for this. */
    synchronized void noteWrite() {
        writes = true;
    }

    synchronized boolean isOfWrite() {
        return writes;
    }

    /** Whether a request with the same key would be this one over again. A read may be repeated. */
    synchronized boolean barsRepeat() {
        return writes || state == State.RUNNING || state == State.ABSENT;
    }

    synchronized void warn(String warning) {
        if (warnings.size() < MAX_WARNINGS) {
            warnings.add(warning);
        }
    }

    synchronized void committed(Transaction.Outcome made) {
        outcome = made;
    }

    /** A commit that was made counts, whatever went wrong afterwards. */
    synchronized void end(int finalStatus, String failure) {
        running = null;
        status = finalStatus;
        message = failure;
        state = outcome != null || failure.isEmpty() ? State.DONE : State.FAILED;
    }

    synchronized void cancel() {
        if (running != null) {
            running.cancel("it was cancelled");
        }
    }

    synchronized void write(JsonGenerator json) throws IOException {
        json.writeStringField("state", state.name().toLowerCase(Locale.ROOT));
        json.writeNumberField("status", status);
        json.writeStringField("message", message);
        json.writeFieldName("warnings");
        json.writeArray(warnings.toArray(new String[0]), 0, warnings.size());
        if (outcome != null) {
            json.writeNumberField("commit", outcome.commit());
            json.writeBooleanField("changed", outcome.changed());
            json.writeNumberField("added", outcome.added());
            json.writeNumberField("removed", outcome.removed());
        }
    }
}
