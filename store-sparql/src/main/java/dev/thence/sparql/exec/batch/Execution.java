package dev.thence.sparql.exec.batch;

import static java.util.Objects.requireNonNull;

import dev.thence.dictionary.Dictionary;
import dev.thence.search.BoxSearch;
import dev.thence.sparql.budget.Budget;
import dev.thence.sparql.data.QueryDataset;
import dev.thence.sparql.expr.Row;
import dev.thence.sparql.plan.Lookahead;
import dev.thence.store.Store;
import dev.thence.term.Ids;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.eclipse.rdf4j.model.BNode;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.query.algebra.evaluation.TripleSource;
import org.jspecify.annotations.Nullable;

/** What the operators of one execution of a plan share: the dataset, the budget, and the spill file. */
public final class Execution implements Lookahead, AutoCloseable {
    /** All the batches of a plan together have about this many cells at most. */
    private static final long MAX_CELLS = 1 << 24;

    private static final int CACHED_IDS = 1 << 10;

    private static final AtomicInteger RUNNING = new AtomicInteger();

    public final QueryDataset dataset;
    public final Dictionary dictionary;
    public final Resources resources;
    public final QueryTuning tuning;
    public final Budget.Meter meter;
    public final int width;
    public final int batchRows;
    public final Batch emptyRow;
    public final Budget budget;
    private final Instant now;
    private final List<Execution> forks = new ArrayList<>(0);

    /** Held by each task that another thread is running for this query. */
    private @Nullable ReadWriteLock sharing;

    private boolean counted;
    private volatile boolean closed;
    private @Nullable SpillFile spillFile;
    private @Nullable BoxSearch geometries;
    private @Nullable String nonce;
    private long blankNodes;
    private @Nullable Value @Nullable [] cachedTerms;
    private long[] cachedIds = {};
    private int lookups;

    /**
     * What a query may use besides its dataset.
     *
     * @param store where to search for text or geometries, and to spill; without one there is no search, and spills go to the system's
     *     folder
     * @param mixesDates whether dates and times of different kinds compare, as in RDF4J's mode {@code STANDARD}
     */
    public record Resources(@Nullable Store store, ServiceAccess services, QueryTuning tuning, boolean mixesDates) {}

    /** The width is the number of variables. */
    public Execution(QueryDataset dataset, Resources resources, Budget budget, int width, Instant now) {
        this.dataset = dataset;
        this.dictionary = dataset.dictionary();
        this.resources = resources;
        this.tuning = resources.tuning();
        this.budget = budget;
        this.meter = new Budget.Meter(budget);
        this.width = width;
        this.now = now;
        this.batchRows = (int) Math.min(tuning.batchRows(), Math.max(8, MAX_CELLS / (1 + (long) width * width)));
        this.emptyRow = new Batch(1, new Column[width], null);
    }

    /** The number of queries under way in this JVM. Cores are spare only while it is less than theirs. */
    static int running() {
        return RUNNING.get();
    }

    public synchronized void start() {
        if (!closed) {
            counted = true;
            RUNNING.incrementAndGet();
        }
    }

    /** The same execution for another thread, with its own meter and caches. */
    public synchronized Execution fork() {
        meter.check();
        Execution fork = new Execution(dataset, resources, budget, width, now);
        forks.add(fork);
        return fork;
    }

    /** Offers a task to other threads. None starts it once this is closed, and closing waits for those that have. */
    synchronized void share(Executor workers, Runnable task) {
        sharing = sharing == null ? new ReentrantReadWriteLock() : sharing;
        Lock lock = sharing.readLock();
        workers.execute(() -> {
            lock.lock();
            try {
                if (!closed) {
                    task.run();
                }
            } finally {
                lock.unlock();
            }
        });
    }

    /** Batches start small, so that a query with few answers does little, and grow while they fill. */
    public int capacity(int last, int inputRows) {
        return Math.min(batchRows, Math.max(Math.max(16, inputRows), 4 * last));
    }

    /** The range of serial numbers for which a table may keep an array, or none if that would be too large. */
    public long denseEnd() {
        return 16 * dictionary.end() < tuning.operatorBytes() ? dictionary.end() : Long.MAX_VALUE;
    }

    /** The index is opened outside the lock, as that may take long, and closing must not wait for it. */
    @Override
    public BoxSearch geometries() {
        BoxSearch open = geometries;
        if (open == null) {
            open = requireNonNull(resources.store()).geometries(dataset.snapshot(), meter::check);
            synchronized (this) {
                if (closed) {
                    open.close();
                    meter.check();
                }
                geometries = open;
            }
        }
        return open;
    }

    @Override
    public boolean mayCache(long bytes) {
        return meter.tryHoldForCache(bytes);
    }

    public synchronized SpillFile spillFile() {
        if (spillFile == null) {
            spillFile = new SpillFile(resources.store(), tuning.spillBytes());
        }
        return spillFile;
    }

    @Override
    public Budget.Meter meter() {
        return meter;
    }

    @Override
    public Instant now() {
        return now;
    }

    @Override
    public BNode newBlankNode() {
        if (nonce == null) {
            nonce = "q" + UUID.randomUUID().toString().replace("-", "") + "n";
        }
        return SimpleValueFactory.getInstance().createBNode(nonce + blankNodes++);
    }

    @Override
    public long storedId(Value term) {
        if (++lookups == 64 && cachedTerms == null) {
            cachedTerms = new Value[CACHED_IDS];
            cachedIds = new long[CACHED_IDS];
        }
        int slot = cachedTerms == null || term.stringValue().length() > 200 ? -1 : term.hashCode() & (CACHED_IDS - 1);
        if (slot >= 0 && term.equals(requireNonNull(cachedTerms)[slot])) {
            return cachedIds[slot];
        }
        long stored = dictionary.id(term);
        long id = stored == Ids.NONE ? Row.NO_ID : stored;
        if (slot >= 0) {
            requireNonNull(cachedTerms)[slot] = term;
            cachedIds[slot] = id;
        }
        return id;
    }

    @Override
    public TripleSource triples() {
        return dataset.triples(budget);
    }

    @Override
    public synchronized void close() {
        closed = true;
        meter.close();
        forks.forEach(Execution::close);
        if (counted) {
            counted = false;
            RUNNING.decrementAndGet();
        }
        if (sharing != null) {
            sharing.writeLock().lock();
            try {
                closeFiles();
            } finally {
                sharing.writeLock().unlock();
            }
        } else {
            closeFiles();
        }
    }

    private void closeFiles() {
        if (spillFile != null) {
            spillFile.close();
        }
        if (geometries != null) {
            geometries.close();
        }
    }

    @Override
    public boolean mixesDates() {
        return resources.mixesDates();
    }
}
