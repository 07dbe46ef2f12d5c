package dev.thence.store;

import static java.util.Objects.requireNonNull;

import dev.thence.DamageException;
import dev.thence.Regime;
import dev.thence.dictionary.Interner;
import dev.thence.limit.Cancellation;
import dev.thence.quad.RuleClosure;
import dev.thence.reason.owl.RuleSets;
import dev.thence.reason.rules.model.Rule;
import dev.thence.search.BoxSearch;
import dev.thence.search.SearchHits;
import dev.thence.search.TermIndexes;
import dev.thence.storage.file.Backup;
import dev.thence.storage.file.Disk;
import dev.thence.storage.file.MaintainedReasoning;
import dev.thence.storage.file.StoreDirectory;
import dev.thence.storage.sort.TempSpace;
import dev.thence.store.commit.ChangeFeed;
import dev.thence.store.commit.ClosureUpgrade;
import dev.thence.store.commit.Committer;
import dev.thence.store.commit.FactFeed;
import dev.thence.store.commit.Journal;
import dev.thence.store.commit.ValueIdUpgrade;
import dev.thence.store.compaction.CompactionScheduler;
import dev.thence.store.layer.Layer;
import dev.thence.store.layer.LayerWriter;
import dev.thence.store.layer.RuleDelta;
import dev.thence.store.layer.Setting;
import dev.thence.store.layer.Snapshot;
import dev.thence.store.layer.Tuning;
import dev.thence.store.layer.WriterLock;
import dev.thence.store.transaction.WriteSet;
import dev.thence.term.Ids;
import dev.thence.term.Vocabulary;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.LongPredicate;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Statement;

/** A store that is open in this process. Any number of threads may read and write; commits take turns. */
public final class Store implements AutoCloseable {
    private final StoreDirectory folder;
    private final LayerWriter layerWriter;
    private final TermIndexes indexes;
    private final WriterLock writer = new WriterLock();
    private final ShapeUpkeep shapes = new ShapeUpkeep(this);
    private final Committer committer;
    private final CompactionScheduler scheduler;
    private final ChangeFeed feed;
    private final FactFeed factFeed;
    private final AtomicReference<DamageException> damage = new AtomicReference<>();
    private final AtomicBoolean closing = new AtomicBoolean();

    /** Opens the store in a folder, creating it if the folder is missing or empty. */
    public static Store create(Path path) {
        return new Store(path, true, Tuning.standard(), new Disk());
    }

    /** Opens a store that exists. */
    public static Store open(Path path) {
        return new Store(path, false, Tuning.standard(), new Disk());
    }

    /** Copies a store as of one commit, whoever has it open, and checks the copy. See {@link Backup#copy}. */
    public static void backUp(Path source, Path destination) {
        Backup.copy(source, destination, Layer::check);
    }

    public Store(Path path, boolean create, Tuning tuning, Disk disk) {
        folder = new StoreDirectory(path, create, disk);
        layerWriter = new LayerWriter(folder, tuning, damage::set);
        indexes = new TermIndexes(folder::forIndexes, folder::newTemporary);
        Journal journal = null;
        try {
            journal = new Journal(folder, layerWriter);
            Object news = new Object();
            committer = new Committer(journal, layerWriter, () -> ChangeFeed.announce(news));
            feed = new ChangeFeed(committer, news);
            factFeed = new FactFeed(committer, feed);
            scheduler = new CompactionScheduler(committer, writer, layerWriter);
            if (committer.group().head().layers().isEmpty()) {
                addAxioms();
            }
            if (ValueIdUpgrade.run(folder, committer, layerWriter)) {
                scheduler.compactIfPossible();
            }
            ClosureUpgrade.run(folder, committer, layerWriter);
        } catch (RuntimeException e) {
            try (folder) {
                if (journal != null) {
                    journal.abandon();
                }
            }
            throw e;
        }
    }

    private void addAxioms() {
        try (WriteSet writeSet = new WriteSet(layerWriter, snapshot())) {
            Vocabulary.TERMS.forEach(writeSet.terms()::intern);
            Vocabulary.DATATYPES.forEach(writeSet.terms()::intern);
            requireNonNull(committer.commit(writeSet, Map.of(), Map.of(), 0, 0)).await();
        }
    }

