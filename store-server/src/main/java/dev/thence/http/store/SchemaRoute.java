package dev.thence.http.store;

import dev.thence.Regime;
import dev.thence.http.exchange.Exchange;
import dev.thence.http.exchange.StoreContext;
import dev.thence.report.SchemaReport;
import dev.thence.sail.ThenceConnection;
import dev.thence.store.layer.Snapshot;
import java.io.IOException;

/** {@code /schema}: the classes and properties in use. */
public final class SchemaRoute {
    private SchemaRoute() {}

    public static void handle(Exchange exchange, StoreContext storeContext) throws IOException {
        exchange.allow("GET", "HEAD");
        exchange.watchClient();
        Regime regime = exchange.parameters.regime().orElse(Regime.SIMPLE);
        try (Snapshot snapshot = storeContext.commits().read(exchange);
                ThenceConnection connection = storeContext.hosted().sails().connect(regime, true, exchange.budget)) {
            connection.readFrom(snapshot);
            SchemaReport.write(connection, exchange.negotiate(SchemaReport.FORMATS), exchange.out());
        }
    }
}
