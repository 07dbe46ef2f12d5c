package dev.thence.http.exchange;

import dev.thence.access.User;
import dev.thence.store.Transaction;

/** What the log says of a write, after what it says of any request. */
public final class WriteLog {
    private WriteLog() {}

    /** The user, the store, and the commit with its counts. It is empty for a request that was not let in to change anything. */
    public static String of(Exchange exchange) {
        User user = exchange.user;
        Transaction.Outcome outcome = exchange.outcome;
        if (user == null || !exchange.writes) {
            return "";
        }
        String store = exchange.hosted != null ? exchange.hosted.name() : exchange.subject;
        return " user=" + Gate.logged(user)
                + (store == null ? "" : " store=" + RequestPath.segment(store).substring(1))
                + (outcome == null
                        ? ""
                        : " commit=" + outcome.commit() + " added=" + outcome.added() + " removed="
                                + outcome.removed());
    }
}
