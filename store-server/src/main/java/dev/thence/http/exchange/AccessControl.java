package dev.thence.http.exchange;

import com.google.common.net.InetAddresses;
import dev.thence.InputException;
import dev.thence.access.Users;
import java.net.InetAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Who may use the server: by its {@link Gate}, by the web page that a request comes from, and by the name it was sent to. */
public final class AccessControl {
    private final InetAddress address;
    private final boolean readOnly;

    /** The last {@code Host} header that named this machine, so that the next one like it is not parsed. */
    private volatile String lastLocalHost = "";

    private final Gate gate;
    private final Set<String> origins;
    private final Set<String> hosts;

    /** The address that clients use behind a proxy, with no final slash. */
    private final @Nullable URI base;

    /** For a server that has no file of users. */
    public AccessControl(
            String host,
            boolean readOnly,
            @Nullable String readToken,
            @Nullable String writeToken,
            List<String> origins,
            List<String> hosts,
            @Nullable URI base) {
        this(host, readOnly, readToken, writeToken, null, origins, hosts, base);
    }

    /** Refuses a set-up in which anyone on the network could write, unless a file of users says so. */
    public AccessControl(
            String host,
            boolean readOnly,
            @Nullable String readToken,
            @Nullable String writeToken,
            @Nullable Users users,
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
        this.gate = new Gate(readOnly, readToken, writeToken, users);
        if (!address.isLoopbackAddress() && !readOnly && writeToken == null && users == null) {
            throw new InputException(
                    "on " + host
                            + " anyone who can connect could change the store. Set THENCE_WRITE_TOKEN, or pass --read-only or --users");
        }
        this.readOnly = readOnly;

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

    public Gate gate() {
        return gate;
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
                "Accept, Authorization, Content-Type, Content-Encoding, If-Match, If-None-Match, Last-Event-ID, MCP-Protocol-Version, X-Requested-With");
        exchange.setHeader(
                "Access-Control-Expose-Headers",
                "ETag, Location, Retry-After, WWW-Authenticate, " + CommitAccess.HEADER + ", " + Exchange.WARNING);
    }
}
