package dev.thence.request;

import com.google.common.base.Throwables;
import dev.thence.InputException;
import dev.thence.StoreException;
import dev.thence.load.Input;
import dev.thence.load.Syntax;
import dev.thence.query.Budget;
import java.io.ByteArrayOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.http.Header;
import org.apache.http.HttpHost;
import org.apache.http.HttpRequest;
import org.apache.http.HttpRequestInterceptor;
import org.apache.http.client.config.RequestConfig;
import org.apache.http.client.methods.CloseableHttpResponse;
import org.apache.http.client.methods.HttpGet;
import org.apache.http.client.protocol.HttpClientContext;
import org.apache.http.impl.client.CloseableHttpClient;
import org.apache.http.impl.client.HttpClients;
import org.apache.http.protocol.HttpContext;
import org.eclipse.rdf4j.common.exception.RDF4JException;
import org.eclipse.rdf4j.common.iteration.CloseableIteration;
import org.eclipse.rdf4j.common.iteration.LookAheadIteration;
import org.eclipse.rdf4j.http.client.SharedHttpClientSessionManager;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.QueryEvaluationException;
import org.eclipse.rdf4j.query.algebra.Service;
import org.eclipse.rdf4j.query.algebra.evaluation.federation.FederatedService;
import org.eclipse.rdf4j.repository.sparql.federation.SPARQLFederatedService;
import org.jspecify.annotations.Nullable;

/**
 * The only way out to other servers, for LOAD, SERVICE and JSON-LD contexts. The allow-list is checked on each request
 * just before it connects, so a redirect is checked as the first address was.
 */
public final class Remote implements AutoCloseable {
    /** An address is not on the allow-list. */
    static final class NotAllowedException extends InputException {
        private static final long serialVersionUID = 1;

        NotAllowedException(String url) {
            super(url + " is not on the allow-list. Add it with --allow-remote");
        }
    }

    /** Another server could not be reached, or gave no usable answer. */
    static final class FailedException extends QueryEvaluationException {
        private static final long serialVersionUID = 1;

        FailedException(String url, String reason) {
            super(url + " failed: " + reason);
        }
    }

    private static final int MOST_CONTEXT_BYTES = 16 << 20;
    private static final String RDF_TYPES =
            "text/turtle, application/n-triples, application/rdf+xml;q=0.9, application/ld+json;q=0.8, */*;q=0.1";

    private final @Nullable List<URI> allowed;
    private final Duration timeout;
    private @Nullable CloseableHttpClient client;
    private @Nullable SharedHttpClientSessionManager sessions;

    private Remote(@Nullable List<URI> allowed, Duration timeout) {
        this.allowed = allowed;
        this.timeout = timeout;
    }

    /** For a user at the command line, who can reach every file and server anyway. */
    public static Remote unrestricted() {
        return new Remote(null, Duration.ZERO);
    }

    /** Reaches only the given HTTP addresses and the paths below them. A server may stay silent for the timeout. */
    public static Remote allowing(List<URI> prefixes, Duration timeout) {
        for (URI prefix : prefixes) {
            if (!isHttp(prefix)) {
                throw new InputException("--allow-remote takes an http or https URL, not " + prefix);
            }
        }
        return new Remote(List.copyOf(prefixes), timeout);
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
    Optional<Syntax> download(String address, Path file, long mostBytes, Budget budget) {
        try (OutputStream out = new FileOutputStream(file.toFile())) {
            return Syntax.ofMediaType(fetch(check(address), RDF_TYPES, out, mostBytes, budget));
        } catch (IOException e) {
            throw StoreException.cannot("write", file, e);
        }
    }

    /** Fetches a JSON-LD context. */
    public byte[] context(URI url, Budget budget) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        fetch(check(url.toString()), "application/ld+json, application/json", out, MOST_CONTEXT_BYTES, budget);
        return out.toByteArray();
    }

    private String fetch(URI url, String accept, OutputStream out, long mostBytes, Budget budget) {
        try {
            if ("file".equalsIgnoreCase(url.getScheme())) {
                Files.copy(Input.files(List.of(Path.of(url)), warning -> {}).get(0), out);
                return "";
            }
            HttpGet get = new HttpGet(url);
            get.setHeader("Accept", accept);
            try (CloseableHttpResponse response = client().execute(get)) {
                if (response.getStatusLine().getStatusCode() != 200) {
                    throw new FailedException(
                            url.toString(), "status " + response.getStatusLine().getStatusCode());
                }
                InputStream in = response.getEntity().getContent();
                byte[] buffer = new byte[1 << 16];
                long total = 0;
                for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                    budget.check();
                    total += count;
                    if (total > mostBytes) {
                        throw new FailedException(
                                url.toString(), "it is larger than the limit of " + mostBytes + " bytes");
                    }
                    out.write(buffer, 0, count);
                }
                Header type = response.getFirstHeader("Content-Type");
                return type == null ? "" : type.getValue();
            }
        } catch (IOException | IllegalArgumentException e) {
            throw new FailedException(url.toString(), reason(e));
        }
    }

    private static String reason(Throwable failure) {
        Throwable cause = Throwables.getRootCause(failure);
        if (cause instanceof NotAllowedException refusal) {
            throw refusal;
        }
        return cause.getMessage() == null ? cause.getClass().getSimpleName() : cause.getMessage();
    }

    /** The endpoint that a SERVICE clause names. */
    public synchronized FederatedService service(String address) {
        check(address);
        if (sessions == null) {
            sessions = new SharedHttpClientSessionManager();
            sessions.setHttpClient(client());
        }
        FederatedService service = new SPARQLFederatedService(address, sessions) {
            @Override
            public boolean ask(Service clause, BindingSet bindings, String base) {
                return asking(address, () -> super.ask(clause, bindings, base));
            }

            @Override
            public CloseableIteration<BindingSet> select(
                    Service clause, Set<String> names, BindingSet bindings, String base) {
                CloseableIteration<BindingSet> answers =
                        asking(address, () -> super.select(clause, names, bindings, base));
                return new LookAheadIteration<>() {
                    @Override
                    protected @Nullable BindingSet getNextElement() {
                        return asking(address, answers::hasNext) ? answers.next() : null;
                    }

                    @Override
                    protected void handleClose() {
                        answers.close();
                    }
                };
            }
        };
        service.initialize();
        return service;
    }

    private static <T> T asking(String address, Supplier<T> question) {
        try {
            return question.get();
        } catch (RDF4JException e) {
            throw new FailedException(address, reason(e));
        }
    }

    @Override
    public synchronized void close() throws IOException {
        if (sessions != null) {
            sessions.shutDown();
        }
        if (client != null) {
            client.close();
        }
    }
}
