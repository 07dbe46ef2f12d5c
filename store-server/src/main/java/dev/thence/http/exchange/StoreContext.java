package dev.thence.http.exchange;

import static java.util.Objects.requireNonNullElse;

import dev.thence.Regime;
import dev.thence.catalog.HostedStore;
import dev.thence.limit.Cancellation;
import dev.thence.request.DocumentSources;
import dev.thence.sail.ThenceConnection;
import dev.thence.store.Store;
import java.util.concurrent.TimeUnit;

/**
 * The store that a request has reached, and how.
 *
 * @param root the store's URL, with no final slash
 * @param url the request's URL, with no parameters
 */
public record StoreContext(HostedStore hosted, ServerSettings settings, RequestPath address, String root, String url) {
    public Store store() {
        return hosted.store();
    }

    public Limits limits() {
        return settings.limits();
    }

    public CommitAccess commits() {
        return new CommitAccess(hosted, settings.access());
    }

    public Gate gate() {
        return settings.access().gate();
    }

    /** For a reply that stays open. It throws once the request is cancelled, or its user may no longer read the store. */
    public Cancellation whileAllowed(Exchange exchange) {
        long[] checked = {System.nanoTime()};
        return () -> {
            exchange.budget.check();
            if (!exchange.fromOwner && System.nanoTime() - checked[0] > TimeUnit.SECONDS.toNanos(1)) {
                checked[0] = System.nanoTime();
                gate().identify(exchange);
                gate().require(exchange, Need.READ, hosted.name());
            }
        };
    }

    public DocumentSources sources(Exchange exchange) {
        return DocumentSources.of(settings.remote(), exchange.budget, limits().uploadBytes());
    }

    /** The regime of requests that ask for none: the server's, or else the store's. */
    public Regime usualRegime() {
        return requireNonNullElse(settings.regime(), store().regime());
    }

    public Regime regime(Exchange exchange) {
        return exchange.parameters.regime().orElse(usualRegime());
    }

    /** The caller closes it. */
    public ThenceConnection connect(Exchange exchange) {
        return hosted.sails().connect(regime(exchange), settings.union(), exchange.budget);
    }
}
