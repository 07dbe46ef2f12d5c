package dev.thence.http.exchange;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import dev.thence.InputException;
import dev.thence.access.Right;
import dev.thence.access.User;
import dev.thence.access.Users;
import dev.thence.catalog.Catalog;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The one place that says who a request is from, and whether they may do something. */
public final class Gate {
    /** Whoever can write to a store's folder could change the store without the server. */
    private static final User OWNER = User.ofEveryStore("owner", Right.ADMINISTER);

    private static final User WRITER = User.ofEveryStore("write-token", Right.ADMINISTER);

    private final boolean readOnly;
    private final @Nullable Users users;

    /** Digests, so that comparing takes the same time whatever a guess's length. */
    private final byte @Nullable [] readToken;

    private final byte @Nullable [] writeToken;

    /** The holder of the read token, and whoever has no token while there is no file of users. */
    private final User reader;

    private final User stranger;

    Gate(boolean readOnly, @Nullable String readToken, @Nullable String writeToken, @Nullable Users users) {
        if ((readToken != null && readToken.isBlank()) || (writeToken != null && writeToken.isBlank())) {
            throw new InputException("THENCE_READ_TOKEN or THENCE_WRITE_TOKEN is set but empty");
        }
        this.readOnly = readOnly;
        this.users = users;
        this.readToken = readToken == null ? null : digest(readToken);
        this.writeToken = writeToken == null ? null : digest(writeToken);
        Right unguarded = writeToken == null && users == null && !readOnly ? Right.ADMINISTER : Right.READ;
        this.reader = User.ofEveryStore("read-token", unguarded);
        this.stranger =
                readToken == null ? User.ofEveryStore(User.ANONYMOUS, unguarded) : new User(User.ANONYMOUS, Map.of());
    }

    public boolean hasUsers() {
        return users != null;
    }

    private static byte[] digest(String token) {
        return Hashing.sha256().hashString(token.strip(), UTF_8).asBytes();
    }

    /** Finds out who a request is from, by its token as things stand now. */
    public User identify(Exchange exchange) {
        String token = token(exchange.header("Authorization"));
        byte[] digest = token == null || (readToken == null && writeToken == null) ? new byte[0] : digest(token);
        User user;
        try {
            user = exchange.fromOwner
                    ? OWNER
                    : MessageDigest.isEqual(writeToken, digest)
                            ? WRITER
                            : MessageDigest.isEqual(readToken, digest)
                                    ? reader
                                    : users == null
                                            ? stranger
                                            : token == null ? users.anonymous() : users.identify(token);
        } catch (Users.UnknownTokenException e) {
            throw challenge(exchange, String.valueOf(e.getMessage()));
        }
        exchange.user = user;
        return user;
    }

    private static @Nullable String token(String authorization) {
        int space = authorization.indexOf(' ');
        String scheme = authorization.substring(0, Math.max(0, space));
        String credentials = authorization.substring(space + 1).strip();
        if (!scheme.equalsIgnoreCase("Basic")) {
            return scheme.equalsIgnoreCase("Bearer") ? credentials : null;
        }
        try {
            String pair = new String(Base64.getDecoder().decode(credentials), UTF_8);
            return pair.substring(pair.indexOf(':') + 1);
        } catch (IllegalArgumentException notBase64) {
            return null;
        }
    }

    public User user(Exchange exchange) {
        User known = exchange.user;
        return known == null ? identify(exchange) : known;
    }

    public boolean allows(Exchange exchange, Need need, String store) {
        return user(exchange).may(need.right, store) && !(readOnly && need.changes);
    }

    /**
     * Throws unless a request may go on. The refusal depends on the user's rights alone, and not on whether the store exists.
     *
     * @param store a name, {@link User#EVERY_STORE}, or null for a request whose route itself looks at each store that it concerns
     */
    public void require(Exchange exchange, Need need, @Nullable String store) {
        User user = user(exchange);
        boolean isAnonymous = user.name().equals(User.ANONYMOUS);
        if (isAnonymous && !(store == null ? user.mayWithAnyStore(Right.READ) : user.may(Right.READ, store))) {
            throw challenge(exchange, "reading needs a token");
        }
        if (readOnly && need.changes) {
            throw new HttpException(403, "this server is read-only");
        }
        if (need != Need.READ) {
            exchange.note(Receipt::noteWrite);
        }
        if (store == null ? need == Need.READ || user.mayWithAnyStore(need.right) : user.may(need.right, store)) {
            exchange.writes |= need.changes;
            return;
        }
        if (users == null && writeToken == null) {
            throw new HttpException(
                    403, "this server is read-only, and has no write token by which to know its administrator");
        }
        if (isAnonymous) {
            throw challenge(exchange, users == null ? "writing needs the write token" : "this needs a token");
        }
        String what = store == null ? "any store" : store.equals(User.EVERY_STORE) ? "every store" : "this store";
        throw new HttpException(
                403,
                user.equals(reader)
                        ? "this token may only read"
                        : "the user " + logged(user) + " has no right to " + need.right + " " + what);
    }

    /** An issuer may put anything in a subject. */
    public static String logged(User user) {
        return user.name().replaceAll("[\\s\\p{Z}\\p{C}]", "?");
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

    /** The names of the stores that a request's user may know of. */
    public List<String> readable(Exchange exchange, Catalog catalog) {
        return catalog.names().stream()
                .filter(name -> allows(exchange, Need.READ, name))
                .toList();
    }
}
