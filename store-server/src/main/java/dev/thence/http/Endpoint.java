package dev.thence.http;

import com.google.common.base.Throwables;
import dev.thence.StoreException;
import dev.thence.replica.Link;
import dev.thence.request.Remote;
import dev.thence.sail.ThenceSail;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.handler.GracefulHandler;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** A running HTTP server over one sail. */
@SuppressWarnings("FutureReturnValueIgnored") // The watchman's jobs have no result, and end when it is shut down.
public final class Endpoint implements AutoCloseable {
    /** Room for the long queries that clients send with GET. */
    private static final int HEADER_BYTES = 1 << 18;

    private static final long STACK_BYTES = 16L << 20;
    private static final Duration GRACE = Duration.ofSeconds(5);

    private final Server server;
    private final ServerConnector connector;
    private final Router router;
    private final ScheduledExecutorService watchman = Executors.newSingleThreadScheduledExecutor(job -> daemon(job, 0));

    /** Starts listening. The link is null unless the store is replicated. The log takes a line for each request. */
    public Endpoint(
            ThenceSail sail,
            @Nullable Link link,
            int port,
            Access access,
            Limits limits,
            Remote remote,
            Consumer<String> log) {
        sail.setFederatedServiceResolver(remote::service);
        // Spare threads see that refusals and /health are answered while every place is taken.
        server = new Server(new QueuedThreadPool(
                limits.queries() + 32, 4, 60_000, -1, null, null, job -> daemon(job, STACK_BYTES)));
        HttpConfiguration http = new HttpConfiguration();
        http.setRequestHeaderSize(HEADER_BYTES);
        http.setSendServerVersion(false);
        connector = new ServerConnector(server, new HttpConnectionFactory(http));
        connector.setHost(access.address().getHostAddress());
        connector.setPort(port);
        connector.setAcceptQueueSize(1024);
        connector.setIdleTimeout(60_000);
        connector.setShutdownIdleTimeout(250);
        server.addConnector(connector);
        router = new Router(sail, link, access, limits, remote, log);
        server.setHandler(new GracefulHandler(router));
        server.setStopTimeout(GRACE.multipliedBy(2).toMillis());
        try {
            server.start();
        } catch (Exception e) {
            close();
            throw new StoreException(
                    "cannot listen on " + connector.getHost() + ":" + port + ": "
                            + Throwables.getRootCause(e).getMessage()
                            + ". Choose another address with --host and --port",
                    e);
        }
        watchman.scheduleWithFixedDelay(
                () -> router.working().forEach(Exchange::pollClient), 200, 200, TimeUnit.MILLISECONDS);
    }

    private static Thread daemon(Runnable job, long stackBytes) {
        Thread thread = new Thread(null, job, "thence-http", stackBytes);
        thread.setDaemon(true);
        return thread;
    }

    /** Such as {@code http://127.0.0.1:7878}. */
    public String address() {
        return "http://" + (connector.getHost().contains(":") ? "[" + connector.getHost() + "]" : connector.getHost())
                + ":" + connector.getLocalPort();
    }

    /** Takes no new request, gives those under way a few seconds, and then cancels them. */
    @Override
    public void close() {
        watchman.schedule(
                () -> router.working().forEach(exchange -> exchange.budget.cancel("the server is stopping")),
                GRACE.toMillis(),
                TimeUnit.MILLISECONDS);
        try {
            server.stop();
        } catch (Exception e) {
            LoggerFactory.getLogger(Endpoint.class)
                    .warn("some requests were still running when the server stopped: {}", e.toString());
        } finally {
            watchman.shutdownNow();
        }
    }
}
