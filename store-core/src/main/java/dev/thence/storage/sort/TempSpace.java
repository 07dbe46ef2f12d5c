package dev.thence.storage.sort;

import static java.util.Objects.requireNonNull;

import dev.thence.limit.Cancellation;
import dev.thence.storage.BlockCodec;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Temporary storage for one large piece of work. It keeps packed blocks on the heap up to an allowance, and after that
 * in one {@code TempFile}, which closing removes.
 */
public final class TempSpace implements Cancellation, AutoCloseable {
    private final Supplier<Path> names;
    private final Cancellation cancellation;
    private final int sortRows;
    private final List<long[]> held = new ArrayList<>();
    private final Queue<BackgroundTask> forks = new ConcurrentLinkedQueue<>();
    private long allowance;

    private @Nullable TempFile file;

    /** Sizes the allowance and the sort buffers so that a few sorts at once fit in about {@code heapBytes}. */
    public TempSpace(Supplier<Path> names, long heapBytes) {
        this(names, heapBytes, Cancellation.NEVER);
    }

    /** The work that uses this space checks the cancellation now and then, from any thread. */
    public TempSpace(Supplier<Path> names, long heapBytes, Cancellation cancellation) {
        this.cancellation = cancellation;
        this.names = names;
        this.allowance = heapBytes / 4;
        this.sortRows = (int) Math.max(16, Math.min(1 << 19, heapBytes / 4 / Sorter.BYTES_PER_ROW));
    }

    @Override
    public void check() {
        cancellation.check();
    }

    public int sortRows() {
        return sortRows;
    }

    /** Starts background work that uses this space. Closing waits for it. */
    public BackgroundTask start(Runnable work) {
        forks.removeIf(BackgroundTask::isDone);
        BackgroundTask fork = BackgroundTask.start(work);
        forks.add(fork);
        return fork;
    }

    /** Reserves heap for a sorted chunk that is not packed into blocks, and returns whether there was enough. */
    public synchronized boolean tryHold(long bytes) {
        boolean fits = bytes <= allowance / 8;
        allowance -= fits ? bytes : 0;
        return fits;
    }

    /** Takes back what {@link #tryHold} has granted. */
    synchronized void giveBack(long bytes) {
        allowance += bytes;
    }

    /** Keeps a block and returns its handle: below zero for the heap, else its offset and length in the file. */
    public synchronized long put(long[] block) {
        int bytes = block.length * Long.BYTES;
        if (allowance >= bytes) {
            allowance -= bytes;
            held.add(block);
            return -held.size();
        }
        if (file == null) {
            file = new TempFile(names.get());
        }
        byte[] record = BlockCodec.encode(block);
        return file.append(record, record.length) << 16 | record.length;
    }

    synchronized long[] get(long handle) {
        if (handle < 0) {
            return held.get((int) ~handle);
        }
        return BlockCodec.decode(requireNonNull(file).read(handle >>> 16, (int) handle & 0xffff));
    }

    @Override
    public void close() {
        forks.forEach(BackgroundTask::await);
        release();
    }

    private synchronized void release() {
        held.clear();
        if (file != null) {
            file.close();
        }
    }
}
