package dev.thence.http;

import dev.thence.Regime;
import dev.thence.replica.Link;
import dev.thence.request.Remote;
import dev.thence.sail.ThenceSail;
import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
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
    private static final Pattern ROUTE = Pattern.compile(
            "(/sparql(?:/simple|/rdf|/rdfs)?|/explain|/check|/health|/metrics|/)|(/store|/workbench)(?:/.+)?");

    private final Access access;
    private final Limits limits;
    private final Consumer<String> log;
    private final Commits commits;
    private final SparqlRoute sparql;
    private final GraphStoreRoute graphs;
    private final InquiryRoute inquiries;
    private final WorkbenchRoute workbench;
    private final Metrics metrics;
    private final Semaphore places;
    private final Set<Exchange> working = ConcurrentHashMap.newKeySet();

    Router(ThenceSail sail, @Nullable Link link, Access access, Limits limits, Remote remote, Consumer<String> log) {
        this.access = access;
        this.limits = limits;
        this.log = log;
        commits = new Commits(sail.store(), access, link);
        sparql = new SparqlRoute(sail, commits, limits, remote);
        graphs = new GraphStoreRoute(sail.store(), commits, limits, remote);
        inquiries = new InquiryRoute(sail, commits);
        workbench = new WorkbenchRoute(sail, commits);
        metrics = new Metrics(sail.store(), link, working::size);
        places = new Semaphore(limits.queries());
    }

    /** The requests that hold one of the limited places. */
    Set<Exchange> working() {
        return working;
    }

    @Override
    public boolean handle(Request request, Response response, Callback callback) {
        long start = System.nanoTime();
        Exchange exchange = new Exchange(request, response, limits.timeout());
        Matcher known = ROUTE.matcher(exchange.path());
        String route = !known.matches() ? "other" : Objects.requireNonNullElse(known.group(1), known.group(2));
        // The query string is left out, since it may hold data or a misplaced token.
        String line = Request.getRemoteAddr(request) + " " + exchange.method() + " " + route;
        Throwable broken = null;
        String note = "";
        int status;
        try {
            try {
                exchange.setStatus(200);
                route(exchange, route);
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
        log.accept(Instant.now().truncatedTo(ChronoUnit.MILLIS) + " " + line + " " + status + " " + nanos / 1_000_000
                + " ms" + note);
        if (broken == null) {
            exchange.complete(callback);
        } else {
            callback.failed(new EofException(broken));
        }
        return true;
    }

    private void route(Exchange exchange, String route) throws IOException {
        exchange.setHeader("X-Content-Type-Options", "nosniff");
        exchange.setHeader("Content-Security-Policy", "default-src 'none'; frame-ancestors 'none'");
        exchange.setHeader("Vary", "Accept, Accept-Encoding, Origin");
        access.checkSite(exchange);
        commits.stamp(exchange);
        if (exchange.method().equals("OPTIONS")) {
            exchange.setStatus(204);
            return;
        }
        if (WorkbenchRoute.isFile(exchange.path())) {
            WorkbenchRoute.sendFile(exchange);
            return;
        }
        if (!route.equals("/health")) {
            access.checkRead(exchange);
        }
        switch (route) {
            case "other" ->
                throw new Refusal(404, "there is nothing here. Queries go to /sparql, and graphs to /store");
            case "/health", "/metrics" -> {
                exchange.allow("GET", "HEAD");
                if (route.equals("/metrics")) {
                    metrics.write(exchange);
                } else {
                    exchange.text(200, commits.health());
                }
            }
            default -> work(exchange, route);
        }
    }

    private void work(Exchange exchange, String route) throws IOException {
        if (!places.tryAcquire()) {
            exchange.setHeader("Retry-After", "1");
            throw new Refusal(
                    503,
                    "the server is at its limit of " + limits.queries()
                            + " requests at once, which --max-queries sets");
        }
        working.add(exchange);
        try {
            exchange.addParameters(exchange.request.getHttpURI().getQuery());
            switch (route) {
                case "/store" -> graphs.handle(exchange);
                case "/workbench" -> workbench.handle(exchange);
                case "/explain", "/check" -> inquiries.handle(exchange);
                case "/sparql" -> sparql.handle(exchange, null);
                default -> sparql.handle(exchange, Regime.parse(route.substring("/sparql/".length())));
            }
        } finally {
            working.remove(exchange);
            places.release();
        }
    }
}
