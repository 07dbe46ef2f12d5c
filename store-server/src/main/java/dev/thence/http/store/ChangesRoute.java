package dev.thence.http.store;

import com.google.common.primitives.Longs;
import dev.thence.Regime;
import dev.thence.http.exchange.Exchange;
import dev.thence.http.exchange.HttpException;
import dev.thence.http.exchange.RequestPath;
import dev.thence.http.exchange.StoreContext;
import dev.thence.job.Job;
import dev.thence.request.FeedWriter;
import dev.thence.store.layer.Snapshot;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** {@code /changes}: the feed as RDF Patch, or as server-sent events on a reply that stays open. */
public final class ChangesRoute {
    private static final String EVENTS = "text/event-stream";

    private ChangesRoute() {}

    /** Whether a request is to follow the feed, here or by a command. */
    public static boolean staysOpen(Exchange exchange, RequestPath address) {
        return CommandRoute.isAsked(exchange)
                ? CommandRoute.effect(exchange) == Job.Effect.FOLLOWS
                : address.route().equals("/changes") && exchange.accept().contains(EVENTS);
    }

    public static void handle(Exchange exchange, StoreContext storeContext) throws IOException {
        exchange.allow("GET");
        boolean asEvents = staysOpen(exchange, storeContext.address());
        long latest;
        try (Snapshot snapshot = storeContext.commits().read(exchange)) {
            latest = snapshot.summary().commit();
        }
        List<String> terms = Stream.of("subject", "predicate", "object")
                .map(place -> exchange.parameters.one(place).orElse(""))
                .toList();
        FeedWriter feed = new FeedWriter(
                storeContext.store(),
                since(exchange, asEvents, latest),
                exchange.parameters.regime().orElse(Regime.SIMPLE),
                terms,
                asEvents,
                exchange.out());
        exchange.setType(asEvents ? EVENTS : "application/rdf-patch");
        exchange.setHeader("Cache-Control", "no-store");
        exchange.watchClient();
        if (asEvents) {
            // This asks nginx not to hold the events back.
            exchange.setHeader("X-Accel-Buffering", "no");
            exchange.restartClock(Duration.ZERO);
            feed.follow(exchange::push, storeContext.limits().heartbeat(), storeContext.whileAllowed(exchange));
        } else {
            feed.writeThrough(latest, exchange.budget);
        }
    }

    /** A client that reconnects sends its first address again, so the header counts before the parameter. */
    private static long since(Exchange exchange, boolean asEvents, long latest) {
        String resumed = exchange.header("Last-Event-ID");
        Long since = !resumed.isEmpty()
                ? Longs.tryParse(resumed)
                : exchange.parameters.number("since").orElse(asEvents ? latest : null);
        if (since == null) {
            throw new HttpException(
                    400, "since=, or Last-Event-ID, must give the number of the last commit that you have seen");
        }
        return since;
    }
}