    /** The latest commit. This never waits. The caller closes it. */
    public Snapshot snapshot() {
        return committer.snapshot();
    }

    public Transaction begin(Isolation isolation) {
        return begin(isolation, Cancellation.NEVER);
    }

    /**
     * Waiting, inference and writing call the cancellation now and then, from any thread. It may stop them by throwing.
     */
    public Transaction begin(Isolation isolation, Cancellation cancellation) {
        return new Transaction(this, isolation, cancellation);
    }

    /**
     * Begins a {@linkplain Isolation#YIELDING yielding} transaction, which keeps other writers waiting for so long at
     * most.
     */
    public Transaction beginYielding(Duration patience, Cancellation cancellation) {
        Transaction transaction = begin(Isolation.YIELDING, cancellation);
        transaction.yieldAfter(patience);
        return transaction;
    }

    /** Makes one change as a commit of its own, while other writers wait. */
    public Transaction.Outcome write(Cancellation cancellation, Consumer<Transaction> change) {
        try (Transaction transaction = begin(Isolation.EXCLUSIVE, cancellation)) {
            change.accept(transaction);
            return transaction.commit();
        }
    }

    /** A snapshot with further quads, and what follows from them, that nobody else sees. The caller closes it. */
    public Snapshot overlay(Snapshot base, Cancellation cancellation, Consumer<Consumer<Statement>> quads) {
        try (WriteSet writeSet = newWriteSet(base.retain(), cancellation)) {
            Interner terms = writeSet.terms();
            quads.accept(quad -> writeSet.write(
                    terms.intern(quad.getSubject()),
                    terms.intern(quad.getPredicate()),
                    terms.intern(quad.getObject()),
                    terms.intern(quad.getContext()),
                    true));
            return writeSet.view().retain();
        }
    }

    /**
     * Returns a snapshot that has a regime's facts, and works them out if the given one lacks them. It closes the given
     * one, even if it throws.
     */
    public Snapshot under(Regime regime, Snapshot base, Cancellation cancellation) {
        if (base.has(regime)) {
            return base;
        }
        try (base) {
            return base.withOwl(() -> assuming(base, RuleClosure.OWL, RuleSets.OWL_RL, cancellation), cancellation);
        }
    }

    /** A snapshot in which a regime that has OWL 2 RL has its datatype rules too. The caller closes it. */
    public Snapshot withDatatypes(Regime regime, Snapshot base, Set<IRI> recognised, Cancellation cancellation) {
        RuleClosure closure = regime == Regime.OWL_RL ? RuleClosure.OWL : requireNonNull(base.closure(regime));
        List<Rule> rules = RuleDelta.rules(
                closure,
                new MaintainedReasoning(true, base.summary().reasoning().rules()));
        return assuming(base, closure, RuleSets.withDatatypes(rules, recognised), cancellation);
    }

    private Snapshot assuming(Snapshot base, RuleClosure closure, List<Rule> rules, Cancellation cancellation) {
        try (WriteSet writeSet = newWriteSet(base.retain(), cancellation)) {
            return writeSet.assume(closure, rules).retain();
        }
    }

    /** The strings among a snapshot's terms that match a search in Lucene's syntax. */
    public SearchHits search(Snapshot snapshot, String search, Cancellation cancellation, LongConsumer heap) {
        try (Snapshot latest = snapshot()) {
            return indexes.search(
                    search, snapshot.dictionary(), snapshot.committedTerms(), latest.dictionary(), cancellation, heap);
        }
    }

    /** Opens the geometry literals among a snapshot's terms for searching. The caller closes the result. */
    public BoxSearch geometries(Snapshot snapshot, Cancellation cancellation) {
        try (Snapshot latest = snapshot()) {
            return indexes.geometries(
                    snapshot.dictionary(), snapshot.committedTerms(), latest.dictionary(), cancellation);
        }
    }

