package dev.thence.http.exchange;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import com.google.common.net.InetAddresses;
import dev.thence.InputException;
import java.net.InetAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Who may use the server: by token, by the web page that a request comes from, and by the name it was sent to. */
public final class AccessControl {
    private final InetAddress address;
    private final boolean readOnly;

    /** The last {@code Host} header that named this machine, so that the next one like it is not parsed. */
    private volatile String lastLocalHost = "";
    /** Digests, so that comparing takes the same time whatever a guess's length. */
    private final byte @Nullable [] readToken;

    private final byte @Nullable [] writeToken;
    private final Set<String> origins;
    private final Set<String> hosts;

    /** The address that clients use behind a proxy, with no final slash. */
    private final @Nullable URI base;

    /** Refuses a set-up in which anyone on the network could write. */
    public AccessControl(
            String host,
            boolean readOnly,
            @Nullable String readToken,
            @Nullable String writeToken,
            List<String> origins,
            List<String> hosts,
            @Nullable URI base) {
        if (base != null
                && (base.getHost() == null
                        || !String.valueOf(base.getScheme()).matches("https?")
                        || base.getRawUserInfo() != null
                        || base.getRawQuery() != null
                        || base.getRawFragment() != null)) {
            throw new InputException("--base-url takes an address such as https://example.org/thence");
        }
        this.base = base == null ? null : URI.create(base.toASCIIString().replaceFirst("/+$", ""));
        try {
            this.address = InetAddress.getAllByName(host)[0];
        } catch (UnknownHostException e) {
            throw new InputException("--host: cannot find the address of " + host, e);
        }
        if ((readToken != null && readToken.isBlank()) || (writeToken != null && writeToken.isBlank())) {
            throw new InputException("THENCE_READ_TOKEN or THENCE_WRITE_TOKEN is set but empty");
        }
        if (!address.isLoopbackAddress() && !readOnly && writeToken == null) {
            throw new InputException("on " + host
                    + " anyone who can connect could change the store. Set THENCE_WRITE_TOKEN, or pass --read-only");
        }
        this.readOnly = readOnly;
        this.readToken = readToken == null ? null : digest(readToken);
        this.writeToken = writeToken == null ? null : digest(writeToken);
        this.origins = origins.stream()
                .map(origin -> origin.toLowerCase(Locale.ROOT).replaceFirst("/$", ""))
                .collect(Collectors.toSet());
        this.hosts = Stream.concat(hosts.stream(), Stream.of(host, "localhost", base == null ? host : base.getHost()))
                .map(name -> name.toLowerCase(Locale.ROOT))
                .collect(Collectors.toSet());
    }

    public InetAddress address() {
        return address;
    }

    /** The address of the server, as this request's client must write it. */
    public String base(Exchange exchange) {
        return base == null ? "http://" + exchange.request.getHttpURI().getAuthority() : base.toString();
    }

    /** The path under which a proxy has put the server, or "". */
    public String basePath() {
        return base == null ? "" : base.getRawPath();
    }

    public boolean isReadOnly() {
        return readOnly;
    }

    private static byte[] digest(String token) {
        return Hashing.sha256().hashString(token.strip(), UTF_8).asBytes();
    }

    private void checkIsLocal(String host) {
        String name = host.replaceFirst(":\\d*$", "");
        boolean local = name.isEmpty()
                || hosts.contains(name)
                || hosts.contains(host)
                || (InetAddresses.isUriInetAddress(name)
                        && InetAddresses.forUriString(name).isLoopbackAddress());
        if (!local) {
            throw new HttpException(
                    403,
                    "the Host header does not name this machine. Behind a proxy, allow its name with --allow-host");
        }
    }

    /** Keeps out other sites' pages, which a browser would otherwise let reach a server on the user's own machine. */
    public void checkSite(Exchange exchange) {
        String host = exchange.header("Host").toLowerCase(Locale.ROOT);
        if (address.isLoopbackAddress() && !host.equals(lastLocalHost)) {
            checkIsLocal(host);
            lastLocalHost = host;
        }
        String origin = exchange.header("Origin").toLowerCase(Locale.ROOT);
        boolean proxied = base != null && origin.equalsIgnoreCase(base.getScheme() + "://" + base.getRawAuthority());
        if (origin.isEmpty() || proxied || origin.equals("http://" + host) || origin.equals("https://" + host)) {
            return;
        }
        if (!origins.contains(origin) && !origins.contains("*")) {
            throw new HttpException(
                    403, "pages from another origin may not use this server. Allow one with --allow-origin");
        }
        exchange.setHeader("Access-Control-Allow-Origin", exchange.header("Origin"));
        exchange.setHeader("Access-Control-Allow-Methods", "GET, HEAD, POST, PUT, PATCH, DELETE, QUERY");
        exchange.setHeader(
                "Access-Control-Allow-Headers",
                "Accept, Authorization, Content-Type, Content-Encoding, If-Match, If-None-Match, X-Requested-With");
        exchange.setHeader(
                "Access-Control-Expose-Headers",
                "ETag, Location, Retry-After, WWW-Authenticate, " + CommitAccess.HEADER + ", " + Exchange.WARNING);
    }

    public void checkRead(Exchange exchange) {
        if (readToken != null && !presents(exchange, readToken) && !presents(exchange, writeToken)) {
            throw challenge(exchange, "reading needs a token");
        }
    }

    /** Call after {@link #checkRead}. */
    public void checkWrite(Exchange exchange) {
        if (readOnly) {
            throw new HttpException(403, "this server is read-only");
        }
        checkWriteToken(exchange);
    }

    /** For what is not the public's to see or do. A read-only server with no write token has no administrator. */
    public void checkAdministrator(Exchange exchange) {
        if (readOnly && writeToken == null && !exchange.fromOwner) {
            throw new HttpException(
                    403, "this server is read-only, and has no write token by which to know its administrator");
        }
        checkWriteToken(exchange);
    }

    private void checkWriteToken(Exchange exchange) {
        exchange.note(Receipt::noteWrite);
        if (writeToken != null && !presents(exchange, writeToken)) {
            throw presents(exchange, readToken)
                    ? new HttpException(403, "this token may only read")
                    : challenge(exchange, "writing needs the write token");
        }
    }

    private static HttpException challenge(Exchange exchange, String reason) {
        // A page's script asks for the token itself, and a Basic challenge would make the browser put up its own
        // dialog.
        boolean scripted = !exchange.header("X-Requested-With").isEmpty();
        exchange.setHeader(
                "WWW-Authenticate", scripted ? "Bearer realm=\"Thence\"" : "Basic realm=\"Thence\", charset=\"UTF-8\"");
        return new HttpException(
                401, reason + ". Send it as 'Authorization: Bearer TOKEN', or as the password of Basic authentication");
    }

    private static boolean presents(Exchange exchange, byte @Nullable [] token) {
        if (exchange.fromOwner) {
            return true;
        }
        String[] parts = exchange.header("Authorization").split(" +", 2);
        if (token == null || parts.length < 2) {
            return false;
        }
        if (!parts[0].equalsIgnoreCase("Basic")) {
            return parts[0].equalsIgnoreCase("Bearer") && MessageDigest.isEqual(token, digest(parts[1]));
        }
        try {
            String pair = new String(Base64.getDecoder().decode(parts[1]), UTF_8);
            return MessageDigest.isEqual(token, digest(pair.substring(pair.indexOf(':') + 1)));
        } catch (IllegalArgumentException notBase64) {
            return false;
        }
    }
}
