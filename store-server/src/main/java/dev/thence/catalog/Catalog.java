package dev.thence.catalog;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** The stores of one server, by name. */
public sealed interface Catalog extends AutoCloseable permits SingleStoreCatalog, FolderCatalog {
    /** The store that answers where a request names none, if there is one. */
    Optional<HostedStore> only();

    /** In order, with those that cannot be opened. */
    List<String> names();

    /** Those that are open now. */
    List<HostedStore> open();

    boolean has(String name);

    /** Throws {@link CatalogException} if there is no such store, or it cannot be opened. */
    HostedStore get(String name);

    HostedStore create(String name);

    /** Ends the work on a store, and removes it from the disk. */
    void delete(String name);

    /** The folder that backups go to, unless the server is given another. */
    Path backups();

    /** Leaves in each store's folder the address that this function gives for its name. */
    void announce(UnaryOperator<String> address);

    @Override
    void close();

    static CatalogException missing(String name) {
        return new CatalogException(
                CatalogException.Reason.MISSING, "there is no store named '" + name + "'. /$/datasets lists them");
    }
}
