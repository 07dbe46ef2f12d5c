package dev.thence.http.exchange;

import com.google.common.base.Strings;
import com.google.common.net.UrlEscapers;
import dev.thence.Regime;
import dev.thence.catalog.Catalog;
import dev.thence.catalog.HostedStore;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a request's path means.
 *
 * @param path all of it, as it was sent, less any part that a proxy has put before it
 * @param store null for the routes of the server itself
 * @param route one of a fixed set of names, which metrics and the log use too
 * @param rest what follows the route, as it was sent
 */
public record RequestPath(String path, @Nullable String store, String route, String rest) {
    public static final String OTHER = "other";
    private static final Pattern ADMIN = Pattern.compile("/(?:\\$|%24)(/.*)?");
    private static final Pattern REPOSITORY = Pattern.compile("/repositories/([^/]+)(.*)");
    private static final Pattern NAMED = Pattern.compile("/([^/]+)(.*)");
    private static final Pattern OF_SERVER = Pattern.compile("/|/health|/metrics|/workbench/.+");
    private static final List<String> WHOLE_ROUTES = Stream.concat(
                    Stream.of("/sparql", "/query")
                            .flatMap(route -> Stream.concat(
                                    Stream.of(route), Stream.of(Regime.values()).map(regime -> route + "/" + regime))),
                    Stream.of(
                            "/",
                            "/update",
                            "/data",
                            "/get",
                            "/upload",
                            "/prefixes",
                            "/rules",
                            "/shacl",
                            "/shapes",
                            "/settings",
                            "/explain",
                            "/check",
                            "/changes",
                            "/schema",
                            "/mcp",
                            "/health",
                            "/metrics"))
            .toList();

    /** The routes of a store that more may follow. */
    private static final List<String> OPEN_ROUTES = List.of("/store", "/workbench", "/queries");

    private static final Pattern OF_STORE =
            Pattern.compile("(" + String.join("|", WHOLE_ROUTES) + ")|(" + String.join("|", OPEN_ROUTES) + ")(/.+)?");

    /** Every name that a route can have. */
    public static final List<String> ROUTES = Stream.of(
                    WHOLE_ROUTES, OPEN_ROUTES, List.of("/$", "/protocol", "/repositories", OTHER))
            .flatMap(List::stream)
            .toList();

    /** In a server of one store, these routes hide a store of the same name. */
    private static final Set<String> HIDING =
            Set.of("sparql", "store", "rules", "explain", "check", "health", "metrics", "workbench");

    /** A proxy may pass its own path on, or not. */
    public static RequestPath of(String path, String proxyPath, Catalog catalog) {
        RequestPath direct = of(path, catalog);
        boolean under = !proxyPath.isEmpty() && (path + "/").startsWith(proxyPath + "/");
        return under && (direct.route.equals(OTHER) || (direct.store != null && !catalog.has(direct.store)))
                ? of(path.equals(proxyPath) ? "/" : path.substring(proxyPath.length()), catalog)
                : direct;
    }

    private static RequestPath of(String path, Catalog catalog) {
        Matcher admin = ADMIN.matcher(path);
        if (admin.matches()) {
            return new RequestPath(path, null, "/$", Strings.nullToEmpty(admin.group(1)));
        }
        if (path.equals("/protocol") || path.equals("/repositories")) {
            return new RequestPath(path, null, path, "");
        }
        Matcher repository = REPOSITORY.matcher(path);
        if (repository.matches()) {
            return new RequestPath(path, decode(repository.group(1)), "/repositories", repository.group(2));
        }
        String only = catalog.only().map(HostedStore::name).orElse(null);
        Matcher named = NAMED.matcher(path);
        if (named.matches()
                && (only == null
                        ? !OF_SERVER.matcher(path).matches()
                        : decode(named.group(1)).equals(only) && !HIDING.contains(only))) {
            return within(path, decode(named.group(1)), named.group(2).isEmpty() ? "/" : named.group(2));
        }
        return within(path, only, path);
    }

    private static RequestPath within(String path, @Nullable String store, String inner) {
        Matcher known = OF_STORE.matcher(inner);
        return known.matches()
                ? new RequestPath(
                        path,
                        store,
                        Objects.requireNonNullElse(known.group(1), known.group(2)),
                        Strings.nullToEmpty(known.group(3)))
                : new RequestPath(path, store, OTHER, "");
    }

    /** A segment that cannot be decoded names nothing, and is left as it is. */
    public static String decode(String segment) {
        try {
            return URLDecoder.decode(segment.replace("+", "%2B"), StandardCharsets.UTF_8);
        } catch (IllegalArgumentException e) {
            return segment;
        }
    }

    /** Whether it belongs to RDF4J's protocol, whose clients expect some things of their own. */
    public boolean isRdf4j() {
        return route.equals("/repositories");
    }

    /** A slash, and a name as a path has it. */
    public static String segment(String name) {
        return "/" + UrlEscapers.urlPathSegmentEscaper().escape(name);
    }

    /**
     * The store's name for the log, which gets no text that a client has made up. Null if the server has no other, or
     * no such store.
     */
    public @Nullable String loggedStore(Catalog catalog) {
        return store != null && catalog.only().isEmpty() && catalog.has(store) ? store : null;
    }
}
