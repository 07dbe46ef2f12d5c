package dev.thence.store;

import com.google.common.base.Preconditions;
import dev.thence.InputException;
import dev.thence.Regime;
import dev.thence.StoreException;
import dev.thence.dictionary.Interner;
import dev.thence.limit.Cancellation;
import dev.thence.quad.Scan;
import dev.thence.reason.owl.RuleSets;
import dev.thence.storage.file.CommitMetadata;
import dev.thence.storage.file.MaintainedReasoning;
import dev.thence.storage.file.ReplicationState;
import dev.thence.store.commit.GroupCommit;
import dev.thence.store.layer.ChangeSink;
import dev.thence.store.layer.FactDelta;
import dev.thence.store.layer.QuadPattern;
import dev.thence.store.layer.Setting;
import dev.thence.store.layer.Snapshot;
import dev.thence.store.transaction.WriteSet;
import dev.thence.term.Rdf12;
import dev.thence.term.codec.TermCodec;
import dev.thence.term.codec.TermList;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * Changes that become durable and visible together, or not at all. One thread uses a transaction at a time. Closing one
 * that has not committed rolls it back.
 */
public final class Transaction implements ChangeSink, AutoCloseable {

    private final Store store;
    private final Isolation isolation;
    private final Cancellation cancellation;
    private final ReadSet reads = new ReadSet();
    private final Map<Setting, String> settingEdits = new LinkedHashMap<>();
    private final List<Consumer<Map<String, String>>> namespaceEdits = new ArrayList<>();
    private WriteSet writeSet;
    /** What the transaction saw when the current update began. Null outside an update. */
    private @Nullable Snapshot updateStart;

    /** How many syncs had failed when it became the writer. If another fails, the commit that it builds on is lost. */
    private long failuresSeen;

    private boolean locked;
    /**
     * Whether it has offered the writer's lock to the next writer, and has not yet checked whether that one took it.
     */
    private boolean offered;

    // What was last validated, so that preparing twice validates once.
    private long validatedView;
    private String validatedShapes = "";

    private boolean broken;
    private boolean closed;

    Transaction(Store store, Isolation isolation, Cancellation cancellation) {
        this.cancellation = cancellation;
        this.store = store;
        this.isolation = isolation;
        if (isolation == Isolation.EXCLUSIVE || isolation == Isolation.YIELDING) {
            lock();
        }
        try {
            writeSet = store.newWriteSet(latest(), cancellation);
        } catch (RuntimeException e) {
            unlock();
            throw e;
        }
    }

    void yieldAfter(Duration patience) {
        offered = true;
        store.writer().offer(this, patience);
    }

    /** Asserts a quad. A null graph is the unnamed one. */
    public void add(Value s, Value p, Value o, @Nullable Value g) {
        if (!Rdf12.isNode(s) || !p.isIRI() || (g != null && !Rdf12.isNode(g))) {
            throw new InputException(
                    s.isTriple() ? TermCodec.TRIPLE_AS_SUBJECT : "not a legal quad: " + s + " " + p + " " + o);
        }
        write(s, p, o, g, true);
    }

    /** Asserts quads that are given as four terms each, and that the caller has found to be legal. */
    public void addAll(TermList quads) {
        change(() -> {
            cancellation.check();
            Interner terms = writeSet.terms();
            long[] quad = new long[4];
            for (int at = 0; at < quads.size(); at++) {
                int place = at & 3;
                // Files mostly keep a subject's triples together.
                if (place > 0 || at == 0 || !quads.isSame(at, at - 4)) {
                    quad[place] = terms.intern(quads, at);
                }
                if (place == 3) {
                    writeSet.write(quad[0], quad[1], quad[2], quad[3], true);
                }
            }
        });
    }

    /** See {@link Store#newTemporary}. */
    public Path newTemporary() {
        return store.newTemporary();
    }

    /** Retracts a quad, if it is asserted. */
    public void remove(Value s, Value p, Value o, @Nullable Value g) {
        if (TermCodec.canEncode(s) && TermCodec.canEncode(o) && (g == null || TermCodec.canEncode(g))) {
            write(s, p, o, g, false);
        }
    }

    @Override
    public void quad(boolean added, Value s, Value p, Value o, @Nullable Value g) {
        if (added) {
            add(s, p, o, g);
        } else {
            remove(s, p, o, g);
        }
    }

    @Override
    public void prefix(String name, @Nullable String namespace) {
        editNamespaces(all -> all.compute(name, (prefix, old) -> namespace));
    }

    private void write(Value s, Value p, Value o, @Nullable Value g, boolean add) {
        checkUsable();
        Interner terms = writeSet.terms();
        long subject = terms.intern(s);
        long predicate = terms.intern(p);
        long object = terms.intern(o);
        long graph = terms.intern(g);
        change(() -> writeSet.write(subject, predicate, object, graph, add));
    }

