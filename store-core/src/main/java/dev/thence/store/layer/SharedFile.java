package dev.thence.store.layer;

import dev.thence.storage.RunFile;
import dev.thence.storage.file.StoreDirectory;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * A file of a run. While a merge goes on, the layers before and after each of its steps share files. The last to let go of
 * one closes it, and removes it unless a manifest names it.
 */
public final class SharedFile {
    final long number;
    final RunFile records;

    /** The layers that read it, and whoever opened it until that lets go. */
    private final AtomicInteger holders = new AtomicInteger(1);

    private volatile boolean named;

    SharedFile(long number, RunFile records) {
        this.number = number;
        this.records = records;
    }

    /** Says whether a manifest on disk may name it. */
    public void setNamed(boolean isNamed) {
        named = isNamed;
    }

    void retain() {
        holders.incrementAndGet();
    }

    void release() {
        if (holders.decrementAndGet() == 0) {
            records.close();
            if (!named) {
                StoreDirectory.discard(records.path());
            }
        }
    }
}
