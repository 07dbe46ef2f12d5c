package dev.thence.http;

import dev.thence.catalog.Catalog;
import dev.thence.catalog.HostedStore;
import dev.thence.catalog.Tasks;
import dev.thence.http.admin.AdminRoute;
import dev.thence.http.admin.Metrics;
import dev.thence.http.exchange.AccessControl;
import dev.thence.http.exchange.CommitAccess;
import dev.thence.http.exchange.Exchange;
import dev.thence.http.exchange.HttpException;
import dev.thence.http.exchange.Limits;
import dev.thence.http.exchange.Receipts;
import dev.thence.http.exchange.RequestBody;
import dev.thence.http.exchange.RequestPath;
import dev.thence.http.exchange.ServerSettings;
import dev.thence.http.exchange.StoreContext;
import dev.thence.http.exchange.WriteLog;
import dev.thence.http.rdf4j.RepositoriesRoute;
import dev.thence.http.rdf4j.Transactions;
import dev.thence.http.store.ChangesRoute;
import dev.thence.http.store.CommandRoute;
import dev.thence.http.store.McpRoute;
import dev.thence.http.store.ShaclRoute;
import dev.thence.http.store.WorkbenchFiles;
import dev.thence.http.store.WorkbenchRoute;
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
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes each request through the checks to its route, and sees that it ends with a reply, a log line and a metric. */
final class Router extends Handler.Abstract {
    private static final Logger LOG = LoggerFactory.getLogger(Router.class);
    private final Catalog catalog;
    private final ServerSettings settings;
    private final AccessControl access;
    private final Limits limits;
    private final Tasks tasks;
    private final AdminRoute admin;
    private final Transactions transactions;
    private final Metrics metrics;
    private final Semaphore permits;

    /** Those who follow the feed have permits of their own, so that they leave no query without one. */
    private final Semaphore listenerPermits;

    private final McpRoute mcp;
    private final Receipts receipts = new Receipts();
    private final Set<Exchange> open = ConcurrentHashMap.newKeySet();
    private final Map<Exchange, RequestPath> working = new ConcurrentHashMap<>();

    Router(Catalog catalog, ServerSettings settings) {
        this.catalog = catalog;
        this.settings = settings;
        access = settings.access();
        limits = settings.limits();
        tasks = new Tasks(Objects.requireNonNullElse(settings.backups(), catalog.backups()));
        admin = new AdminRoute(catalog, settings, tasks, working);
        transactions = new Transactions(limits);
        metrics = new Metrics(
                catalog,
                stores -> working.values().stream()
                        .map(RequestPath::store)
                        .filter(stores)
                        .count());
        permits = new Semaphore(limits.queries());
        listenerPermits = new Semaphore(limits.queries());
        mcp = new McpRoute();
    }

    /** Stops every request that is under way, or whose body is still coming. */
    void cancelAll(String reason) {
        open.forEach(exchange -> exchange.cancel(reason));
    }

    /** Ends what outlives a request. */
    void close() {
        tasks.close();
        transactions.endAll();
    }

    /**
     * Stops the requests whose clients have left or stalled, and wakes those that wait for a client past their time.
     */
    void patrol() {
        transactions.expire();
        Duration idle = limits.idle(permits.availablePermits() == 0);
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
        proceed(exchange, RequestPath.of(exchange.path(), access.basePath(), catalog), response, callback);
        return true;
    }

    /** Answers a request or, if its route needs a body that is still on its way, comes back once that has come. */
    private void proceed(Exchange exchange, RequestPath address, Response response, Callback callback) {
        try {
            answer(exchange, address, response, callback);
        } catch (RequestBody.Pending e) {
            exchange.resume(() -> proceed(exchange, address, response, callback));
            return;
        } catch (RuntimeException | Error e) {
            callback.failed(e);
        }
        open.remove(exchange);
    }

    private void answer(Exchange exchange, RequestPath address, Response response, Callback callback) {
        // The request may delete the store.
        exchange.subject = address.loggedStore(catalog);
        Throwable broken = null;
        String note = "";
        int status;
        try {
            try {
                exchange.setStatus(200);
                route(exchange, address);
                status = exchange.status();
                receipts.close(exchange, status, "");
            } catch (RequestBody.Pending e) {
                throw e;
            } catch (IOException | RuntimeException | StackOverflowError | OutOfMemoryError e) {
                HttpException refusal = e instanceof IOException && response.isCommitted()
                        ? new HttpException(499, "the client has left")
                        : HttpException.of(e);
                status = refusal.status;
                receipts.close(exchange, status, String.valueOf(refusal.getMessage()));
                if (status == 500) {
                    LOG.error("{} failed", logged(exchange, address), e);
                }
                if (response.isCommitted()) {
                    note = " (cut off: " + String.valueOf(refusal.getMessage()).replaceAll("\\p{Cc}", " ") + ")";
                    broken = e;
                    exchange.abort();
                } else if (!ShaclRoute.answersRefusal(e, exchange, address.isRdf4j())) {
                    exchange.text(status, String.valueOf(refusal.getMessage()));
                }
            }
            exchange.rawBody().discard();
            if (address.store() != null) {
                CommandRoute.removeIfUnused(exchange, address.store(), catalog);
            }
            if (broken == null) {
                exchange.finish();
            }
        } catch (IOException e) {
            status = 499;
            broken = e;
        }
        long nanos = System.nanoTime() - exchange.startNanos;
        metrics.record(exchange.hosted, address.route(), status, nanos);
        settings.log()
                .accept(Instant.now().truncatedTo(ChronoUnit.MILLIS) + " " + logged(exchange, address) + " " + status
                        + " " + nanos / 1_000_000 + " ms" + WriteLog.of(exchange) + note);
        if (broken == null) {
            exchange.complete(callback);
        } else {
            callback.failed(new EofException(broken));
        }
    }

