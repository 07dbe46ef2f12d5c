package dev.thence.job;

import dev.thence.InputException;
import dev.thence.limit.Cancellation;
import dev.thence.request.DocumentSources;
import dev.thence.request.MessageText;
import dev.thence.request.StoreSails;
import dev.thence.sparql.budget.Budget;
import dev.thence.store.Store;
import dev.thence.store.Transaction;
import java.io.Flushable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What a job works with.
 *
 * @param out the command's standard output
 * @param notes takes the lines of its standard error
 * @param settle returns when a commit may be reported as done
 * @param following null unless the job is a server's, as only then can others commit while it runs
 */
public record JobContext(
        StoreSails sails,
        DocumentSources sources,
        Budget budget,
        List<Path> attachments,
        OutputStream out,
        Consumer<String> notes,
        Consumer<Transaction.Outcome> settle,
        JobContext.@Nullable Following following) {
    /** What {@link FeedWriter#follow} needs. */
    public record Following(Flushable send, Duration heartbeat, Cancellation cancellation) {}

    Store store() {
        return sails.store();
    }

    Path attachment(int number) {
        if (number >= attachments.size()) {
            throw new InputException("the command came without its data");
        }
        return attachments.get(number);
    }

    /** Makes one commit. */
    Transaction.Outcome write(Consumer<Transaction> change) {
        Transaction.Outcome outcome = store().write(budget, change);
        settle.accept(outcome);
        return outcome;
    }

    void print(String line) throws IOException {
        out.write((line + "\n").getBytes(StandardCharsets.UTF_8));
    }

    PrintStream text() {
        return MessageText.lines(out);
    }
}
