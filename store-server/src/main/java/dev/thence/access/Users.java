package dev.thence.access;

import dev.thence.InputException;
import dev.thence.StoreException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** A server's users: those of a file, which is read again when it changes, and those that an OIDC issuer vouches for. */
public final class Users {
    /** A token that names nobody. The message says why, and holds nothing of the token. */
    public static final class UnknownTokenException extends Exception {
        private static final long serialVersionUID = 1;

        UnknownTokenException(String reason) {
            super(reason, null, false, false);
        }
    }

    /** One version of the file. Each user has the rights of {@code anonymous} too. */
    private record Version(List<?> stamp, Map<String, User> byName, Map<String, User> byTokenHash) {
        static Version of(List<?> stamp, Map<String, UsersFile.Entry> entries) {
            UsersFile.Entry everyone = entries.get(User.ANONYMOUS);
            Version version = new Version(stamp, new HashMap<>(), new HashMap<>());
            entries.forEach((name, entry) -> {
                User user = entry.user().with(everyone == null ? null : everyone.user());
                version.byName.put(name, user);
                if (UsersFile.isPerson(name)) {
                    version.byTokenHash.put(entry.tokenHash(), user);
                }
            });
            return version;
        }

        User anonymous() {
            return byName.getOrDefault(User.ANONYMOUS, new User(User.ANONYMOUS, Map.of()));
        }
    }

    private final Path file;
    private final @Nullable OidcIssuer issuer;
    private volatile Version version;
    private volatile long lookedAt = System.nanoTime();

    /** Throws if the file cannot be read now. If a later version cannot be, there are no users until it is mended. */
    public Users(Path file, @Nullable OidcIssuer issuer) {
        this.file = file;
        this.issuer = issuer;
        this.version = Version.of(stamp(), UsersFile.read(file));
    }

    private List<?> stamp() {
        try {
            BasicFileAttributes now = Files.readAttributes(file, BasicFileAttributes.class);
            return Arrays.asList(now.fileKey(), now.size(), now.lastModifiedTime());
        } catch (IOException e) {
            return List.of();
        }
    }

    private Version current() {
        long now = System.nanoTime();
        if (now - lookedAt >= UsersFile.NOTICED_WITHIN.toNanos()) {
            if (!version.stamp.equals(stamp())) {
                reread();
            }
            lookedAt = now;
        }
        return version;
    }

    private synchronized void reread() {
        List<?> stamp = stamp();
        if (!version.stamp.equals(stamp)) {
            try {
                version = Version.of(stamp, UsersFile.read(file));
            } catch (InputException | StoreException e) {
                LoggerFactory.getLogger(Users.class)
                        .error("no user is let in until the file is mended: {}", e.getMessage());
                version = Version.of(stamp, Map.of());
            }
        }
    }

    public User anonymous() {
        return current().anonymous();
    }

    /** The user whose token this is. */
    public User identify(String token) throws UnknownTokenException {
        Version now = current();
        String hash = UsersFile.hash(token);
        User user = now.byTokenHash.get(hash);
        if (user != null) {
            return user;
        }
        if (issuer == null || token.indexOf('.') < 0) {
            throw new UnknownTokenException("this token is no user's");
        }
        OidcIssuer.Identity identity = issuer.check(token.strip(), hash);
        user = new User("oidc:" + identity.subject(), now.anonymous().rights())
                .with(UsersFile.isPerson(identity.subject()) ? now.byName.get(identity.subject()) : null);
        for (String group : identity.groups()) {
            user = user.with(now.byName.get(UsersFile.GROUP + group));
        }
        return user;
    }
}
