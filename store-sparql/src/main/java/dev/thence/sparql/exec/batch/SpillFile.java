package dev.thence.sparql.exec.batch;

import dev.thence.sparql.budget.Budget;
import dev.thence.storage.sort.TempFile;
import dev.thence.store.Store;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.UUID;
import org.eclipse.rdf4j.query.QueryInterruptedException;
import org.jspecify.annotations.Nullable;

/**
 * The one {@link TempFile} to which a query writes the rows that it has no room for, up to the query's limit on disk
 * space.
 */
public final class SpillFile implements AutoCloseable {
    private final TempFile file;
    private final long maxBytes;
    private boolean closed;

    SpillFile(@Nullable Store store, long maxBytes) {
        this.maxBytes = maxBytes;
        this.file = new TempFile(
                store != null
                        ? store.newTemporary()
                        : Path.of(System.getProperty("java.io.tmpdir"), "thence-" + UUID.randomUUID()));
    }

    /** Appends the first bytes of an array, and returns their position in the file. */
    public synchronized long append(byte[] bytes, int count) {
        if (open().length() + count > maxBytes) {
            throw new Budget.TooLargeException(
                    "the query needs more than the limit of " + (maxBytes >> 20)
                            + " MB of disk for sorting, grouping or joining. Narrow the query, or raise -Dthence.spill.megabytes in JAVA_OPTS");
        }
        return file.append(bytes, count);
    }

    public synchronized ByteBuffer read(long position, int length) {
        return ByteBuffer.wrap(open().read(position, length)).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** Another thread may close a query's result while the query is at work. */
    private TempFile open() {
        if (closed) {
            throw new QueryInterruptedException("the result was closed");
        }
        return file;
    }

    @Override
    public synchronized void close() {
        closed = true;
        file.close();
    }
}
