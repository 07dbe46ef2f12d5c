package dev.thence.catalog;

import static java.util.Objects.requireNonNullElse;

import com.google.common.util.concurrent.Striped;
import dev.thence.InputException;
import dev.thence.StoreException;
import dev.thence.remote.OutboundClient;
import dev.thence.request.StoreSails;
import dev.thence.storage.file.Disk;
import dev.thence.storage.file.InUseException;
import dev.thence.storage.file.StoreDirectory;
import dev.thence.store.Store;
import dev.thence.store.layer.Tuning;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.Lock;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The stores in a folder, each under its own folder's name. One that appears there is served from then on. One that
 * cannot be opened is tried again whenever it is asked for.
 */
public final class FolderCatalog implements Catalog {
    private static final Logger LOG = LoggerFactory.getLogger(FolderCatalog.class);
    private static final Pattern NEW_NAME = Pattern.compile("[A-Za-z0-9]([A-Za-z0-9._-]{0,62}[A-Za-z0-9_-])?");

    /** The server's own routes, which would hide a store. */
    private static final Set<String> RESERVED = Set.of("health", "metrics", "workbench", "protocol", "repositories");

    /** A store is moved here first, so that a crash leaves all of it or none. */
    private static final String DELETED = ".deleted-";

    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final Path root;
    private final OutboundClient remote;
    private final Map<String, HostedStore> open = new ConcurrentHashMap<>();
    private final Map<String, String> troubles = new ConcurrentHashMap<>();

    /** Opening, creating and deleting take turns for each name. */
    private final Striped<Lock> locks = Striped.lazyWeakLock(1 << 12);

    private volatile @Nullable UnaryOperator<String> address;
    private volatile boolean closed;

    public FolderCatalog(Path root, OutboundClient remote) {
        this.root = root.toAbsolutePath().normalize();
        this.remote = remote;
        if (StoreDirectory.isStore(root) || Files.isRegularFile(root)) {
            throw new InputException(root + " is " + (StoreDirectory.isStore(root) ? "a store" : "a file")
                    + ". --stores takes the folder that holds the stores");
        }
        try {
            if (!Files.isDirectory(root)) {
                Files.createDirectories(root);
            }
        } catch (IOException e) {
            throw StoreException.cannot("create", root, e);
        }
        entries().filter(name -> name.startsWith(DELETED)).map(root::resolve).forEach(StoreDirectory::discard);
        for (String name : names()) {
            try {
                get(name);
            } catch (CatalogException e) {
                LOG.debug("the other stores are served all the same", e);
            }
        }
    }

    private Stream<String> entries() {
        return Stream.of(requireNonNullElse(root.toFile().list(), new String[0]));
    }

    @Override
    public Optional<HostedStore> only() {
        return Optional.empty();
    }

    @Override
    public List<String> names() {
        return entries().filter(this::has).sorted().toList();
    }

    @Override
    public List<HostedStore> open() {
        return List.copyOf(open.values());
    }

    /** A name is one visible entry of the folder, and no link, so it leads nowhere else. */
    @Override
    public boolean has(String name) {
        if (open.containsKey(name)) {
            return true;
        }
        if (name.isEmpty() || name.startsWith(".") || entries().noneMatch(name::equals)) {
            return false;
        }
        Path folder = root.resolve(name);
        return Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS) && StoreDirectory.isOrWasStore(folder);
    }

    @Override
    public HostedStore get(String name) {
        HostedStore hosted = open.get(name);
        return hosted != null
                ? hosted
                : inTurn(name, () -> {
                    if (!has(name)) {
                        throw Catalog.missing(name);
                    }
                    HostedStore meanwhile = open.get(name);
                    return meanwhile != null ? meanwhile : openStore(name, false);
                });
    }

    private <T> T inTurn(String name, Supplier<T> action) {
        Lock lock = locks.get(name);
        lock.lock();
        try {
            return action.get();
        } finally {
            lock.unlock();
        }
    }

    private HostedStore openStore(String name, boolean create) {
        if (closed) {
            throw new CatalogException(CatalogException.Reason.UNAVAILABLE, "the server is stopping");
        }
        Store store;
        try {
            store = new Store(root.resolve(name), create, Tuning.amongMany(), new Disk());
        } catch (StoreException | InputException e) {
            String cause = String.valueOf(e.getMessage());
            if (!cause.equals(troubles.put(name, cause))) {
                LOG.error("the store '{}' is not served: {}", name, cause);
            }
            throw new CatalogException(
                    CatalogException.Reason.UNAVAILABLE,
                    "the store '" + name + "' cannot be opened. The server's log has the cause");
        }
        HostedStore hosted = new HostedStore(name, new StoreSails(store, remote), null);
        troubles.remove(name);
        open.put(name, hosted);
        announce(hosted);
        return hosted;
    }

    @Override
    public HostedStore create(String name) {
        if (!NEW_NAME.matcher(name).matches() || RESERVED.contains(name)) {
            throw new InputException(
                    "a store's name has up to 64 letters, digits, dots, hyphens and underscores, starts with a letter or digit, and is none of "
                            + new TreeSet<>(RESERVED));
        }
        return inTurn(name, () -> {
            if (Files.exists(root.resolve(name), LinkOption.NOFOLLOW_LINKS)) {
                throw new CatalogException(CatalogException.Reason.EXISTS, "the name '" + name + "' is taken");
            }
            return openStore(name, true);
        });
    }

    @Override
    public void delete(String name) {
        StoreDirectory.discard(inTurn(name, () -> {
            if (!has(name)) {
                throw Catalog.missing(name);
            }
            HostedStore hosted = open.get(name);
            if (hosted == null) {
                refuseIfInUse(name);
            } else if (hosted.evict("the store has been deleted", PATIENCE)) {
                hosted.sails().close();
            } else {
                throw new CatalogException(
                        CatalogException.Reason.UNAVAILABLE, "the work on '" + name + "' has not ended yet. Try again");
            }
            try {
                return Files.move(root.resolve(name), root.resolve(DELETED + UUID.randomUUID()));
            } catch (IOException e) {
                throw StoreException.cannot("remove", root.resolve(name), e);
            } finally {
                open.remove(name);
                troubles.remove(name);
            }
        }));
    }

    private void refuseIfInUse(String name) {
        try {
            Store.open(root.resolve(name)).close();
        } catch (InUseException e) {
            throw new CatalogException(
                    CatalogException.Reason.UNAVAILABLE, "another process has the store '" + name + "' open");
        } catch (StoreException | InputException damaged) {
            LOG.warn("deleting a store that cannot be opened: {}", damaged.getMessage());
        }
    }

    @Override
    public Path backups() {
        return root.resolve(".backups");
    }

    @Override
    public void announce(UnaryOperator<String> addressOf) {
        address = addressOf;
        open.values().forEach(this::announce);
    }

    private void announce(HostedStore hosted) {
        UnaryOperator<String> addressOf = address;
        if (addressOf != null && !hosted.store().isReadOnly()) {
            hosted.addressFile().publishAddress(addressOf.apply(hosted.name()));
        }
    }

    @Override
    public void close() {
        closed = true;
        for (HostedStore hosted : open()) {
            hosted.evict("the server is stopping", Duration.ofSeconds(5));
            try {
                hosted.sails().close();
            } catch (RuntimeException e) {
                LOG.error("the store '{}' did not close cleanly: {}", hosted.name(), e.getMessage());
            }
        }
    }
}
