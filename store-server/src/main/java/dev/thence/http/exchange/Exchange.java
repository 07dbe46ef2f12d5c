package dev.thence.http.exchange;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonGenerator;
import com.google.common.base.Ascii;
import dev.thence.StoreException;
import dev.thence.access.User;
import dev.thence.catalog.HostedStore;
import dev.thence.io.write.Format;
import dev.thence.io.write.Json;
import dev.thence.sparql.budget.Budget;
import dev.thence.store.Transaction;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.StandardSocketOptions;
import java.nio.channels.SocketChannel;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.input.ProxyInputStream;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.BufferUtil;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.thread.Scheduler;
import org.jspecify.annotations.Nullable;

/** One request and its response. */
public final class Exchange {
    private static final Duration LINGER = Duration.ofSeconds(5);

    static final String WARNING = "Thence-Warning";
    private static final int MAX_WARNINGS = 10;
    private static final Pattern CHARSET = Pattern.compile("(?i);\\s*charset=\"?([^\";\\s]+)");
    private static final Set<String> CODINGS = Set.of("", "identity", "gzip", "x-gzip");
    private static final AtomicLong IDS = new AtomicLong();

    public final long id = IDS.incrementAndGet();
    public final Instant started = Instant.now();
    public final long startNanos = System.nanoTime();
    public final String client;
    public final Request request;
    public final Parameters parameters = new Parameters(this::warn);
    public volatile Budget budget;

    /** Whether the client has shown that it may write the store's folder. */
    public volatile boolean fromOwner;

    /** Who it is from, once the gate has found out. */
    volatile @Nullable User user;

    /** Whether it has been let in to change something, and the commit that it has then made. */
    volatile boolean writes;

    volatile Transaction.@Nullable Outcome outcome;

    /** Set if the client has asked for one. */
    volatile @Nullable Receipt receipt;

    /** The SPARQL that is being run, if any. */
    public volatile String sparql = "";

    private volatile @Nullable String cancelled;

    /** The store that an administrator's request is about, once that is known to be one. The log names it. */
    public volatile @Nullable String subject;
    /** The store that it has reached, if any. */
    public @Nullable HostedStore hosted;
    /** Whether a store was created for its command, and the command has not succeeded yet. */
    public boolean ownsNewStore;

    private final Response response;
    private final SlowClientTimer transfer = new SlowClientTimer();
    private final RequestBody body;
    /** Whether its route is being run again, and has not yet come back to where it asked for the body. */
    private boolean replaying;

    private Budget.@Nullable Meter meter;
    private volatile @Nullable HttpException cutOff;
    private @Nullable ResponseBody reply;
    private boolean watched;
    private final boolean hasBody;

    public Exchange(Request request, Response response, Duration timeout) {
        this.request = request;
        this.client = Request.getRemoteAddr(request);
        this.response = response;

        this.budget = new Budget(timeout);
        this.body = new RequestBody(request, transfer);
        hasBody = request.getLength() > 0 || request.getHeaders().contains("Transfer-Encoding");
        if (hasBody) {
            // Until the body has been read, the connection can carry no other request.
            response.getHeaders().put("Connection", "close");
        }
    }

    /** Gives the request another time limit, from now. */
    public void restartClock(Duration timeout) {
        if (replaying) {
            return;
        }
        budget = new Budget(timeout);
        budget.shorten(parameters.timeout());
        if (cancelled != null) {
            budget.cancel(cancelled);
        }
    }

    /** Any thread may call it. */
    public void cancel(String reason) {
        cancelled = reason;
        budget.cancel(reason);
    }

    /** Accounts for the heap that the request's text and its parsed form take. */
    public Budget.Meter meter() {
        meter = meter == null ? new Budget.Meter(budget) : meter;
        return meter;
    }

    public void releaseMemory() {
        if (meter != null) {
            meter.close();
            meter = null;
        }
    }

    /**
     * Ends a wait for the client that has gone on too long, or past the time limit if that {@code applies} or the body
     * is still coming.
     */
    public synchronized void cutOffIfStalled(Duration idle, boolean applies) throws IOException {
        SlowClientTimer.State state = transfer.state();
        boolean stalled = transfer.debt().compareTo(idle) > 0;
        if (state == SlowClientTimer.State.WORKING
                || !(stalled || ((applies || state == SlowClientTimer.State.READING) && budget.isOver()))) {
            return;
        }
        if (stalled) {
            cutOff = new HttpException(
                    408,
                    "the client paused for over " + idle.toMillis() / 1000.0 + " s, or was slower than "
                            + SlowClientTimer.LEAST_BYTES_A_SECOND + " bytes a second. See --idle-timeout");
        }
        if (state == SlowClientTimer.State.READING) {
            request.fail(new IOException("the request was cut off"));
        } else {
            abort();
        }
    }