    /** Retracts every asserted quad that matches. In an {@linkplain #beginUpdate update}, as of its start. */
    public void removeAll(QuadPattern pattern) {
        observe(pattern);
        try (Snapshot view = read(WriteSet::viewForRemoval)) {
            long spared = pattern.graphs() == null ? ShapeUpkeep.shapeGraph(shapes(), view) : Scan.ANY;
            change(() -> {
                for (Scan quad = pattern.scan(view); quad.next(); ) {
                    if (quad.get(3) != spared) {
                        writeSet.write(quad.get(0), quad.get(1), quad.get(2), quad.get(3), false);
                    }
                }
            });
        }
    }

    /**
     * Starts one operation of a SPARQL update. Until it ends, reads do not see its writes, and its removals count as
     * coming before all its additions.
     */
    public void beginUpdate() {
        updateStart = snapshot();
        writeSet.setOrdered(false);
    }

    public void endUpdate() {
        if (updateStart != null) {
            updateStart.close();
            updateStart = null;
            writeSet.setOrdered(true);
        }
    }

    @Override
    public void reasoning(MaintainedReasoning reasoning) {
        change(() -> writeSet.editReasoning(old -> reasoning));
    }

    /** Sets the widest standard regime that commits keep up to date. */
    public void maintain(Regime regime) {
        setting(Setting.MAINTAIN, regime.toString());
    }

    @Override
    public void setting(Setting setting, String value) {
        String checked = setting.checked(value);
        if (setting == Setting.MAINTAIN) {
            boolean owl = Regime.parse(checked) == Regime.OWL_RL;
            change(() -> writeSet.editReasoning(old -> new MaintainedReasoning(owl, old.rules())));
        } else {
            change(() -> settingEdits.put(setting, checked));
        }
    }

    /** The value of every setting as this transaction sees it, by name. */
    public Map<String, String> settings() {
        try (Snapshot view = snapshot()) {
            Map<String, String> all = new LinkedHashMap<>(Setting.all(view.summary()));
            settingEdits.forEach((setting, value) -> all.replace(setting.toString(), value));
            return Collections.unmodifiableMap(all);
        }
    }

    /** The store's own shapes as this transaction sees them, which are empty if it has none. */
    public String shapes() {
        return valueOf(Setting.SHAPES);
    }

    /** A setting as this transaction sees it. It is not for {@link Setting#MAINTAIN}. */
    public String valueOf(Setting setting) {
        return settingEdits.getOrDefault(setting, setting.in(writeSet.base().summary()));
    }

    /** The settings that a commit records, which are those that differ from their defaults. */
    private Map<String, String> editedSettings() {
        Map<String, String> stored = writeSet.base().summary().settings();
        if (settingEdits.isEmpty()) {
            return stored;
        }
        Map<String, String> copy = new TreeMap<>(stored);
        settingEdits.forEach((setting, value) ->
                copy.compute(setting.toString(), (name, old) -> value.equals(setting.usual()) ? null : value));
        return Collections.unmodifiableMap(copy);
    }

    /** Replaces the store's own rules. Text that is blank removes them. */
    public void setRules(String text) {
        String rules = text.isBlank() ? "" : text;
        if (!rules.isEmpty()) {
            RuleSets.withOwn(false, rules);
        }
        change(() -> writeSet.editReasoning(old -> new MaintainedReasoning(old.owl(), rules)));
    }

    public void editNamespaces(Consumer<Map<String, String>> edit) {
        namespaceEdits.add(edit);
    }

    public Map<String, String> namespaces() {
        if (isolation != Isolation.LATEST) {
            return edited(writeSet.base().summary().namespaces());
        }
        try (Snapshot latest = store.snapshot()) {
            return edited(latest.summary().namespaces());
        }
    }

    private Map<String, String> edited(Map<String, String> namespaces) {
        if (namespaceEdits.isEmpty()) {
            return namespaces;
        }
        Map<String, String> copy = new TreeMap<>(namespaces);
        namespaceEdits.forEach(edit -> edit.accept(copy));
        return Collections.unmodifiableMap(copy);
    }

    /** What this transaction sees now, with the closure of its own writes. The caller closes it. */
    public Snapshot snapshot() {
        return read(WriteSet::view);
    }

    private Snapshot read(Function<WriteSet, Snapshot> view) {
        if (updateStart != null) {
            return updateStart.retain();
        }
        checkUsable();
        broken = true;
        if (isolation == Isolation.LATEST) {
            catchUp();
        }
        Snapshot seen = view.apply(writeSet).retain();
        broken = false;
        return seen;
    }

    /**
     * The facts that its writes gain and lose, with their inferences. After {@link #prepare} that is exactly what the commit will change.
     * It is good until the next write, and its ids are those of {@link #snapshot}.
     */
    public FactDelta delta() {
        change(() -> writeSet.view());
        return writeSet.delta();
    }

    public Isolation isolation() {
        return isolation;
    }

    /** Makes the commit fail if any other comes first. */
    public void observeEverything() {
        reads.addEverything();
    }

