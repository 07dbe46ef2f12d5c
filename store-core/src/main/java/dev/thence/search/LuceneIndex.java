package dev.thence.search;

import com.google.common.io.Closer;
import com.google.common.util.concurrent.Uninterruptibles;
import dev.thence.StoreException;
import dev.thence.dictionary.Dictionary;
import dev.thence.limit.Cancellation;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongConsumer;
import java.util.function.LongPredicate;
import java.util.function.Supplier;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.MultiReader;
import org.apache.lucene.search.FuzzyTermsEnum;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Weight;
import org.apache.lucene.store.AlreadyClosedException;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;
import org.apache.lucene.store.NoLockFactory;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps Lucene's index up with the dictionary, and searches it. */
final class LuceneIndex implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(LuceneIndex.class);
    private static final int STEP = 64;
    /** Fewer terms than this are indexed in a moment, which is worth neither a report nor a sync. */
    private static final int MANY = 20_000;

    private final Corpus corpus;
    private final Path path;
    private final Supplier<Path> temporaries;
    private final ReentrantLock lock = new ReentrantLock();
    private @Nullable IndexDirectory indexDirectory;
    private boolean closed;
    private final TermIndexes.Progress progress;

    /** Shapes put many spatial queries to one commit, so the last index of a snapshot's own geometries is kept for the next. */
    private final AtomicReference<@Nullable Own> lastOwn = new AtomicReference<>();

    private record Own(WeakReference<Dictionary> terms, long first, DirectoryReader reader) {}

    LuceneIndex(Corpus corpus, Path path, Supplier<Path> temporaries, TermIndexes.Progress progress) {
        this.corpus = corpus;
        this.temporaries = temporaries;
        this.path = path;
        this.progress = progress;
    }

    /** See {@link TermIndexes#search}. */
    SearchHits search(
            String search,
            Dictionary terms,
            long committed,
            Dictionary latest,
            Cancellation cancellation,
            LongConsumer heap) {
        // A malformed search is refused before any indexing.
        SearchParser.parse(search, TextAnalysis.GENERAL);
        try (IndexReading reading = read(terms, committed, latest, cancellation)) {
            SearchHits hits = new SearchHits();
            IndexSearcher searcher = new IndexSearcher(reading.reader());
            searcher.setQueryCache(null);
            for (String field : TextAnalysis.fields(searcher.getIndexReader())) {
                Weight weight = searcher.createWeight(
                        searcher.rewrite(SearchParser.parse(search, field)), ScoreMode.COMPLETE, 1);
                for (LeafReaderContext part : searcher.getLeafContexts()) {
                    hits.collect(weight, part, reading.endSerial(part), cancellation, heap);
                }
            }
            hits.sort();
            return hits;
        } catch (IndexSearcher.TooManyClauses | FuzzyTermsEnum.FuzzyTermsException | IllegalArgumentException e) {
            throw SearchParser.malformed(search, e);
        } catch (IOException e) {
            throw StoreException.cannot("index the text in", path, e);
        }
    }

    /** See {@link TermIndexes#geometries}. */
    BoxSearch geometries(Dictionary terms, long committed, Dictionary latest, Cancellation cancellation) {
        try {
            return new BoxSearch(read(terms, committed, latest, cancellation), path);
        } catch (IOException e) {
            throw StoreException.cannot("index the geometries in", path, e);
        }
    }

    private IndexReading read(Dictionary terms, long committed, Dictionary latest, Cancellation cancellation)
            throws IOException {
        Closer open = Closer.create();
        try {
            // The shared index lacks dropped terms, and a snapshot from before the dropping may still use them.
            DirectoryReader shared = terms.dropped() == latest.dropped() ? shared(latest, cancellation) : null;
            List<IndexReader> parts = new ArrayList<>();
            if (shared != null) {
                open.register(shared::decRef);
                parts.add(shared);
            }
            long first = shared == null ? 1 : committed;
            if (first < terms.end()) {
                DirectoryReader own = own(terms, first, cancellation);
                open.register(own::decRef);
                parts.add(own);
            }
            return new IndexReading(
                    open.register(new MultiReader(parts.toArray(new IndexReader[0]), false)),
                    shared == null ? 0 : shared.leaves().size(),
                    committed,
                    open);
        } catch (IOException | RuntimeException | Error e) {
            IOUtils.closeWhileHandlingException(open);
            throw e;
        }
    }

    /** An index of a dictionary's terms from a serial number on. It is removed once the caller's {@code decRef} is the last. */
    private DirectoryReader own(Dictionary terms, long first, Cancellation cancellation) throws IOException {
        Own last = lastOwn.get();
        if (last != null && last.terms.get() == terms && last.first == first && last.reader.tryIncRef()) {
            return last.reader;
        }
        Closer files = Closer.create();
        try {
            Directory directory = directoryFor(terms.end() - first, files);
            IndexDirectory index = files.register(new IndexDirectory(corpus, directory, terms, first));
            extend(index, terms, cancellation);
            DirectoryReader reader = index.readLast();
            reader.getReaderCacheHelper().addClosedListener(key -> files.close());
            if (corpus == Corpus.GEOMETRIES) {
                reader.incRef();
                keep(new Own(new WeakReference<>(terms), first, reader));
            }
            return reader;
        } catch (IOException | RuntimeException | Error e) {
            IOUtils.closeWhileHandlingException(files);
            throw e;
        }
    }

    private void keep(@Nullable Own own) {
        Own before = lastOwn.getAndSet(own);
        if (before != null) {
            IOUtils.closeWhileHandlingException(before.reader::decRef);
        }
    }

    /** See {@link TermIndexes#findNames}. */
    void findNames(String text, Dictionary latest, Cancellation cancellation, LongPredicate taker) {
        try (Closer open = Closer.create()) {
            DirectoryReader reader = shared(latest, cancellation);
            if (reader == null) {
                throw new StoreException("the store was compacted during the search. Search again");
            }
            open.register(reader::decRef);
            IndexSearcher searcher = new IndexSearcher(reader);
            searcher.setQueryCache(null);
            NameSearch.run(text, searcher, cancellation, taker);
        } catch (IOException e) {
            throw StoreException.cannot("index the names in", path, e);
        }
    }

    private Directory directoryFor(long terms, Closer open) throws IOException {
        if (terms < MANY) {
            return new ByteBuffersDirectory();
        }
        Path folder = temporaries.get();
        open.register(() -> IOUtils.rm(folder));
        return FSDirectory.open(folder, NoLockFactory.INSTANCE);
    }

    /** The shared index, up to date with a dictionary; or null if it has moved on past a dropping of terms. */
    private @Nullable DirectoryReader shared(Dictionary terms, Cancellation cancellation) throws IOException {
        while (!Uninterruptibles.tryLockUninterruptibly(lock, 1, TimeUnit.MILLISECONDS)) {
            cancellation.check();
        }
        try {
            if (closed) {
                throw new StoreException(path + " is closed");
            }
            if (indexDirectory != null && indexDirectory.dropped() < terms.dropped()) {
                forget();
            }
            indexDirectory = indexDirectory == null ? open(terms) : indexDirectory;
            if (indexDirectory.dropped() > terms.dropped()) {
                return null;
            }
            try {
                extend(indexDirectory, terms, cancellation);
            } finally {
                // A search that runs out of time leaves its work for the next.
                if (indexDirectory.unsaved() >= MANY && !Thread.currentThread().isInterrupted()) {
                    indexDirectory.save(terms);
                }
            }
            return indexDirectory.read();
        } catch (IOException | AlreadyClosedException | Error e) {
            forget();
            throw e;
        } finally {
            lock.unlock();
        }
    }

    private IndexDirectory open(Dictionary terms) throws IOException {
        // The store's own lock covers this folder.
        Directory directory = FSDirectory.open(path, NoLockFactory.INSTANCE);
        try {
            IndexDirectory saved =
                    DirectoryReader.indexExists(directory) ? IndexDirectory.reopen(corpus, directory, terms) : null;
            if (saved != null) {
                return saved;
            }
        } catch (IOException | RuntimeException e) {
            LOG.warn(
                    "the {} index in {} cannot be read, and will be built again: {}",
                    corpus.noun,
                    path,
                    e.getMessage());
        }
        directory.close();
        IOUtils.rm(path);
        return new IndexDirectory(corpus, FSDirectory.open(path, NoLockFactory.INSTANCE), terms, 1);
    }

    private void extend(IndexDirectory target, Dictionary terms, Cancellation cancellation) throws IOException {
        long first = target.end();
        long total = terms.end() - first;
        while (target.end() < terms.end()) {
            if (total >= MANY) {
                progress.report(corpus.noun, target.end() - first, total);
            }
            cancellation.check();
            target.extend(terms, Math.min(terms.end(), target.end() + STEP), cancellation);
        }
        if (total >= MANY) {
            progress.report(corpus.noun, total, total);
        }
    }

    private void forget() {
        keep(null);
        if (indexDirectory != null) {
            indexDirectory.close();
            indexDirectory = null;
        }
    }

    /** Removes the index, and with it any trace of terms that are gone. */
    void discard() {
        lock.lock();
        try {
            forget();
            IOUtils.rm(path);
        } catch (IOException e) {
            throw StoreException.cannot("remove", path, e);
        } finally {
            lock.unlock();
        }
    }

    @Override
    public void close() {
        lock.lock();
        try {
            closed = true;
            forget();
        } finally {
            lock.unlock();
        }
    }
}
