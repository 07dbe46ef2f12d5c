package dev.thence.http;

import dev.thence.Regime;
import dev.thence.request.CheckReport;
import dev.thence.request.Explanation;
import dev.thence.sail.ThenceSail;
import dev.thence.semantics.Datatypes;
import dev.thence.semantics.Inquiry;
import dev.thence.store.Snapshot;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** {@code /explain} and {@code /check}. A "no" is an answer like any other, and has the status 200. */
final class InquiryRoute {
    private final ThenceSail sail;
    private final Commits commits;

    InquiryRoute(ThenceSail sail, Commits commits) {
        this.sail = sail;
        this.commits = commits;
    }

    void handle(Exchange exchange) throws IOException {
        exchange.allow("GET", "HEAD");
        exchange.watchClient();
        exchange.setType("application/json");
        try (Snapshot snapshot = commits.read(exchange);
                Inquiry inquiry = new Inquiry(snapshot.retain(), exchange.budget)) {
            Map<String, String> prefixes = snapshot.summary().namespaces();
            if (exchange.path().equals("/explain")) {
                String triple = exchange.parameter("triple")
                        .orElseThrow(() -> new Refusal(400, "name the triple with triple=, in Turtle"));
                new Explanation(inquiry, prefixes, triple)
                        .writeJson(
                                exchange.parameter("all")
                                        .filter(all -> !all.equals("false"))
                                        .isPresent(),
                                exchange.out());
            } else {
                Regime regime = exchange.regime().orElse(sail.getRegime());
                Datatypes datatypes =
                        exchange.parameter("datatypes").map(Datatypes::parse).orElse(Datatypes.defaultFor(regime));
                new CheckReport(inquiry, prefixes, regime, datatypes, List.of()).writeJson(exchange.out());
            }
        }
    }
}
