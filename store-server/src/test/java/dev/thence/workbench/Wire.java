package dev.thence.workbench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thence.http.Served;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.IORunnable;

/** Stands between the browser and a test's own server, and loses or delays replies when it is told to. */
final class Wire implements AutoCloseable {
    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final Set<Socket> open = ConcurrentHashMap.newKeySet();
    private volatile int port;
    private volatile String marker = "";
    private volatile boolean cuts;
    private volatile boolean staysDown;
    private volatile boolean down;

    Wire(Served server) throws IOException {
        leadTo(server);
        start(() -> {
            while (!listener.isClosed()) {
                Socket client = listener.accept();
                start(() -> connect(client));
            }
        });
    }

    String url(String path) {
        return "http://127.0.0.1:" + listener.getLocalPort() + path;
    }

    void leadTo(Served server) {
        port = URI.create(server.url("")).getPort();
        down = false;
        open.forEach(IOUtils::closeQuietly);
    }

    /** Never passes on the reply to a request that has a text in it. */
    void withholdReplyTo(String text) {
        marker = text;
    }

    /** Cuts the connection when the reply to such a request comes. With {@code stayDown}, it cuts every later one too. */
    void cutAtReplyTo(String text, boolean stayDown) {
        marker = text;
        cuts = true;
        staysDown = stayDown;
    }

    private static void start(IORunnable work) {
        Thread thread = new Thread(() -> {
            try {
                work.run();
            } catch (IOException closed) {
                // One end has gone, which is what this is for.
            }
        });
        thread.setDaemon(true);
        thread.start();
    }

    private void connect(Socket client) throws IOException {
        try (client;
                Socket server = new Socket(InetAddress.getLoopbackAddress(), port)) {
            open.add(client);
            AtomicBoolean marked = new AtomicBoolean();
            start(() -> {
                try (server) {
                    byte[] bytes = new byte[1 << 16];
                    for (int length; (length = client.getInputStream().read(bytes)) >= 0 && !down; ) {
                        marked.compareAndSet(
                                false, !marker.isEmpty() && new String(bytes, 0, length, UTF_8).contains(marker));
                        server.getOutputStream().write(bytes, 0, length);
                    }
                }
            });
            byte[] bytes = new byte[1 << 16];
            for (int length; (length = server.getInputStream().read(bytes)) >= 0; ) {
                if (!marked.get()) {
                    client.getOutputStream().write(bytes, 0, length);
                } else if (cuts) {
                    marker = "";
                    down = staysDown;
                    return;
                }
            }
        }
    }

    @Override
    public void close() throws IOException {
        listener.close();
        open.forEach(IOUtils::closeQuietly);
    }
}
