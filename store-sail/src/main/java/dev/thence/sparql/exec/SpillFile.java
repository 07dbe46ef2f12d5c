package dev.thence.sparql.exec;

import dev.thence.StoreException;
import dev.thence.limit.Budget;
import dev.thence.store.Store;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import org.eclipse.rdf4j.query.QueryInterruptedException;
import org.jspecify.annotations.Nullable;

/** The one file to which a query writes the rows that it has no room for. It is gone once it is closed, or the process ends. */
final class SpillFile implements AutoCloseable {
    private final Path path;
    private final FileChannel channel;
    private final long mostBytes;
    private final AtomicLong end = new AtomicLong();

    SpillFile(@Nullable Store store, long mostBytes) {
        this.mostBytes = mostBytes;
        this.path = store != null
                ? store.newTemporary()
                : Path.of(System.getProperty("java.io.tmpdir"), "thence-" + UUID.randomUUID());
        try {
            channel = FileChannel.open(
                    path,
                    StandardOpenOption.CREATE,
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
        } catch (IOException e) {
            throw StoreException.cannot("create", path, e);
        }
    }

    /** Gives the position at which the bytes now are. */
    long append(ByteBuffer bytes) {
        long position = end.getAndAdd(bytes.remaining());
        if (position + bytes.remaining() > mostBytes) {
            throw new Budget.TooLargeException(
                    "the query needs more than the limit of " + (mostBytes >> 20)
                            + " MB of disk for sorting, grouping or joining. Narrow the query, or raise -Dthence.spill.megabytes in JAVA_OPTS");
        }
        try {
            while (bytes.hasRemaining()) {
                channel.write(bytes, position + bytes.position());
            }
        } catch (IOException e) {
            throw failure("write", e);
        }
        return position;
    }

    ByteBuffer read(long position, int length) {
        ByteBuffer bytes = ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN);
        try {
            while (bytes.hasRemaining()) {
                if (channel.read(bytes, position + bytes.position()) < 0) {
                    throw new EOFException("the file has been cut short");
                }
            }
        } catch (IOException e) {
            throw failure("read", e);
        }
        return bytes.flip();
    }

    private RuntimeException failure(String action, IOException cause) {
        return cause instanceof ClosedChannelException
                ? new QueryInterruptedException("the result was closed", cause)
                : StoreException.cannot(action, path, cause);
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw failure("close", e);
        }
    }
}