    /** Offers the ids of a snapshot's IRIs whose local names have some words, as {@link TermIndexes#findNames} does. */
    public void findNames(Snapshot snapshot, String words, Cancellation cancellation, LongPredicate taker) {
        try (Snapshot latest = snapshot()) {
            indexes.findNames(
                    words,
                    latest.dictionary(),
                    cancellation,
                    id -> Ids.serial(id) >= snapshot.committedTerms() || taker.test(id));
        }
    }

    public void reportIndexingTo(TermIndexes.Progress progress) {
        indexes.reportTo(progress);
    }

    public Path path() {
        return folder.path();
    }

    public long lastCommit() {
        return committer.group().head().summary().commit();
    }

    /** The regime of the queries that name none, by the latest commit's settings. */
    public Regime regime() {
        return Setting.regime(committer.group().head().summary());
    }

    public ChangeFeed feed() {
        return feed;
    }

    /** The facts that recent commits gained and lost. */
    public FactFeed factFeed() {
        return factFeed;
    }

    /** The bytes that the store takes on disk. */
    public long bytes() {
        return folder.bytes();
    }

    /** A name for a temporary file in the store's folder. What a crash leaves there goes at the next opening. */
    public Path newTemporary() {
        return folder.newTemporary();
    }

    /** Room for sorts that may outgrow the heap. The caller closes it. */
    public TempSpace tempSpace(Cancellation cancellation) {
        return layerWriter.checking(cancellation).tempSpace();
    }

    /** Whether its folder cannot be written to. */
    public boolean isReadOnly() {
        return folder.isReadOnly();
    }

    /** Throws unless the store may make commits of its own. */
    public void checkWritable() {
        folder.checkWritable();
        feed.state().checkWritable();
    }

    /** Why the store can no longer serve, if it cannot. */
    public Optional<String> trouble() {
        DamageException found = damage.get();
        return found != null
                ? Optional.of(String.valueOf(found.getMessage()))
                : committer.isClosed()
                        ? Optional.of(path() + " is closed")
                        : folder.hasManifest() ? Optional.empty() : Optional.of(path() + " has lost its manifest");
    }

    /** Checks the latest commit from end to end, and reports each fault found. */
    public void verify(Consumer<String> faults) {
        verify(faults, Cancellation.NEVER);
    }

    /** The cancellation may stop it by throwing. */
    public void verify(Consumer<String> faults, Cancellation cancellation) {
        try (Snapshot snapshot = snapshot();
                TempSpace tempSpace = tempSpace(cancellation)) {
            new IntegrityChecker(snapshot, tempSpace, layerWriter, shapes, faults).run();
            if (!isReadOnly()) {
                feed.verify(snapshot.summary().commit(), faults);
                factFeed.check();
            }
        }
    }

    public void compact() {
        compact(Cancellation.NEVER);
    }

    /** Rewrites the store as one run, without deleted quads or unused terms. Commits go on meanwhile. The feed
     * has deleted text too, so it is emptied. The result is the last commit that it had, if it had any.
     */
    public OptionalLong compact(Cancellation cancellation) {
        folder.checkWritable();
        OptionalLong dropped = factFeed.erase();
        scheduler.compact(cancellation);
        indexes.discard();
        return dropped;
    }

    /** A write set on a snapshot, which takes over the caller's hold on it. */
    WriteSet newWriteSet(Snapshot base, Cancellation cancellation) {
        return new WriteSet(layerWriter.checking(cancellation), base);
    }

    ShapeUpkeep shapes() {
        return shapes;
    }

    WriterLock writer() {
        return writer;
    }

    Committer committer() {
        return committer;
    }

    CompactionScheduler scheduler() {
        return scheduler;
    }

    /** Has {@link #close} remove the store, if opening created it and it has had no commit since. */
    public void removeIfUnused() {
        if (lastCommit() == 0) {
            folder.removeIfNew();
        }
    }

    /** Lets a merge under way finish, and lets go of the folder. Snapshots that are still open stay readable. */
    @Override
    public void close() {
        scheduler.stop();
        if (!closing.getAndSet(true)) {
            try (folder;
                    indexes) {
                committer.close();
            }
        }
    }
}
