package dev.thence.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import dev.thence.InputException;
import dev.thence.StoreException;
import dev.thence.io.parse.Input;
import dev.thence.io.parse.Syntax;
import dev.thence.io.results.SolutionReader;
import dev.thence.sparql.budget.Budget;
import dev.thence.sparql.exec.batch.ServiceAccess;
import java.io.ByteArrayOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.apache.http.Header;
import org.apache.http.HttpHost;
import org.apache.http.HttpRequest;
import org.apache.http.HttpRequestInterceptor;
import org.apache.http.client.config.RequestConfig;
import org.apache.http.client.methods.CloseableHttpResponse;
import org.apache.http.client.methods.HttpGet;
import org.apache.http.client.methods.HttpPost;
import org.apache.http.client.methods.HttpRequestBase;
import org.apache.http.client.protocol.HttpClientContext;
import org.apache.http.entity.ContentType;
import org.apache.http.entity.StringEntity;
import org.apache.http.impl.client.CloseableHttpClient;
import org.apache.http.impl.client.HttpClients;
import org.apache.http.protocol.HttpContext;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.QueryEvaluationException;
import org.eclipse.rdf4j.query.resultio.QueryResultParseException;
import org.jspecify.annotations.Nullable;

/**
 * The only way out to other servers, for LOAD, SERVICE and JSON-LD contexts. The allow-list is checked on each request
 * just before it connects, so a redirect is checked as the first address was.
 */
public final class OutboundClient implements ServiceAccess, AutoCloseable {
    /** An address is not on the allow-list. */
    public static final class NotAllowedException extends InputException {
        private static final long serialVersionUID = 1;

        NotAllowedException(String url) {
            super(url + " is not on the allow-list. Add it with --allow-remote");
        }
    }

    /** Another server could not be reached, or gave no usable answer. */
    public static final class FailedException extends QueryEvaluationException {
        private static final long serialVersionUID = 1;

        FailedException(String url, String reason) {
            super(url + " failed: " + reason);
        }
    }

    /** Reads a reply. */
    private interface Reader {
        void read(InputStream body, String type) throws IOException;
    }

    /** Ends the exchanges of requests that are over, since a thread that waits on a socket can notice nothing. */
    private static final ScheduledThreadPoolExecutor WATCHDOG = new ScheduledThreadPoolExecutor(
            1,
            new ThreadFactoryBuilder()
                    .setDaemon(true)
                    .setNameFormat("thence-remote")
                    .build());

    static {
        WATCHDOG.setRemoveOnCancelPolicy(true);
    }

    private static final int LONGEST_GET = 2000;
    private static final int MAX_CONTEXT_BYTES = 16 << 20;
    private static final String RDF_TYPES =
            "text/turtle, application/n-triples, application/rdf+xml;q=0.9, application/ld+json;q=0.8, */*;q=0.1";

    private final @Nullable List<URI> allowed;
    private final Duration timeout;
    private final Map<String, byte[]> contexts = new ConcurrentHashMap<>();
    private @Nullable CloseableHttpClient client;

    private OutboundClient(@Nullable List<URI> allowed, Duration timeout) {
        this.allowed = allowed;
        this.timeout = timeout;
    }

    /** For a user at the command line, who can reach every file and server anyway. */
    public static OutboundClient unrestricted() {
        return new OutboundClient(null, Duration.ZERO);
    }

    /** Reaches only the given HTTP addresses and the paths below them. A server may stay silent for the timeout. */
    public static OutboundClient allowing(List<URI> prefixes, Duration timeout) {
        for (URI prefix : prefixes) {
            if (!isHttp(prefix)) {
                throw new InputException("--allow-remote takes an http or https URL, not " + prefix);
            }
        }
        return new OutboundClient(List.copyOf(prefixes), timeout);
    }

    private static boolean isHttp(URI url) {
        return url.getHost() != null
                && ("http".equalsIgnoreCase(url.getScheme()) || "https".equalsIgnoreCase(url.getScheme()));
    }

    private URI check(String address) {
        URI url;
        try {
            url = new URI(address);
        } catch (URISyntaxException e) {
            throw new InputException(address + " is not a valid URL", e);
        }
        if (allowed != null && (!isHttp(url) || allowed.stream().noneMatch(prefix -> covers(prefix, url)))) {
            throw new NotAllowedException(address.replaceFirst("\\?.*", ""));
        }
        return url;
    }

    private static boolean covers(URI prefix, URI url) {
        String path = url.getPath() + "/";
        // Servers differ in what they take for a step up, so a path with anything like one is refused.
        return prefix.getScheme().equalsIgnoreCase(url.getScheme())
                && prefix.getHost().equalsIgnoreCase(url.getHost())
                && port(prefix) == port(url)
                && path.startsWith(prefix.getPath().replaceFirst("/?$", "/"))
                && !path.matches("(?s).*(/\\.\\.[/;]|\\\\).*");
    }

    private static int port(URI url) {
        return url.getPort() >= 0 ? url.getPort() : url.getScheme().equalsIgnoreCase("https") ? 443 : 80;
    }

    private void check(HttpRequest request, HttpContext context) {
        HttpHost host = HttpClientContext.adapt(context).getTargetHost();
        String target = request.getRequestLine().getUri();
        check(target.startsWith("/") ? host.toURI() + target : target);
    }

