package dev.thence.http.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thence.http.exchange.CommitAccess;
import dev.thence.http.exchange.EntityTags;
import dev.thence.http.exchange.Exchange;
import dev.thence.http.exchange.RequestText;
import dev.thence.http.exchange.StoreContext;
import dev.thence.io.parse.Input;
import dev.thence.io.parse.ReadOptions;
import dev.thence.io.parse.Syntax;
import dev.thence.shacl.parse.ShapesSource;
import dev.thence.shacl.rule.ShapeRules;
import dev.thence.sparql.parse.RuleParser;
import dev.thence.store.layer.Snapshot;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.eclipse.rdf4j.query.MalformedQueryException;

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
        String body = exchange.method().equals("PUT") ? RequestText.of(exchange, storeContext.limits()) : "";
        Optional<Syntax> syntax =
                Syntax.ofMediaType(exchange.header("Content-Type")).filter(rdf -> !isRules(body));
        if (syntax.isEmpty()) {
            RequestText.admit(exchange, body, storeContext.limits());
        }
        exchange.watchClient();
        String text =
                syntax.map(rdf -> ofShapes(body, rdf, exchange, storeContext)).orElse(body);
        commits.write(
                exchange, now -> EntityTags.ofText(now.reasoning().rules()), transaction -> transaction.setRules(text));
        if (!text.isBlank()) {
            EntityTags.ofText(text).send(exchange, "text");
        }
        exchange.setStatus(204);
    }

    /** Rules are taken under any media type. */
    private static boolean isRules(String body) {
        try {
            RuleParser.parse(body);
            return true;
        } catch (MalformedQueryException e) {
            return false;
        }
    }

    private static String ofShapes(String body, Syntax syntax, Exchange exchange, StoreContext storeContext) {
        Input input = new Input("the shapes", storeContext.url(), () -> new ByteArrayInputStream(body.getBytes(UTF_8)));
        ShapeRules rules = ShapeRules.of(
                ShapesSource.graphOf(List.of(input), new ReadOptions().syntax(syntax)),
                storeContext.store(),
                exchange.budget);
        rules.leftOut().forEach(exchange::warn);
        return rules.text();
    }
}
