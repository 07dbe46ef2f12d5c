package dev.thence.http;

import dev.thence.catalog.Catalog;
import dev.thence.catalog.Hosted;
import dev.thence.catalog.Tasks;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import org.eclipse.jetty.io.EofException;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes each request through the checks to its route, and sees that it ends with a reply, a log line and a metric. */
final class Router extends Handler.Abstract {
    private static final Logger LOG = LoggerFactory.getLogger(Router.class);
    private final Catalog catalog;
    private final Settings settings;
    private final Access access;
    private final Limits limits;
    private final Tasks tasks;
    private final AdminRoute admin;
    private final Transactions transactions;
    private final Metrics metrics;
    private final Semaphore places;
    private final Set<Exchange> open = ConcurrentHashMap.newKeySet();
    private final Map<Exchange, Address> working = new ConcurrentHashMap<>();

    Router(Catalog catalog, Settings settings) {
        this.catalog = catalog;
        this.settings = settings;
        access = settings.access();
        limits = settings.limits();
        tasks = new Tasks(Objects.requireNonNullElse(settings.backups(), catalog.backups()));
        admin = new AdminRoute(catalog, settings, tasks, working);
        transactions = new Transactions(limits);
        metrics = new Metrics(catalog, working::size);
        places = new Semaphore(limits.queries());
    }

    /** The requests that hold one of the limited places. */
    Map<Exchange, Address> working() {
        return working;
    }

    /** Ends what outlives a request. */
    void close() {
        tasks.close();
        transactions.endAll();
    }

    /** Stops the requests whose clients have left or stalled, and wakes those that wait for a client past their time. */
    void patrol() {
        transactions.expire();
        Duration idle = limits.idle(places.availablePermits() == 0);
        for (Exchange exchange : open) {
            try {
                exchange.pollClient();
                exchange.cutOffIfStalled(idle, working.containsKey(exchange));
            } catch (IOException | RuntimeException | OutOfMemoryError e) {
                LOG.debug("a request ended while it was looked at", e);
            }
        }
    }

    @Override
    public boolean handle(Request request, Response response, Callback callback) {
        Exchange exchange = new Exchange(request, response, limits.timeout());
        open.add(exchange);
        try {
            answer(exchange, response, callback);
        } finally {
            open.remove(exchange);
        }
        return true;
    }

    private void answer(Exchange exchange, Response response, Callback callback) {
        long start = System.nanoTime();

        Address address = Address.of(exchange.path(), access.basePath(), catalog);
        String route = address.route();
        // The query string is left out, since it may hold data or a misplaced token.
        String line = exchange.client + " " + exchange.method() + " " + address.label(catalog);
        Throwable broken = null;
        String note = "";
        int status;
        try {
            try {
                exchange.setStatus(200);
                route(exchange, address);
                status = exchange.status();
            } catch (IOException | RuntimeException | StackOverflowError | OutOfMemoryError e) {
                Refusal refusal = e instanceof IOException && response.isCommitted()
                        ? new Refusal(499, "the client has left")
                        : Refusal.of(e);
                status = refusal.status;
                if (status == 500) {
                    LOG.error("{} failed", line, e);
                }
                if (response.isCommitted()) {
                    note = " (cut off: " + String.valueOf(refusal.getMessage()).replaceAll("\\p{Cc}", " ") + ")";
                    broken = e;
                    exchange.abort();
                } else {
                    exchange.text(status, String.valueOf(refusal.getMessage()));
                }
            }
            if (broken == null) {
                exchange.finish();
            }
        } catch (IOException e) {
            status = 499;
            broken = e;
        }
        long nanos = System.nanoTime() - start;
        metrics.record(route, status, nanos);
        settings.log()
                .accept(Instant.now().truncatedTo(ChronoUnit.MILLIS) + " " + line + " " + status + " "
                        + nanos / 1_000_000 + " ms" + note);
        if (broken == null) {
            exchange.complete(callback);
        } else {
            callback.failed(new EofException(broken));
        }
    }

    private void route(Exchange exchange, Address address) throws IOException {
        exchange.setHeader("X-Content-Type-Options", "nosniff");
        exchange.setHeader("Content-Security-Policy", "default-src 'none'; frame-ancestors 'none'");
        exchange.setHeader("Vary", "Accept, Accept-Encoding, Origin");
        access.checkSite(exchange);
        catalog.only().ifPresent(hosted -> new Commits(hosted, access).stamp(exchange));
        if (exchange.method().equals("OPTIONS")) {
            exchange.setStatus(204);
        } else if (WorkbenchFiles.isAsked(exchange, address)) {
            WorkbenchFiles.send(exchange, address);
        } else if (address.route().equals("/$") && address.rest().equals("/ping")) {
            exchange.text(200, Instant.now().toString());
        } else if (address.route().equals("/health")) {
            health(exchange, address.store());
        } else {
            CommandRoute.redeemPass(exchange, address, catalog);
            access.checkRead(exchange);
            exchange.addParameters(exchange.request.getHttpURI().getQuery());
            guarded(exchange, address);
        }
    }

    private void health(Exchange exchange, @Nullable String store) throws IOException {
        exchange.allow("GET", "HEAD");
        if (store == null) {
            exchange.text(200, "ok");
            return;
        }
        if (catalog.only().isEmpty()) {
            // The names of the stores are not for everyone.
            access.checkRead(exchange);
        }
        new Commits(catalog.get(store), access).health(exchange);
    }

    /** What concerns the whole server takes no place, so that it is answered when all are taken. */
    private void guarded(Exchange exchange, Address address) throws IOException {
        String store = address.store();
        if (address.route().equals("/metrics")
                || (address.route().equals("/$") && address.rest().equals("/metrics"))) {
            exchange.allow("GET", "HEAD");
            metrics.write(exchange);
        } else if (address.route().equals("/$")) {
            admin.handle(exchange, address.rest());
        } else if (address.route().equals("/workbench") && address.rest().equals("/stores")) {
            WorkbenchRoute.stores(exchange, address, catalog);
        } else if (RepositoriesRoute.isAsked(exchange, address)) {
            RepositoriesRoute.handle(exchange, address, catalog, access);
        } else if (store == null) {
            throw new Refusal(
                    404,
                    "this server has several stores, each under its name, as in /NAME/sparql. /$/datasets lists them");
        } else {
            work(exchange, address, store);
        }
    }

    private void work(Exchange exchange, Address address, String store) throws IOException {
        if (!places.tryAcquire()) {
            exchange.setHeader("Retry-After", "1");
            throw new Refusal(
                    503,
                    "the server is at its limit of " + limits.queries()
                            + " requests at once, which --max-queries sets");
        }
        working.put(exchange, address);
        try {
            CommandRoute.createIfNeeded(exchange, store, catalog, access);
            try (Hosted.Lease lease = catalog.get(store).lease(exchange::cancel)) {
                String base = access.base(exchange);
                Site site = new Site(
                        lease.hosted(),
                        settings,
                        address,
                        base + (catalog.only().isPresent() ? "" : Address.segment(store)),
                        base + address.path());
                site.commits().stamp(exchange);
                StoreRoutes.handle(exchange, site, transactions);
            }
        } finally {
            exchange.releaseMemory();
            working.remove(exchange);
            places.release();
        }
    }
}
