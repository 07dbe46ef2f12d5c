package dev.thence.storage.file;

import com.google.common.hash.Hashing;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.UUID;
import org.slf4j.LoggerFactory;

/**
 * Lets a command that finds a store in use reach the server that has it open. The server writes its address to a file
 * in the store's folder.
 *
 * <p>A client proves that it may write the folder with a pass, which is a one-time secret: it creates a file there
 * whose name is the secret's digest, and sends the secret to the server. Someone who can only read the folder sees the
 * digest, which is of no use. Opening the store removes both kinds of file.
 */
public final class ServerAddressFile {
    private static final String ADDRESS = "server";
    private static final String PASS = "pass-";

    private final Path folder;

    public ServerAddressFile(Path folder) {
        this.folder = folder;
    }

    static boolean owns(String name) {
        return name.equals(ADDRESS) || name.matches(PASS + "[0-9a-f]{64}");
    }

    /**
     * Writes the address. If the disk is full the server goes on without the file, and can be reached by its URL alone.
     */
    public void publishAddress(String address) {
        try {
            Files.writeString(folder.resolve(ADDRESS), address + "\n");
        } catch (IOException e) {
            LoggerFactory.getLogger(ServerAddressFile.class)
                    .warn("commands will not find the server of {}: {}", folder, e.toString());
        }
    }

    public void takeDown() {
        StoreDirectory.discard(folder.resolve(ADDRESS));
    }

    /** The store's URL, if it is being served. */
    public Optional<String> address() {
        try {
            return Optional.of(Files.readString(folder.resolve(ADDRESS)))
                    .filter(line -> line.endsWith("\n"))
                    .map(String::strip);
        } catch (IOException absent) {
            return Optional.empty();
        }
    }

    /** A pass for one request, if this process may write the folder. */
    public Optional<String> issuePass() {
        String secret = UUID.randomUUID().toString();
        try {
            Files.createFile(file(secret));
            return Optional.of(secret);
        } catch (IOException forbidden) {
            return Optional.empty();
        }
    }

    /** Whether a pass is good. After this it is not. */
    public boolean redeem(String secret) {
        return file(secret).toFile().delete();
    }

    private Path file(String secret) {
        return folder.resolve(PASS + Hashing.sha256().hashString(secret, StandardCharsets.UTF_8));
    }
}
