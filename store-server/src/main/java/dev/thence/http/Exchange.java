package dev.thence.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thence.Regime;
import dev.thence.query.Budget;
import dev.thence.request.Format;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.StandardSocketOptions;
import java.net.URLDecoder;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.function.IOSupplier;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.BufferUtil;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.thread.Scheduler;
import org.jspecify.annotations.Nullable;

/** One request and its response. */
final class Exchange {
    private static final Duration LINGER = Duration.ofSeconds(5);

    final Request request;
    volatile Budget budget;

    private final Response response;
    private final Duration timeout;
    private final Map<String, List<String>> parameters = new HashMap<>();
    private @Nullable Reply reply;
    private boolean watched;
    private boolean bodyUnread;

    Exchange(Request request, Response response, Duration timeout) {
        this.request = request;
        this.response = response;
        this.timeout = timeout;
        this.budget = new Budget(timeout);
        bodyUnread = request.getLength() > 0 || request.getHeaders().contains("Transfer-Encoding");
        if (bodyUnread) {
            // Until the body has been read, the connection can carry no other request.
            response.getHeaders().put("Connection", "close");
        }
    }

    /** Gives the request its time again, after an upload, which has no limit. */
    void restartClock() {
        budget = new Budget(timeout);
    }

    String method() {
        return request.getMethod();
    }

    boolean isRead() {
        return method().equals("GET") || method().equals("HEAD");
    }

    /** The path as it was sent, less a final slash. */
    String path() {
        String path = Objects.requireNonNullElse(request.getHttpURI().getPath(), "");
        return path.length() > 1 && path.endsWith("/") ? path.substring(0, path.length() - 1) : path;
    }

    /** The scheme and authority by which the client reached this server. */
    String origin() {
        return "http://" + request.getHttpURI().getAuthority();
    }

    /** A header's values, or "" if there is none. */
    String header(String name) {
        return String.join(",", request.getHeaders().getValuesList(name));
    }

    static String mediaType(String header) {
        return header.split(";", 2)[0].strip().toLowerCase(Locale.ROOT);
    }

    /** The encoding that the request names for its body, or null. */
    @Nullable
    Charset charset() {
        Matcher named = Pattern.compile("(?i);\\s*charset=\"?([^\";\\s]+)").matcher(header("Content-Type"));
        try {
            return named.find() ? Charset.forName(named.group(1)) : null;
        } catch (IllegalArgumentException e) {
            throw new Refusal(415, "unknown charset " + named.group(1));
        }
    }

    void allow(String... methods) {
        if (!List.of(methods).contains(method())) {
            setHeader("Allow", String.join(", ", methods));
            throw new Refusal(405, "this address takes " + String.join(", ", methods));
        }
    }

    /** Adds the parameters of a query string or form. */
    void addParameters(@Nullable String encoded) throws IOException {
        for (String pair : encoded == null || encoded.isEmpty() ? new String[0] : encoded.split("&", -1)) {
            String[] parts = pair.split("=", 2);
            parameters
                    .computeIfAbsent(decode(parts[0]), name -> new ArrayList<>())
                    .add(parts.length < 2 ? "" : decode(parts[1]));
        }
    }