    public String method() {
        return request.getMethod();
    }

    public boolean isRead() {
        return method().equals("GET") || method().equals("HEAD");
    }

    /** The path as it was sent, less a final slash. */
    public String path() {
        String path = Objects.requireNonNullElse(request.getHttpURI().getPath(), "");
        return path.length() > 1 && path.endsWith("/") ? path.substring(0, path.length() - 1) : path;
    }

    public String mediaType() {
        return mediaType(header("Content-Type"));
    }

    /** A header's values, or "" if there is none. */
    public String header(String name) {
        String values = null;
        for (HttpField field : request.getHeaders()) {
            if (field.is(name)) {
                values = values == null ? field.getValue() : values + "," + field.getValue();
            }
        }
        return values == null ? "" : values;
    }

    static String mediaType(String header) {
        int end = header.indexOf(';');
        return (end < 0 ? header : header.substring(0, end)).strip().toLowerCase(Locale.ROOT);
    }

    /** The encoding that the request names for its body, or null. */
    public @Nullable Charset charset() {
        Matcher named = CHARSET.matcher(header("Content-Type"));
        try {
            return named.find() ? Charset.forName(named.group(1)) : null;
        } catch (IllegalArgumentException e) {
            throw new HttpException(415, "unknown charset " + named.group(1));
        }
    }

    public void allow(String... methods) {
        if (!List.of(methods).contains(method())) {
            setHeader("Allow", String.join(", ", methods));
            throw new HttpException(405, "this address takes " + String.join(", ", methods));
        }
    }

    /** Adds the parameters of a query string or form. */
    public void addParameters(@Nullable String encoded) {
        parameters.add(encoded);
        budget.shorten(parameters.timeout());
    }

    public RequestBody rawBody() {
        return body;
    }

    /** Has a route that met {@link RequestBody.Pending} run again once the body has come. */
    public void resume(Runnable route) {
        replaying = true;
        body.whenGathered(route);
    }

    public boolean isReplaying() {
        return replaying;
    }

    /**
     * The body, decompressed, which is refused once it is over a size. The caller closes it. If the body has not all
     * come, the route is run again later, so all that it has done before this call must be safe to repeat.
     */
    public InputStream body(long maxBytes, String flag) throws IOException {
        boolean gzip = gather(maxBytes, flag);
        InputStream raw = body.open();
        try {
            return new ProxyInputStream(gzip ? new GZIPInputStream(raw) : raw) {
                private long total;

                @Override
                protected void afterRead(int count) {
                    budget.check();
                    total += Math.max(0, count);
                    if (total > maxBytes) {
                        throw tooLarge(maxBytes, flag);
                    }
                }

                @Override
                protected void handleIOException(IOException e) {
                    throw unreadable(e);
                }
            };
        } catch (IOException notGzip) {
            raw.close();
            throw unreadable(notGzip);
        }
    }

    /** As {@link #body}, into a file. */
    void saveBody(long maxBytes, String flag, Supplier<Path> file) throws IOException {
        if (!gather(maxBytes, flag)) {
            body.moveTo(file.get());
            return;
        }
        try (InputStream in = body(maxBytes, flag)) {
            Files.copy(in, file.get());
        }
    }

    /** Returns once the body is whole, and says whether it is compressed. */
    private boolean gather(long maxBytes, String flag) {
        if (request.getLength() > maxBytes) {
            throw tooLarge(maxBytes, flag);
        }
        String coding = header("Content-Encoding").toLowerCase(Locale.ROOT);
        if (!CODINGS.contains(coding)) {
            throw new HttpException(415, "a body may be compressed with gzip only");
        }
        replaying = false;
        body.gather(maxBytes);
        budget.check();
        Throwable failure = body.failure();
        if (failure != null) {
            throw failure instanceof StoreException ofTheDisk
                    ? ofTheDisk
                    : requireNonNullElse(cutOff, unreadable(failure));
        }
        if (body.isTooLarge()) {
            throw tooLarge(maxBytes, flag);
        }
        response.getHeaders().remove("Connection");
        return coding.endsWith("gzip");
    }

    private static HttpException tooLarge(long maxBytes, String flag) {
        return new HttpException(
                413, "the request is larger than the limit of " + maxBytes + " bytes, which " + flag + " sets");
    }

    private static HttpException unreadable(Throwable cause) {

        return new HttpException(400, "the request's body cannot be read: " + cause.getMessage());
    }

    /** From now until the reply ends, the work stops if the client leaves. The body must have been read. */
    public synchronized void watchClient() {
        Receipt kept = receipt;
        watched = kept == null || !kept.isOfWrite();
    }

