package dev.thence.search;

import dev.thence.StoreException;
import dev.thence.dictionary.Dictionary;
import dev.thence.limit.Cancellation;
import dev.thence.storage.file.StoreDirectory;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.LongConsumer;
import java.util.function.LongPredicate;
import java.util.function.Supplier;

/**
 * A store's indexes of text and of geometries. Commits never touch them: each search first adds the terms that have been committed since the
 * last. Lucene is loaded only then, so a store that never searches pays nothing, and works with any Lucene or none.
 */
public final class TermIndexes implements AutoCloseable {
    /** Hears how a large piece of indexing goes, in terms. The last call has both numbers the same. */
    public interface Progress {
        void report(String what, long done, long total);
    }

    private final Supplier<Path> path;
    private final Supplier<Path> temporaries;
    private volatile Progress progress = (what, done, total) -> {};
    private final Map<Corpus, LuceneIndex> indexes = new HashMap<>(0);
    private boolean closed;

    /** Each index lies in a folder within the first supplier's. The second supplier names further ones, for the indexes that last for one search. */
    public TermIndexes(Supplier<Path> path, Supplier<Path> temporaries) {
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
            return index(Corpus.STRINGS).search(search, terms, committed, latest, cancellation, heap);
        } catch (LinkageError e) {
            throw needsLucene("text search", e);
        }
    }

    /** Opens the geometries of a dictionary for searching. The arguments are as for {@link #search}. */
    public BoxSearch geometries(Dictionary terms, long committed, Dictionary latest, Cancellation cancellation) {
        try {
            return index(Corpus.GEOMETRIES).geometries(terms, committed, latest, cancellation);
        } catch (LinkageError e) {
            throw needsLucene("the index of geometries", e);
        }
    }

    private static StoreException needsLucene(String what, LinkageError e) {
        return new StoreException(
                what + " needs Lucene 9, and the class path has another version or none (" + e.getMessage() + ")", e);
    }

    /**
     * Offers the ids of the IRIs whose local names have some words, the best first, until the taker declines. They may repeat, and
     * may be of terms that no quad uses. This has an index of its own, which is built when it is first used.
     */
    public void findNames(String words, Dictionary latest, Cancellation cancellation, LongPredicate taker) {
        index(Corpus.NAMES).findNames(words, latest, cancellation, taker);
    }

    private synchronized LuceneIndex index(Corpus corpus) {
        if (closed) {
            throw new StoreException("the store is closed");
        }
        return indexes.computeIfAbsent(
                corpus,
                key -> new LuceneIndex(
                        key,
                        path.get().resolve(key.folder),
                        temporaries,
                        (what, done, total) -> progress.report(what, done, total)));
    }

    /** Removes the indexes, and with them any trace of terms that are gone. */
    public synchronized void discard() {
        for (Corpus corpus : Corpus.values()) {
            LuceneIndex index = indexes.get(corpus);
            if (index == null) {
                StoreDirectory.discard(path.get().resolve(corpus.folder));
            } else {
                index.discard();
            }
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        // A method reference would load Lucene even where there is no index.
        for (LuceneIndex index : indexes.values()) {
            index.close();
        }
    }
}