    /** The query string is left out, since it may hold data or a misplaced token. */
    private static String logged(Exchange exchange, RequestPath address) {
        String store = exchange.subject;
        return exchange.client + " " + exchange.method() + " " + (store == null ? "" : RequestPath.segment(store) + " ")
                + address.route();
    }

    private void route(Exchange exchange, RequestPath address) throws IOException {
        exchange.setHeader("X-Content-Type-Options", "nosniff");
        exchange.setHeader("Content-Security-Policy", "default-src 'none'; frame-ancestors 'none'");
        exchange.setHeader("Vary", "Accept, Accept-Encoding, Origin");
        access.checkSite(exchange);
        if (!access.gate().hasUsers()) {
            catalog.only().ifPresent(hosted -> new CommitAccess(hosted, access).stamp(exchange));
        }
        if (exchange.method().equals("OPTIONS")) {
            exchange.setStatus(204);
        } else if (WorkbenchFiles.isAsked(exchange, address)) {
            WorkbenchFiles.send(exchange, address, settings.tiles());
        } else if (address.route().equals("/$") && address.rest().equals("/ping")) {
            exchange.text(200, Instant.now().toString());
        } else if (address.route().equals("/health")) {
            health(exchange, address);
        } else if (exchange.isReplaying()) {
            guarded(exchange, address);
        } else {
            CommandRoute.redeemPass(exchange, address, catalog);
            AccessRules.admit(exchange, address, catalog, access.gate());
            receipts.open(exchange);
            if (!exchange.isRead() && !exchange.header("Content-Range").isEmpty()) {
                throw new HttpException(
                        400, "a body must be whole: one with a Content-Range would be taken for all of the data");
            }
            exchange.addParameters(exchange.request.getHttpURI().getQuery());
            guarded(exchange, address);
        }
    }

    private void health(Exchange exchange, RequestPath address) throws IOException {
        String store = address.store();
        exchange.allow("GET", "HEAD");
        if (store == null) {
            exchange.text(200, "ok");
            return;
        }
        if (catalog.only().isEmpty()) {
            // The names of the stores are not for everyone.
            AccessRules.admit(exchange, address, catalog, access.gate());
        }
        new CommitAccess(catalog.get(store), access).health(exchange);
    }

    /**
     * A request about the whole server does not count towards the limit of requests at once, so that it is answered
     * even at that limit.
     */
    private void guarded(Exchange exchange, RequestPath address) throws IOException {
        String store = address.store();
        if (address.route().equals("/metrics")
                || (address.route().equals("/$") && address.rest().equals("/metrics"))) {
            exchange.allow("GET", "HEAD");
            (store == null ? metrics : metrics.of(catalog.get(store))).write(exchange);
        } else if (address.route().equals("/$")) {
            admin.handle(exchange, address.rest());
        } else if (address.route().equals("/workbench") && address.rest().equals("/stores")) {
            WorkbenchRoute.stores(exchange, address, catalog, access.gate(), receipts.run);
        } else if (address.route().equals("/workbench") && address.rest().equals("/receipt")) {
            receipts.handle(exchange, exchange.parameters.required("key"));
        } else if (RepositoriesRoute.isAsked(exchange, address)) {
            RepositoriesRoute.handle(exchange, address, catalog, settings);
        } else if (store == null) {
            throw new HttpException(
                    404,
                    "this server has several stores, each under its name, as in /NAME/sparql. /$/datasets lists them");
        } else {
            work(exchange, address, store);
        }
    }

    private void work(Exchange exchange, RequestPath address, String store) throws IOException {
        Semaphore slots = ChangesRoute.staysOpen(exchange, address) ? listenerPermits : permits;
        if (!slots.tryAcquire()) {
            exchange.setHeader("Retry-After", "1");
            throw new HttpException(
                    503,
                    "the server is at its limit of " + limits.queries()
                            + " requests at once, which --max-queries sets");
        }
        working.put(exchange, address);
        try {
            CommandRoute.createIfNeeded(exchange, store, catalog, access);
            try (HostedStore.Lease lease = catalog.get(store).lease(exchange::cancel)) {
                exchange.hosted = lease.hosted();
                exchange.rawBody().spoolTo(lease.hosted().store()::newTemporary);
                String base = access.base(exchange);
                StoreContext storeContext = new StoreContext(
                        lease.hosted(),
                        settings,
                        address,
                        base + (catalog.only().isPresent() ? "" : RequestPath.segment(store)),
                        base + address.path());
                storeContext.commits().stamp(exchange);
                StoreRoutes.handle(exchange, storeContext, transactions, mcp);
            }
        } finally {
            exchange.releaseMemory();
            working.remove(exchange);
            slots.release();
        }
    }
}