    private static String decode(String encoded) {
        try {
            byte[] bytes = URLDecoder.decode(
                            new String(encoded.getBytes(UTF_8), StandardCharsets.ISO_8859_1),
                            StandardCharsets.ISO_8859_1)
                    .getBytes(StandardCharsets.ISO_8859_1);
            return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (IllegalArgumentException | CharacterCodingException e) {
            throw new Refusal(400, "a parameter is not percent-encoded UTF-8");
        }
    }

    List<String> parameters(String name) {
        return parameters.getOrDefault(name, List.of());
    }

    Optional<String> parameter(String name) {
        if (parameters(name).size() > 1) {
            throw new Refusal(400, "the parameter " + name + " is given more than once");
        }
        return parameters(name).stream().findFirst();
    }

    /** A parameter that is a whole number. */
    Optional<Long> number(String name) {
        return parameter(name).map(text -> {
            if (!text.matches("\\d{1,18}")) {
                throw new Refusal(400, name + " takes a whole number");
            }
            return Long.valueOf(text);
        });
    }

    /** The regime that the parameters ask for. */
    Optional<Regime> regime() {
        String infer = parameter("infer").orElse("true");
        if (!infer.matches("(?i)true|false")) {
            throw new Refusal(400, "infer is true or false");
        }
        return parameter("regime")
                .map(Regime::parse)
                .or(() -> infer.equalsIgnoreCase("false") ? Optional.of(Regime.SIMPLE) : Optional.empty());
    }

    /** Copies the body, decompressed, and refuses it once it is over a size. */
    void copyBody(OutputStream out, long mostBytes, String flag) throws IOException {
        Supplier<Refusal> tooLarge = () -> new Refusal(
                413, "the request is larger than the limit of " + mostBytes + " bytes, which " + flag + " sets");
        if (request.getLength() > mostBytes) {
            throw tooLarge.get();
        }
        String coding = header("Content-Encoding").toLowerCase(Locale.ROOT);
        if (!coding.matches("|identity|(x-)?gzip")) {
            throw new Refusal(415, "a body may be compressed with gzip only");
        }
        InputStream raw = Content.Source.asInputStream(request);
        InputStream in = coding.endsWith("gzip") ? received(() -> new GZIPInputStream(raw)) : raw;
        byte[] buffer = new byte[1 << 13];
        long total = 0;
        for (int count = received(() -> in.read(buffer)); count >= 0; count = received(() -> in.read(buffer))) {
            total += count;
            if (total > mostBytes) {
                throw tooLarge.get();
            }
            out.write(buffer, 0, count);
        }
        // A gzip stream may end before the body does.
        if (received(() -> raw.read()) < 0) {
            bodyUnread = false;
            response.getHeaders().remove("Connection");
        }
    }

    private static <T> T received(IOSupplier<T> read) {
        try {
            return read.get();
        } catch (IOException e) {
            throw new Refusal(400, "the request's body cannot be read: " + e.getMessage());
        }
    }

    /** From now until the reply ends, the work stops if the client leaves. The body must have been read. */
    synchronized void watchClient() {
        watched = true;
    }

    /** HTTP/1 has no word for leaving: only a read shows that the connection has closed. */
    synchronized void pollClient() {
        if (watched) {
            int read;
            try {
                read = connection().fill(BufferUtil.allocate(1));
            } catch (IOException reset) {
                read = -1;
            }
            if (read < 0) {
                budget.cancel("the client has left");
            } else if (read > 0) {
                // That byte began a pipelined request, which the client will send again once the connection closes.
                watched = false;
                Request.addCompletionListener(request, failure -> connection().close());
            }
        }
    }

    private EndPoint connection() {
        return request.getConnectionMetaData().getConnection().getEndPoint();
    }

    void setHeader(String name, String value) {
        response.getHeaders().put(name, value);
    }

    int status() {
        return response.getStatus();
    }

    void setStatus(int status) {
        response.setStatus(status);
    }

    /** Starts the body, in the best of some formats. */
    Format negotiate(List<Format> formats) {
        Negotiation.Choice choice = Negotiation.choose(header("Accept"), formats);
        setType(choice.mediaType());
        return choice.format();
    }

    void setType(String mediaType) {
        setHeader("Content-Type", mediaType.startsWith("text/") ? mediaType + "; charset=utf-8" : mediaType);
    }

    OutputStream out() {
        if (reply == null) {
            reply = new Reply(
                    response,
                    Arrays.stream(header("Accept-Encoding").split(",", -1))
                            .anyMatch(coding -> mediaType(coding).equals("gzip") && Negotiation.quality(coding) > 0));
        }
        return reply;
    }

    void text(int status, String text) throws IOException {
        reply = null;
        response.getHeaders().remove("Content-Encoding");
        setStatus(status);
        setType("text/plain");
        out().write((text + "\n").getBytes(UTF_8));
    }

    void finish() throws IOException {
        synchronized (this) {
            watched = false;
        }
        if (reply != null) {
            reply.finish();
        }
    }

    /**
     * Completes a finished exchange. Many clients send all of a body before they read the reply, and a closed connection
     * would hide a refusal from them. So what is left of the body is discarded first, for a short time and with no thread.
     */
    void complete(Callback callback) {
        if (!bodyUnread) {
            callback.succeeded();
            return;
        }
        EndPoint connection = connection();
        Scheduler.Task deadline = request.getComponents().getScheduler().schedule(connection::close, LINGER);
        Content.Source.consumeAll(request, Callback.from(() -> {
            deadline.cancel();
            callback.succeeded();
        }));
    }

    /** Resets the connection, so that not even a client that reads to the end of the stream takes the reply for whole. */
    synchronized void abort() throws IOException {
        watched = false;
        if (connection().getTransport() instanceof SocketChannel socket && socket.isOpen()) {
            socket.setOption(StandardSocketOptions.SO_LINGER, 0);
            connection().close(new IOException("the reply was abandoned"));
        }
    }
}