    private synchronized CloseableHttpClient client() {
        if (client == null) {
            int millis = (int) Math.min(Integer.MAX_VALUE, timeout.toMillis());
            client = HttpClients.custom()
                    .addInterceptorFirst((HttpRequestInterceptor) this::check)
                    .setUserAgent("Thence")
                    .disableCookieManagement()
                    .setMaxConnPerRoute(256)
                    .setMaxConnTotal(1024)
                    .setDefaultRequestConfig(RequestConfig.custom()
                            .setConnectTimeout(millis)
                            .setConnectionRequestTimeout(millis)
                            .setSocketTimeout(millis)
                            .setMaxRedirects(5)
                            .build())
                    .build();
        }
        return client;
    }

    /** Copies a document to a file, up to a size, and gives the syntax that its server named. */
    public Optional<Syntax> download(String address, Path file, long maxBytes, Budget budget) {
        try (OutputStream out = new FileOutputStream(file.toFile())) {
            return Syntax.ofMediaType(fetch(check(address), RDF_TYPES, out, maxBytes, budget));
        } catch (IOException e) {
            throw StoreException.cannot("write", file, e);
        }
    }

    /** Makes it give these JSON-LD contexts, by address, without fetching them. */
    public OutboundClient knowing(Map<String, byte[]> given) {
        given.forEach((url, context) -> contexts.put(withoutSlash(url), context));
        return this;
    }

    private static String withoutSlash(String url) {
        return url.replaceFirst("/$", "");
    }

    /** Gives a JSON-LD context. */
    public byte[] context(String url, Budget budget) {
        byte[] known = contexts.get(withoutSlash(url));
        if (known != null) {
            return known;
        }
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try {
            fetch(check(url), "application/ld+json, application/json", out, MAX_CONTEXT_BYTES, budget);
        } catch (NotAllowedException e) {
            throw new InputException("the JSON-LD context " + url
                    + " is not on the allow-list. Save it to a file, and pass --context " + url + "=FILE"
                    + (url.startsWith("http") ? ". Or let it be fetched, with --allow-remote " + url : ""));
        }
        return out.toByteArray();
    }

    private String fetch(URI url, String accept, OutputStream out, long maxBytes, Budget budget) {
        String[] named = {""};
        Reader copy = (in, type) -> {
            named[0] = type;
            byte[] buffer = new byte[1 << 16];
            long total = 0;
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                total += count;
                if (total > maxBytes) {
                    throw new FailedException(url.toString(), "it is larger than the limit of " + maxBytes + " bytes");
                }
                out.write(buffer, 0, count);
            }
        };
        if ("file".equalsIgnoreCase(url.getScheme())) {
            try {
                Files.copy(Input.files(List.of(Path.of(url)), warning -> {}).get(0), out);
            } catch (IOException | IllegalArgumentException e) {
                throw new FailedException(url.toString(), reason(e));
            }
        } else {
            exchange(url.toString(), new HttpGet(url), accept, budget, copy);
        }
        return named[0];
    }

    private void exchange(String address, HttpRequestBase request, String accept, Budget budget, Reader reader) {
        request.setHeader("Accept", accept);
        Future<?> watch = WATCHDOG.scheduleWithFixedDelay(
                () -> {
                    if (budget.isOver()) {
                        request.abort();
                    }
                },
                50,
                50,
                TimeUnit.MILLISECONDS);
        try (CloseableHttpResponse response = client().execute(request)) {
            if (response.getStatusLine().getStatusCode() != 200) {
                throw new FailedException(
                        address, "status " + response.getStatusLine().getStatusCode());
            }
            Header type = response.getFirstHeader("Content-Type");
            // Closing the stream would read it to its end, however far that is.
            reader.read(
                    CloseShieldInputStream.wrap(response.getEntity().getContent()),
                    type == null ? "" : type.getValue());
        } catch (IOException | IllegalArgumentException | QueryResultParseException e) {
            budget.check();
            throw new FailedException(address, reason(e));
        } finally {
            watch.cancel(false);
        }
    }

    private static String reason(Throwable failure) {
        Throwable cause = Throwables.getRootCause(failure);
        if (cause instanceof NotAllowedException refusal) {
            throw refusal;
        }
        return cause.getMessage() == null ? cause.getClass().getSimpleName() : cause.getMessage();
    }

    @Override
    public void select(String address, String query, Budget budget, Consumer<BindingSet> out) {
        URI url = check(address);
        String form = "query=" + URLEncoder.encode(query, UTF_8);
        HttpPost post = new HttpPost(url);
        post.setEntity(new StringEntity(form, ContentType.APPLICATION_FORM_URLENCODED.withCharset(UTF_8)));
        HttpRequestBase request = form.length() > LONGEST_GET
                ? post
                : new HttpGet(address.split("#", 2)[0] + (url.getRawQuery() == null ? "?" : "&") + form);
        exchange(
                address,
                request,
                "application/sparql-results+json, application/sparql-results+xml;q=0.8",
                budget,
                (in, type) -> {
                    if (!type.contains("json") && !type.contains("xml")) {
                        throw new FailedException(address, "its answer is not SPARQL results, but '" + type + "'");
                    }
                    if (type.contains("json")) {
                        SolutionReader.json(in, out);
                    } else {
                        SolutionReader.xml(in, out);
                    }
                });
    }

    @Override
    public synchronized void close() throws IOException {
        if (client != null) {
            client.close();
        }
    }
}
