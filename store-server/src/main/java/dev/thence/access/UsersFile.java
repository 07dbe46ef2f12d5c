package dev.thence.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.base.Enums;
import com.google.common.hash.Hashing;
import com.google.common.util.concurrent.Uninterruptibles;
import dev.thence.InputException;
import dev.thence.StoreException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.Base64;
import java.util.Collection;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * The file of users. It is a JSON object with a member for each user, such as
 * {@code "ann": {"token": "sha256:…", "rights": {"orchard": "write"}}}. A token is 256 random bits, so a quick hash hides it.
 */
public final class UsersFile {
    /** A user, and the hash of their token. That is empty if they have none. */
    public record Entry(User user, String tokenHash) {}

    /** Starts the name of an entry that gives rights to a group of an OIDC issuer's. */
    public static final String GROUP = "group:";

    /** A server looks at the file no more often than this, since a look costs a tenth of a small query. */
    static final Duration NOTICED_WITHIN = Duration.ofMillis(10);

    private static final int TOKEN_BYTES = 32;
    private static final ObjectMapper JSON = new ObjectMapper()
            .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    private UsersFile() {}

    static String hash(String token) {
        return "sha256:" + Hashing.sha256().hashString(token.strip(), UTF_8);
    }

    /** The entries, by name. */
    public static SortedMap<String, Entry> read(Path file) {
        JsonNode all;
        try {
            all = JSON.readTree(Files.readAllBytes(file));
        } catch (NoSuchFileException e) {
            throw new InputException(
                    "there is no file of users at " + file + ". Make it with: thence users " + file + " add NAME", e);
        } catch (JsonProcessingException e) {
            throw new InputException(
                    file + " is not a file of users: it is not JSON, at line "
                            + (e.getLocation() == null ? 1 : e.getLocation().getLineNr()),
                    e);
        } catch (IOException e) {
            throw StoreException.cannot("read", file, e);
        }
        SortedMap<String, Entry> entries = new TreeMap<>();
        for (Map.Entry<String, JsonNode> member :
                checked(file, all, all.isObject() || all.isMissingNode()).properties()) {
            Map<String, Right> rights = new TreeMap<>();
            JsonNode given = member.getValue().path("rights");
            for (Map.Entry<String, JsonNode> store :
                    checked(file, given, given.isObject()).properties()) {
                rights.put(
                        store.getKey(),
                        Enums.getIfPresent(
                                        Right.class, store.getValue().asText().toUpperCase(Locale.ROOT))
                                .toJavaUtil()
                                .orElseThrow(() -> new InputException(file + ": a right of " + member.getKey()
                                        + " is not read, write or administer")));
            }
            entries.put(
                    member.getKey(),
                    new Entry(
                            new User(member.getKey(), rights),
                            member.getValue().path("token").asText()));
        }
        return entries;
    }

    private static JsonNode checked(Path file, JsonNode node, boolean isSound) {
        if (!isSound) {
            throw new InputException(
                    file + " is not a file of users: it must be an object in which each user has an object of rights");
        }
        return node;
    }

    /** Adds a user or replaces one, and gives their new token. A group and {@code anonymous} have none. */
    public static Optional<String> add(Path file, User user) {
        if (!user.name().matches("[^\\s\\p{C}]{1,255}")) {
            throw new InputException("a user's name has up to 255 characters, and no space");
        }
        byte[] secret = new byte[TOKEN_BYTES];
        new SecureRandom().nextBytes(secret);
        Optional<String> token = Optional.of(
                        "thence_" + Base64.getUrlEncoder().withoutPadding().encodeToString(secret))
                .filter(made -> isPerson(user.name()));
        edit(
                file,
                entries -> entries.put(
                        user.name(), new Entry(user, token.map(UsersFile::hash).orElse(""))));
        return token;
    }

    static boolean isPerson(String name) {
        return !name.equals(User.ANONYMOUS) && !name.startsWith(GROUP);
    }

    public static void remove(Path file, String name) {
        if (!read(file).containsKey(name)) {
            throw new InputException(file + " has no user named " + name);
        }
        edit(file, entries -> entries.remove(name));
    }

    /** Commands take turns by a lock beside the file. The file is replaced whole, so a server never reads half of it. */
    private static synchronized void edit(Path link, Consumer<Map<String, Entry>> edit) {
        try {
            Path file = Files.exists(link) ? link.toRealPath() : link.toAbsolutePath();
            try (FileChannel turn = FileChannel.open(
                    file.resolveSibling(file.getFileName() + ".lock"),
                    StandardOpenOption.CREATE,
                    StandardOpenOption.WRITE)) {
                turn.lock();
                Map<String, Entry> entries = Files.exists(file) ? read(file) : new TreeMap<>();
                edit.accept(entries);
                replace(file, entries.values());
            }
        } catch (IOException e) {
            throw StoreException.cannot("write", link, e);
        }
        // So a user who has been removed is refused from the moment that the command ends.
        Uninterruptibles.sleepUninterruptibly(NOTICED_WITHIN);
    }

    /** A new file is for its owner alone. One that exists keeps its owner and permissions, so that the server can still read it. */
    private static void replace(Path file, Collection<Entry> entries) throws IOException {
        com.fasterxml.jackson.databind.node.ObjectNode all = JSON.createObjectNode();
        for (Entry entry : entries) {
            com.fasterxml.jackson.databind.node.ObjectNode rights = all.putObject(entry.user.name())
                    .put("token", entry.tokenHash)
                    .putObject("rights");
            new TreeMap<>(entry.user.rights()).forEach((store, right) -> rights.put(store, right.toString()));
        }
        Path draft = Files.createTempFile(requireNonNull(file.getParent()), ".users", ".tmp");
        try {
            if (Files.exists(file)) {
                Files.copy(file, draft, StandardCopyOption.REPLACE_EXISTING, StandardCopyOption.COPY_ATTRIBUTES);
            }
            Files.writeString(
                    draft, all.toPrettyString() + "\n", StandardOpenOption.TRUNCATE_EXISTING, StandardOpenOption.SYNC);
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
        }
    }
}
