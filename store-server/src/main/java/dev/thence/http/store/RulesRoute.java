package dev.thence.http.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thence.http.exchange.CommitAccess;
import dev.thence.http.exchange.EntityTags;
import dev.thence.http.exchange.Exchange;
import dev.thence.http.exchange.RequestText;
import dev.thence.http.exchange.StoreContext;
import dev.thence.store.layer.Snapshot;
import java.io.IOException;

/** {@code /rules}: the text of the store's own rules. */
public final class RulesRoute {
    private RulesRoute() {}

    public static void handle(Exchange exchange, StoreContext storeContext) throws IOException {
        CommitAccess commits = storeContext.commits();
        exchange.allow("GET", "HEAD", "PUT", "DELETE");
        if (exchange.isRead()) {
            try (Snapshot snapshot = commits.read(exchange)) {
                String rules = snapshot.summary().reasoning().rules();
                exchange.setType("text/plain");
                if (EntityTags.ofText(rules).needsBody(exchange, "text")) {
                    exchange.out().write(rules.getBytes(UTF_8));
                }
            }
            return;
        }
        commits.checkWrite(exchange);
        String text = exchange.method().equals("PUT") ? RequestText.of(exchange, storeContext.limits()) : "";
        RequestText.admit(exchange, text, storeContext.limits());
        exchange.watchClient();
        commits.write(
                exchange, now -> EntityTags.ofText(now.reasoning().rules()), transaction -> transaction.setRules(text));
        if (!text.isBlank()) {
            EntityTags.ofText(text).send(exchange, "text");
        }
        exchange.setStatus(204);
    }
}
