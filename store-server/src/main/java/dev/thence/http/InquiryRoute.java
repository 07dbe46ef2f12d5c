package dev.thence.http;

import dev.thence.Regime;
import dev.thence.request.CheckReport;
import dev.thence.request.Explanation;
import dev.thence.sail.ThenceConnection;
import dev.thence.sail.ThenceSail;
import dev.thence.semantics.Datatypes;
import dev.thence.semantics.Inquiry;
import java.io.IOException;
import java.util.List;

/** {@code /explain} and {@code /check}. A "no" is an answer like any other, and has the status 200. */
final class InquiryRoute {
    private final ThenceSail sail;

    InquiryRoute(ThenceSail sail) {
        this.sail = sail;
    }

    void handle(Exchange exchange) throws IOException {
        exchange.allow("GET", "HEAD");
        exchange.watchClient();
        exchange.setType("application/json");
        try (ThenceConnection connection = sail.getConnection()) {
            connection.setBudget(exchange.budget);
            try (Inquiry inquiry = connection.inquire()) {
                if (exchange.path().equals("/explain")) {
                    String triple = exchange.parameter("triple")
                            .orElseThrow(() -> new Refusal(400, "name the triple with triple=, in Turtle"));
                    new Explanation(inquiry, connection.prefixes(), triple)
                            .writeJson(
                                    exchange.parameter("all")
                                            .filter(all -> !all.equals("false"))
                                            .isPresent(),
                                    exchange.out());
                } else {
                    Regime regime = exchange.regime().orElse(sail.getRegime());
                    Datatypes datatypes = exchange.parameter("datatypes")
                            .map(Datatypes::parse)
                            .orElse(Datatypes.defaultFor(regime));
                    new CheckReport(inquiry, connection.prefixes(), regime, datatypes, List.of())
                            .writeJson(exchange.out());
                }
            }
        }
    }
}
