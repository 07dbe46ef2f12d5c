package dev.thence.http.store;

import dev.thence.Regime;
import dev.thence.http.exchange.Exchange;
import dev.thence.http.exchange.HttpException;
import dev.thence.http.exchange.StoreContext;
import dev.thence.report.CheckReport;
import dev.thence.report.Explanation;
import dev.thence.semantics.Datatypes;
import dev.thence.semantics.Inquiry;
import dev.thence.store.layer.Snapshot;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** {@code /explain} and {@code /check}. A "no" is an answer like any other, and has the status 200. */
public final class InquiryRoute {
    private InquiryRoute() {}

    public static void handle(Exchange exchange, StoreContext storeContext) throws IOException {
        exchange.allow("GET", "HEAD");
        exchange.watchClient();
        exchange.setType("application/json");
        try (Snapshot snapshot = storeContext.commits().read(exchange);
                Inquiry inquiry = new Inquiry(storeContext.store(), snapshot.retain(), exchange.budget)) {
            Map<String, String> prefixes = snapshot.summary().namespaces();
            if (storeContext.address().route().equals("/explain")) {
                String triple = exchange.parameters
                        .one("triple")
                        .orElseThrow(() -> new HttpException(400, "name the triple with triple=, in Turtle"));
                new Explanation(
                                inquiry,
                                prefixes,
                                triple,
                                exchange.parameters
                                        .regime()
                                        .filter(named -> named.compareTo(Regime.RDFS) >= 0)
                                        .orElse(Explanation.usualRegime(snapshot.summary())))
                        .writeJson(
                                exchange.parameters
                                        .one("all")
                                        .filter(all -> !all.equals("false"))
                                        .isPresent(),
                                exchange.out());
            } else {
                Regime regime = storeContext.regime(exchange);
                Datatypes datatypes = exchange.parameters
                        .one("datatypes")
                        .map(Datatypes::parse)
                        .orElse(Datatypes.defaultFor(regime));
                new CheckReport(inquiry, prefixes, regime, datatypes, List.of()).writeJson(exchange.out());
            }
        }
    }
}
