package dev.thence.text;

import dev.thence.StoreException;
import dev.thence.dictionary.Dictionary;
import dev.thence.limit.Cancellation;
import dev.thence.storage.file.StoreDirectory;
import java.nio.file.Path;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A store's text index. Commits never touch it: each search first adds the strings that have been committed since the
 * last. Lucene is loaded only then, so a store that never searches pays nothing, and works with any Lucene or none.
 */
public final class TextIndex implements AutoCloseable {
    /** Hears how a large piece of indexing goes, in terms. The last call has both numbers the same. */
    public interface Progress {
        void report(long done, long total);
    }

    private final Supplier<Path> path;
    private final Supplier<Path> temporaries;
    private volatile Progress progress = (done, total) -> {};
    private @Nullable LuceneIndex index;
    private boolean closed;

    /** The index lies in a folder. The second supplier names further ones, for the indexes that last for one search. */
    public TextIndex(Supplier<Path> path, Supplier<Path> temporaries) {
        this.path = path;
        this.temporaries = temporaries;
    }

    public void reportTo(Progress listener) {
        progress = listener;
    }

    /**
     * The strings of a dictionary that match a search. The hits may include strings that no quad uses.
     *
     * @param committed the serial number from which the terms are one transaction's own
     * @param latest the dictionary of the latest commit
     */
    public SearchHits search(
            String search,
            Dictionary terms,
            long committed,
            Dictionary latest,
            Cancellation cancellation,
            LongConsumer heap) {
        try {
            return index().search(search, terms, committed, latest, cancellation, heap);
        } catch (LinkageError e) {
            throw new StoreException(
                    "text search needs Lucene 9, and the class path has another version or none (" + e.getMessage()
                            + ")",
                    e);
        }
    }

    private synchronized LuceneIndex index() {
        if (closed) {
            throw new StoreException("the store is closed");
        }
        if (index == null) {
            index = new LuceneIndex(path.get(), temporaries, (done, total) -> progress.report(done, total));
        }
        return index;
    }

    /** Removes the index, and with it any trace of strings that are gone. */
    public synchronized void discard() {
        if (index == null) {
            StoreDirectory.discard(path.get());
        } else {
            index.discard();
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        if (index != null) {
            index.close();
        }
    }
}
