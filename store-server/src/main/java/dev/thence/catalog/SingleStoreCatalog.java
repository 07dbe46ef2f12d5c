package dev.thence.catalog;

import dev.thence.replica.ReplicationLoop;
import dev.thence.request.StoreSails;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The catalog of a server of one store, whose name is that of its folder. Whoever opened the store closes it. */
public final class SingleStoreCatalog implements Catalog {
    private final Path folder;
    private final HostedStore hosted;

    /** The replication loop is null unless the store is replicated. */
    public SingleStoreCatalog(StoreSails sails, @Nullable ReplicationLoop replicationLoop) {
        folder = sails.store().path().toAbsolutePath().normalize();
        hosted = new HostedStore(String.valueOf(folder.getFileName()), sails, replicationLoop);
    }

    @Override
    public Optional<HostedStore> only() {
        return Optional.of(hosted);
    }

    @Override
    public List<String> names() {
        return List.of(hosted.name());
    }

    @Override
    public List<HostedStore> open() {
        return List.of(hosted);
    }

    @Override
    public boolean has(String name) {
        return name.equals(hosted.name());
    }

    @Override
    public HostedStore get(String name) {
        if (!has(name)) {
            throw Catalog.missing(name);
        }
        return hosted;
    }

    @Override
    public HostedStore create(String name) {
        throw fixed();
    }

    @Override
    public void delete(String name) {
        throw fixed();
    }

    private static CatalogException fixed() {
        return new CatalogException(
                CatalogException.Reason.FIXED,
                "this server has one store. To create and delete stores, start it with --stores FOLDER");
    }

    @Override
    public Path backups() {
        return folder.resolveSibling(hosted.name() + "-backups");
    }

    @Override
    public void announce(UnaryOperator<String> address) {
        if (!hosted.store().isReadOnly()) {
            hosted.addressFile().publishAddress(address.apply(hosted.name()));
        }
    }

    @Override
    public void close() {
        hosted.evict("the server is stopping", Duration.ofSeconds(5));
    }
}
