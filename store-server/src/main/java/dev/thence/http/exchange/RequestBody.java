package dev.thence.http.exchange;

import static java.util.Objects.requireNonNull;

import dev.thence.StoreException;
import dev.thence.storage.file.StoreDirectory;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.UUID;
import java.util.function.Supplier;
import org.apache.commons.io.IOUtils;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.util.BufferUtil;
import org.jspecify.annotations.Nullable;

/**
 * A request's body, gathered as it comes and with no thread waiting for it. So a client that is slow to send holds no
 * thread, and does not count towards the limit of requests at once. A short body stays on the heap, and a longer one
 * goes to a temporary file.
 */
public final class RequestBody {
    private static final int MAX_ON_HEAP = 1 << 16;

    /**
     * Unwinds a route that has asked for a body which has not all come. The route is run again, from its start, once it
     * has.
     */
    public static final class Pending extends RuntimeException {
        private static final long serialVersionUID = 1;

        Pending() {
            super(null, null, false, false);
        }
    }

    private final Request request;
    private final SlowClientTimer transfer;
    private final ByteArrayOutputStream start = new ByteArrayOutputStream();
    private Supplier<Path> names = () -> Path.of(System.getProperty("java.io.tmpdir"), "thence-" + UUID.randomUUID());
    private Runnable onProgress = () -> {};
    private @Nullable Path file;
    private @Nullable OutputStream out;
    private long maxBytes;
    private long length;
    private boolean whole;
    private @Nullable Throwable failure;

    RequestBody(Request request, SlowClientTimer transfer) {
        this.request = request;
        this.transfer = transfer;
    }

    /** Says where a long body goes. */
    public void spoolTo(Supplier<Path> temporaries) {
        names = temporaries;
    }

    /** Has something done whenever more of the body comes. */
    public void onProgress(Runnable action) {
        onProgress = action;
    }

    /**
     * Takes what has come. Throws {@link Pending} unless that is all, or more than a limit, or the request has failed.
     */
    void gather(long limit) {
        maxBytes = limit;
        if (!takeAvailable()) {
            throw new Pending();
        }
    }

    /** Goes on gathering in the background, and runs an action once {@link #gather} would return. */
    void whenGathered(Runnable action) {
        request.demand(() -> {
            if (takeAvailable()) {
                action.run();
            } else {
                whenGathered(action);
            }
        });
    }

    private boolean takeAvailable() {
        long before = length;
        while (!isSettled()) {
            Content.Chunk chunk = request.read();
            if (chunk == null) {
                break;
            }
            take(chunk);
        }
        transfer.end(length - before);
        if (!isSettled()) {
            onProgress.run();
            transfer.begin(SlowClientTimer.State.READING);
        }
        return isSettled();
    }

    private boolean isSettled() {
        return whole || failure != null || isTooLarge();
    }

    private void take(Content.Chunk chunk) {
        try {
            failure = chunk.getFailure();
            length += chunk.remaining();
            if (file == null && length > MAX_ON_HEAP) {
                file = names.get();
                out = new BufferedOutputStream(Files.newOutputStream(file, StandardOpenOption.CREATE_NEW), MAX_ON_HEAP);
                start.writeTo(out);
            }
            BufferUtil.writeTo(chunk.getByteBuffer(), out == null ? start : out);
            if (chunk.isLast() && failure == null) {
                IOUtils.close(out);
                whole = true;
            }
        } catch (IOException e) {
            failure = StoreException.cannot("write", requireNonNull(file), e);
        } catch (RuntimeException | OutOfMemoryError e) {
            failure = e;
        } finally {
            chunk.release();
        }
    }

    boolean isWhole() {
        return whole;
    }

    boolean isTooLarge() {
        return length > maxBytes;
    }

    /** Why it could not be gathered, if it could not. */
    @Nullable
    Throwable failure() {
        return failure;
    }

    /** Reads a body that is whole. The caller closes the stream. */
    InputStream open() throws IOException {
        return file == null
                ? new ByteArrayInputStream(start.toByteArray())
                : new BufferedInputStream(new FileInputStream(file.toFile()));
    }

    /** Makes a file of a body that is whole, without copying a long one. */
    void moveTo(Path target) throws IOException {
        if (file == null) {
            Files.write(target, start.toByteArray());
        } else {
            Files.move(file, target);
        }
    }

    public void discard() {
        if (file != null) {
            IOUtils.closeQuietly(out);
            StoreDirectory.discard(file);
        }
    }
}
