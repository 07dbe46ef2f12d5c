package dev.thence.http.store;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Strings;
import com.google.common.hash.Hashing;
import dev.thence.http.exchange.Exchange;
import dev.thence.http.exchange.HttpException;
import dev.thence.http.exchange.MapTiles;
import dev.thence.http.exchange.RequestPath;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * The workbench's page and its files. They hold no data, so they need no token: the page has to be there to ask for
 * one.
 */
public final class WorkbenchFiles {
    /** No inline script or style, and nothing from another origin but the tiles of maps. */
    private static final String POLICY =
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:%s; "
                    + "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private static final String OWN = "/dev/thence/workbench/";
    private static final String EDITOR = "/META-INF/resources/webjars/zazuko__yasgui/4.5.0/build/";
    private static final Map<String, String> TYPES =
            Map.of("html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");
    private static final Pattern FILE = Pattern.compile("/(yasgui\\.min|(?:views/)?[a-z]+)\\.(css|js|svg)");
    private static final Pattern FOR_DATA = Pattern.compile("(^|&)(query|update|graph|default)(=|&|$)");

    private WorkbenchFiles() {}

    /** A store's own address gives the page to a browser, and the data to any other client. */
    public static boolean isAsked(Exchange exchange, RequestPath address) {
        if (address.route().equals("/workbench")) {
            return FILE.matcher(address.rest()).matches();
        }
        return address.route().equals("/")
                && exchange.isRead()
                && !FOR_DATA.matcher(Strings.nullToEmpty(
                                exchange.request.getHttpURI().getQuery()))
                        .find()
                && (address.path().equals("/") || exchange.header("Accept").contains("text/html"));
    }

    public static void send(Exchange exchange, RequestPath address, MapTiles tiles) throws IOException {
        exchange.allow("GET", "HEAD");
        String name = address.rest().isEmpty() ? "index.html" : address.rest().substring(1);
        String path = exchange.request.getHttpURI().getPath();
        if (address.rest().isEmpty() && !path.endsWith("/")) {
            // The page's addresses are all relative, so that it works under any store's name and behind any proxy.
            exchange.setHeader("Location", "." + path.substring(path.lastIndexOf('/')) + "/");
            exchange.setStatus(302);
            return;
        }
        try (InputStream in =
                WorkbenchFiles.class.getResourceAsStream((name.startsWith("yasgui.min") ? EDITOR : OWN) + name)) {
            if (in == null) {
                throw new HttpException(404, "the workbench has no such file");
            }
            byte[] bytes = in.readAllBytes();
            String tag = "W/\"" + Hashing.farmHashFingerprint64().hashBytes(bytes) + "\"";
            exchange.setHeader("Content-Security-Policy", POLICY.formatted((" " + tiles.origin()).stripTrailing()));
            // Public tile servers ask which site is using them.
            exchange.setHeader("Referrer-Policy", tiles.origin().isEmpty() ? "no-referrer" : "strict-origin");
            exchange.setHeader("Cache-Control", "no-cache");
            exchange.setHeader("ETag", tag);
            if (exchange.header("If-None-Match").equals(tag)) {
                exchange.setStatus(304);
                return;
            }
            exchange.setType(requireNonNull(TYPES.get(name.substring(name.lastIndexOf('.') + 1))));
            exchange.out().write(bytes);
        }
    }
}