    /** HTTP/1 has no word for leaving: only a read shows that the connection has closed. */
    public synchronized void pollClient() {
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

    public void setHeader(String name, String value) {
        response.getHeaders().put(name, value);
    }

    /** Tells the client of something that did not stop its request. Any thread may call it, until the reply starts. */
    public synchronized void warn(String warning) {
        note(kept -> kept.warn(warning));
        String line = Ascii.truncate(warning, 300, "...").replaceAll("[^ -~]", "?");
        List<String> earlier = response.getHeaders().getValuesList(WARNING);
        if (earlier.size() < MAX_WARNINGS && !earlier.contains(line)) {
            response.getHeaders().add(WARNING, line);
        }
    }

    /** Adds to the receipt, if there is one. */
    void note(Consumer<Receipt> entry) {
        Optional.ofNullable(receipt).ifPresent(entry);
    }

    public int status() {
        return response.getStatus();
    }

    public void setStatus(int status) {
        response.setStatus(status);
    }

    /** Starts the body, in the best of some formats. */
    public Format negotiate(List<Format> formats) {
        Negotiation.Choice choice = Negotiation.choose(accept(), parameters.formats(), formats, this::warn);
        setType(choice.mediaType());
        return choice.format();
    }

    /** The format that the client likes best, or the first if it takes none of them. */
    public Format preferred(List<Format> formats) {
        try {
            return Negotiation.choose(accept(), List.of(), formats, warning -> {})
                    .format();
        } catch (HttpException none) {
            return formats.get(0);
        }
    }

    /** RDF4J's parameter {@code Accept} is for clients that cannot set the header, and takes its place. */
    public String accept() {
        if (!parameters.has("Accept")) {
            return header("Accept");
        }
        // A plus sign that was not escaped has become a space.
        String given = String.join(",", parameters.all("Accept")).replaceAll("(?<=\\w) (?=\\w)", "+");
        return given.isBlank() ? header("Accept") : given;
    }

    boolean takesGzip() {
        String codings = header("Accept-Encoding");
        return !codings.isEmpty()
                && Arrays.stream(codings.split(",", -1))
                        .anyMatch(coding -> mediaType(coding).equals("gzip") && Negotiation.quality(coding) > 0);
    }

    public void setType(String mediaType) {
        setHeader("Content-Type", mediaType.startsWith("text/") ? mediaType + "; charset=utf-8" : mediaType);
    }

    public OutputStream out() {
        if (reply == null) {
            reply = new ResponseBody(response, transfer, () -> budget.check(), method().equals("HEAD"), takesGzip());
        }
        return reply;
    }

    /** Sends what has been written so far. The reply has then begun, and can no longer become a refusal. */
    public void push() throws IOException {
        ((ResponseBody) out()).push();
    }

    /** Drops what has been written, none of which may have been sent, to give another reply. */
    public void startOver(int status, String mediaType) {
        reply = null;
        response.getHeaders().remove("Content-Encoding");
        setStatus(status);
        setType(mediaType);
    }

    public void text(int status, String text) throws IOException {
        startOver(status, "text/plain");
        out().write((text + "\n").getBytes(UTF_8));
    }

    /** Replies with a text and no line end, for a client that takes the whole body as one value. */
    public void value(Object value) throws IOException {
        setType("text/plain");
        out().write(value.toString().getBytes(UTF_8));
    }

    /** Starts a reply in JSON. The caller closes the generator. */
    public JsonGenerator json() throws IOException {
        setType("application/json");
        return Json.generator(out());
    }

    public void finish() throws IOException {
        synchronized (this) {
            watched = false;
        }
        if (reply != null) {
            reply.finish();
        } else {
            // Left to Jetty, this write races with the return of the handler, if another thread has taken over the
            // request.
            Content.Sink.write(response, true, BufferUtil.EMPTY_BUFFER);
        }
    }

    /**
     * Completes a finished exchange. Many clients send all of a body before they read the reply, and a closed
     * connection would hide a refusal from them. So what is left of the body is discarded first, for a short time and
     * with no thread.
     */
    public void complete(Callback callback) {
        if (!hasBody || body.isWhole() || cutOff != null) {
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

    /**
     * Resets the connection, so that not even a client that reads to the end of the stream takes the reply for whole.
     */
    public synchronized void abort() throws IOException {
        watched = false;
        if (connection().getTransport() instanceof SocketChannel socket && socket.isOpen()) {
            socket.setOption(StandardSocketOptions.SO_LINGER, 0);
            connection().close(new IOException("the reply was abandoned"));
        }
    }
}