    /** Notes a read, if the isolation needs that. */
    public void observe(QuadPattern pattern) {
        if (isolation == Isolation.YIELDING && pattern.regime() != Regime.SIMPLE && writeSet.hasWrites()) {
            // Its own writes and another's may together imply a match that neither commit has.
            reads.addEverything();
        } else if (isolation == Isolation.SERIALIZABLE || isolation == Isolation.YIELDING) {
            reads.add(pattern);
        }
    }

    /** Does all of a commit but the writing, and keeps others from committing until this transaction ends. */
    public void prepare() {
        endUpdate();
        checkUsable();
        reclaim();
        if (!writeSet.hasWrites() && namespaceEdits.isEmpty() && settingEdits.isEmpty()) {
            return;
        }
        store.checkWritable();
        long failuresAtStart = failuresSeen;
        lock();
        try {
            change(() -> {
                if (isolation == Isolation.YIELDING && failuresSeen != failuresAtStart) {
                    // It began on a commit that was still waiting for its sync, and may never have been made.
                    throw new ConflictException();
                }
                try (Snapshot latest = latest()) {
                    reads.validate(store, writeSet.base(), latest, cancellation);
                }
                catchUp();
                applyShapes(true);
                cancellation.check();
            });
        } finally {
            if (broken) {
                unlock();
            }
        }
    }

    private void applyShapes(boolean judged) {
        if (writeSet.view().serial() != validatedView || !shapes().equals(validatedShapes)) {
            store.shapes().run(writeSet, shapes(), judged);
            validatedView = writeSet.view().serial();
            validatedShapes = shapes();
        }
    }

    /** The writer builds on commits that still wait for their sync. Nobody else sees those. */
    private Snapshot latest() {
        store.committer().checkOpen();
        return locked ? store.committer().group().tip() : store.snapshot();
    }

    private void catchUp() {
        try (Snapshot latest = latest()) {
            if (!latest.isSameAs(writeSet.base())) {
                WriteSet fresh = store.newWriteSet(latest.retain(), cancellation);
                try (WriteSet stale = writeSet) {
                    writeSet = fresh;
                    stale.replayOn(writeSet);
                }
            }
        }
    }

    /** What a commit did. One that changed nothing has the number of the commit that it saw. */
    public record Outcome(long commit, boolean changed, long added, long removed) {}

    /** Returns once the changes are durable, and ends the transaction. If it throws, nothing has changed. */
    public Outcome commit() {
        CommitMetadata base;
        GroupCommit.Ticket ticket = null;
        boolean changes;
        try {
            prepare();
            base = writeSet.base().summary();
            Map<String, String> namespaces = edited(base.namespaces());
            Map<String, String> settings = editedSettings();
            changes = locked
                    && (writeSet.changesAnything()
                            || !namespaces.equals(base.namespaces())
                            || !settings.equals(base.settings()));
            if (changes) {
                store.checkWritable();
                if (store.feed().state().role() == ReplicationState.Role.COPY) {
                    store.committer().setReplication(copy -> ReplicationState.alone());
                }
                ticket = store.committer().commit(writeSet, namespaces, settings, base.commit() + 1, failuresSeen);
            } else if (locked) {
                ticket = store.committer().group().last(failuresSeen);
            }
        } finally {
            close();
        }
        settle(ticket, changes);
        return new Outcome(base.commit() + (changes ? 1 : 0), changes, writeSet.addedQuads(), writeSet.removedQuads());
    }

    /** Waits for the sync after the next writer has been let in, so that its commit may share the next one. */
    private void settle(GroupCommit.@Nullable Ticket ticket, boolean committed) {
        if (ticket != null) {
            ticket.await();
        }
        if (committed) {
            store.scheduler().afterCommit(ticket == null);
            store.factFeed().expire();
        }
    }

    /** Commits an exclusive transaction as a replica does: under its primary's number, even if it changes nothing. */
    public void commitAs(long number) {
        try {
            checkUsable();
            Preconditions.checkState(isolation == Isolation.EXCLUSIVE);
            applyShapes(false);
            settle(
                    store.committer()
                            .commit(
                                    writeSet,
                                    edited(writeSet.base().summary().namespaces()),
                                    editedSettings(),
                                    number,
                                    failuresSeen),
                    true);
        } finally {
            close();
        }
    }

    /** Runs a step that, if it fails, may leave the write set with only some of the writes. */
    private void change(Runnable step) {
        checkUsable();
        broken = true;
        step.run();
        broken = false;
    }

    private void checkUsable() {
        if (closed || broken) {
            throw new StoreException(
                    closed ? "the transaction has ended" : "the transaction has failed and must be rolled back");
        }
    }

    private void lock() {
        if (!locked) {
            store.writer().lock(cancellation);
            locked = true;
            failuresSeen = store.committer().group().failures();
        }
    }

    private void reclaim() {
        if (offered) {
            offered = false;
            locked = store.writer().reclaim(this);
        }
    }

    private void unlock() {
        reclaim();
        if (locked) {
            locked = false;
            store.writer().unlock();
        }
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            try {
                endUpdate();
                writeSet.close();
            } finally {
                unlock();
            }
        }
    }
}
