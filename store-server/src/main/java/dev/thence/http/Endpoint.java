package dev.thence.http;

import com.google.common.base.Throwables;
import com.google.common.net.InetAddresses;
import dev.thence.StoreException;
import dev.thence.catalog.Catalog;
import dev.thence.http.exchange.AccessControl;
import dev.thence.http.exchange.Limits;
import dev.thence.http.exchange.RequestPath;
import dev.thence.http.exchange.ServerSettings;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.channels.ServerSocketChannel;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.handler.GracefulHandler;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.slf4j.LoggerFactory;

/** A running HTTP server over the stores of a catalog. */
@SuppressWarnings("FutureReturnValueIgnored") // The watchman's jobs have no result, and end when it is shut down.
public final class Endpoint implements AutoCloseable {

    private static final int WAITING_CONNECTIONS = 1024;
    private static final long STACK_BYTES = 16L << 20;
    private static final Duration GRACE = Duration.ofSeconds(5);

    private final Server server;
    private final ServerConnector connector;
    private final Router router;
    private final ScheduledExecutorService watchdog = Executors.newSingleThreadScheduledExecutor(job -> daemon(job, 0));

    /** Takes a port, or with 0 any free one. Clients that come before an endpoint has it wait. */
    public static ServerSocketChannel listen(AccessControl access, int port) throws IOException {
        ServerSocketChannel socket = ServerSocketChannel.open(
                access.address() instanceof Inet4Address ? StandardProtocolFamily.INET : StandardProtocolFamily.INET6);
        try {
            return socket.setOption(StandardSocketOptions.SO_REUSEADDR, true)
                    .bind(new InetSocketAddress(access.address(), port), WAITING_CONNECTIONS);
        } catch (IOException e) {
            socket.close();
            throw new StoreException(
                    "cannot listen on " + access.address().getHostAddress() + ":" + port + ": " + e.getMessage()
                            + ". Choose another address with --host and --port",
                    e);
        }
    }

    /** Starts to answer on a socket from {@link #listen}, which it takes over. */
    public Endpoint(Catalog catalog, ServerSocketChannel socket, ServerSettings settings) {
        Limits limits = settings.limits();
        InetAddress host = settings.access().address();
        // There may be as many listeners to the feed as other requests. Spare threads see that refusals and /health are
        // answered while the server is at its limit of requests.
        server = new Server(new QueuedThreadPool(
                2 * limits.queries() + 32, 4, 60_000, -1, null, null, job -> daemon(job, STACK_BYTES)));
        HttpConfiguration http = new HttpConfiguration();
        // Jetty's cache of a connection's headers would otherwise take a token for one that differs from it in case.
        http.setHeaderCacheCaseSensitive(true);
        http.setRequestHeaderSize(Limits.HEADER_BYTES);
        http.setSendServerVersion(false);
        connector = new ServerConnector(server, new HttpConnectionFactory(http));
        connector.setHost(host.getHostAddress());
        // The router cuts off stalled requests itself, and says why. This is for connections with none under way.
        connector.setIdleTimeout(limits.idle().toMillis() + 1000);
        connector.setShutdownIdleTimeout(250);
        server.addConnector(connector);
        router = new Router(catalog, settings);
        server.setHandler(new GracefulHandler(router));
        server.setErrorHandler(new PlainErrors());
        server.setStopTimeout(GRACE.multipliedBy(2).toMillis());
        try {
            connector.open(socket);
            server.start();
        } catch (Exception e) {
            close();
            throw new StoreException(
                    "cannot start the server: " + Throwables.getRootCause(e).getMessage(), e);
        }
        String local = url(host.isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : host);
        catalog.announce(name -> local + "/repositories" + RequestPath.segment(name));
        watchdog.scheduleWithFixedDelay(router::patrol, 100, 100, TimeUnit.MILLISECONDS);
    }

    private static Thread daemon(Runnable job, long stackBytes) {
        Thread thread = new Thread(null, job, "thence-http", stackBytes);
        thread.setDaemon(true);
        return thread;
    }

    /** Such as {@code http://127.0.0.1:7878}. */
    public String address() {
        return url(InetAddresses.forString(connector.getHost()));
    }

    private String url(InetAddress host) {
        return "http://" + InetAddresses.toUriString(host) + ":" + connector.getLocalPort();
    }

    /** Takes no new request, gives those under way a few seconds, and then cancels them. */
    @Override
    public void close() {
        watchdog.schedule(() -> router.cancelAll("the server is stopping"), GRACE.toMillis(), TimeUnit.MILLISECONDS);
        try {
            server.stop();
        } catch (Exception e) {
            LoggerFactory.getLogger(Endpoint.class)
                    .warn("some requests were still running when the server stopped: {}", e.toString());
        } finally {
            watchdog.shutdownNow();
            router.close();
        }
    }
}
