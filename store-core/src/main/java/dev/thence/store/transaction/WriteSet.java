package dev.thence.store.transaction;

import static dev.thence.store.transaction.SortedWrites.ADD;

import dev.thence.dictionary.Dictionary;
import dev.thence.dictionary.Interner;
import dev.thence.quad.Index;
import dev.thence.quad.QuadOrder;
import dev.thence.quad.RuleClosure;
import dev.thence.reason.rules.compile.Program;
import dev.thence.reason.rules.maintain.ClosureChange;
import dev.thence.reason.rules.model.Rule;
import dev.thence.storage.Rows;
import dev.thence.storage.RunFile;
import dev.thence.storage.file.CommitMetadata;
import dev.thence.storage.file.MaintainedReasoning;
import dev.thence.storage.sort.RowSpool;
import dev.thence.storage.sort.Sorter;
import dev.thence.storage.sort.TempSpace;
import dev.thence.store.layer.ChangeSink;
import dev.thence.store.layer.FactDelta;
import dev.thence.store.layer.Layer;
import dev.thence.store.layer.LayerWriter;
import dev.thence.store.layer.RuleDelta;
import dev.thence.store.layer.Snapshot;
import dev.thence.store.layer.TermBytes;
import dev.thence.store.layer.Tuning;
import dev.thence.term.Ids;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * A transaction's uncommitted changes to one snapshot, its base. Writes are only queued. When a read needs them, the
 * queue becomes a private layer, with its inferences. New terms get ids that hold in this write set alone, so a
 * rollback leaves nothing behind. If the base is no longer the latest commit, the writes are replayed on that one by
 * {@link #replayOn}.
 */
public final class WriteSet implements AutoCloseable {

    private final LayerWriter layerWriter;
    private final Snapshot base;
    private final TempSpace tempSpace;
    private final Interner terms;
    private Snapshot view;

    /**
     * The queued writes. A value is the sequence number times 2, plus 1 for an add, so the latest write to a quad wins.
     */
    private @Nullable Sorter queue;
    /** Every write that has left the queue, even one that changed nothing here: on another base it might. */
    private final List<RowSpool> applied = new ArrayList<>();

    /** Those of them that changed something. */
    private final List<RowSpool> effective = new ArrayList<>();

    private long clock = 2;
    private boolean lastWasAdd;
    private boolean queueAdds;
    private boolean ordered = true;
    private boolean ownsRun;

    /** Whether any write has had a triple term. */
    private boolean hasTripleTerms;

    private final TripleTermUpkeep tripleTerms;

    /** Whether the view's nonconforming nodes may differ from the base's. */
    private boolean conformanceChanged;

    private long addedQuads;
    private long removedQuads;
    private long releasedBytes;

    /** What the view's closures are kept under, and the programs that made them. */
    private MaintainedReasoning reasoning;

    private Map<RuleClosure, Program> programs;

    /** The changes to the reasoning that have been asked for, and what they make of it. */
    private final List<UnaryOperator<MaintainedReasoning>> reasoningEdits = new ArrayList<>(0);

    private MaintainedReasoning wanted;
    /** The {@linkplain CommitMetadata#revision revision} of the rules that made the view's closures. */
    private int revision;

    /** Takes over the caller's hold on the base. */
    public WriteSet(LayerWriter layerWriter, Snapshot base) {
        this.layerWriter = layerWriter;
        this.base = base;
        this.view = base.retain();
        this.reasoning = base.summary().reasoning();
        this.wanted = reasoning;
        this.revision = base.summary().revision();
        this.programs = base.programs();
        this.tempSpace = layerWriter.tempSpace();
        this.terms = new Interner(base.dictionary(), layerWriter.tuning().workBytes() / 2);
        this.tripleTerms = new TripleTermUpkeep(terms, tempSpace, () -> view, delta -> {
            stack(delta);
            terms.written(view.dictionary());
        });
    }

    public Snapshot base() {
        return base;
    }

    public Interner terms() {
        return terms;
    }

    public long addedQuads() {
        return addedQuads;
    }

    public long removedQuads() {
        return removedQuads;
    }

    public LayerWriter writer() {
        return layerWriter;
    }

    /** Whether the view differs from the base, or did so at some point. */
    public boolean changesAnything() {
        return addedQuads + removedQuads > 0 || !wanted.equals(base.summary().reasoning());
    }

    public void editReasoning(UnaryOperator<MaintainedReasoning> edit) {
        reasoningEdits.add(edit);
        wanted = edit.apply(wanted);
    }

    public boolean hasWrites() {
        return queue != null || !applied.isEmpty() || !reasoningEdits.isEmpty();
    }

    /** Whether the view has a run that no manifest names. If not, its own layers lie on top of all the base's. */
    public boolean ownsRun() {
        return ownsRun;
    }

    /** While order is off, writes count as simultaneous, and adding a quad wins over removing it. */
    public void setOrdered(boolean isOrdered) {
        ordered = isOrdered;
        clock += 2;
    }

    public void write(long s, long p, long o, long g, boolean add) {
        if (ordered && lastWasAdd && !add) {
            clock += 2;
        }
        lastWasAdd = add;
        hasTripleTerms |= Ids.isTripleTerm(o);
        queueAdds = add || (queueAdds && queue != null);
        if (queue == null) {
            queue = Sorter.combining(tempSpace, Math::max);
        }
        queue.add(s, p, o, g, add ? clock | ADD : clock);
        if (terms.isFull()) {
            writeTerms();
        }
    }

    private void writeTerms() {
        if (terms.waiting() > 0) {
            stack(new RdfsDelta(
                    view,
                    false,
                    terms,
                    new RowSpool(tempSpace),
                    new RowSpool(tempSpace),
                    tempSpace,
                    layerWriter.tuning().countLimit()));
        }
        terms.written(view.dictionary());
    }

    /** The base with every write so far. The write set holds it until its next change. */
    public Snapshot view() {
        if (queue != null || view.layers().isEmpty()) {
            Sorter queued = queue == null ? Sorter.combining(tempSpace, Math::max) : queue;
            queue = null;
            if (queued.size() > layerWriter.tuning().heapRows()) {
                RunFile.preload();
            }
            SortedWrites sorted = new SortedWrites(queued.sorted(), view.cursor(Index.SPOG), tempSpace);
            RowSpool removed = sorted.removed;
            RowSpool added = sorted.added;
            Stream.of(sorted.idle, added, removed)
                    .filter(writes -> writes.size() > 0)
                    .forEach(applied::add);
            Stream.of(removed, added).filter(writes -> writes.size() > 0).forEach(effective::add);
            boolean clears = removed.size() > 0 && removed.size() == asserted() && isLarge();
            releasedBytes +=
                    TermBytes.estimate(removed.rows(), removed.size(), QuadOrder.SPOG, view.dictionary()::term);
            addedQuads += added.size();
            removedQuads += removed.size();

            if (added.size() + removed.size() > 0 || view.layers().isEmpty()) {
                infer(removed, added, clears);
            }
        }
        if (!wanted.equals(reasoning)) {
            applyRules(view, unchanged(), this::wantedRules);
        }
        return view;
    }

    /**
     * Makes closures again that are {@linkplain CommitMetadata#isOutdated outdated}. Any change to the quads does so
     * too.
     */
    public void renewClosures() {
        applyRules(view, unchanged(), this::wantedRules);
    }

    /** Stacks the layers for a change to the asserted quads. With {@code clears}, the removed ones are all there were. */
    private void infer(RowSpool removed, RowSpool added, boolean clears) {
        conformanceChanged |= clears;
        if (hasTripleTerms) {
            tripleTerms.listObjects(added);
            tripleTerms.doubtObjects(removed);
        }
        RdfsDelta delta = new RdfsDelta(
                view,
                clears,
                terms,
                clears ? new RowSpool(tempSpace) : removed,
                added,
                tempSpace,
                layerWriter.tuning().countLimit());
        try (Snapshot before = view.retain()) {
            stack(delta);
            terms.written(view.dictionary());
            if (clears && hasTripleTerms) {
                // Starting afresh has emptied every table.
                tripleTerms.listObjects(added);
            }
            if (!reasoning.equals(MaintainedReasoning.RDFS) || !wanted.equals(MaintainedReasoning.RDFS)) {
                applyRules(clears ? null : before, delta.change(before, view), this::wantedRules);
            }
        }
        tripleTerms.release();
    }

    private List<Rule> wantedRules(RuleClosure closure) {
        return RuleDelta.rules(closure, wanted);
    }

    private ClosureChange unchanged() {
        return ClosureChange.none(view, tempSpace);
    }

    /** The view with one closure worked out under other rules. It may be used only to read that closure. */
    public Snapshot assume(RuleClosure closure, List<Rule> rules) {
        wanted = new MaintainedReasoning(true, closure == RuleClosure.RULES ? reasoning.rules() : "");
        applyRules(view, unchanged(), each -> each == closure ? rules : null);
        return view;
    }

    /** Stacks a layer with the closures' changes. A closure whose rules are null is left as it is. */
    private void applyRules(
            @Nullable Snapshot before, ClosureChange change, Function<RuleClosure, @Nullable List<Rule>> rules) {
        // Writing terms makes a new view, while the engine still reads this one.
        Snapshot read = view.retain();
        try (read) {
            RuleDelta delta = new RuleDelta(terms, this::intern, asserted(), tempSpace, layerWriter);
            for (RuleClosure closure : RuleClosure.values()) {
                List<Rule> own = rules.apply(closure);
                boolean kept = closure == RuleClosure.OWL
                        ? reasoning.owl()
                        : !reasoning.rules().isEmpty();
                if (own != null && (kept || !own.isEmpty())) {
                    // The store's own rules number their hidden relations, so no fact of other rules may stay.
                    boolean afresh = revision < CommitMetadata.REVISION
                            || (closure == RuleClosure.RULES && !wanted.equals(reasoning));
                    delta.update(
                            closure, own, afresh ? null : before, change, closure == RuleClosure.RULES && wanted.owl());
                }
            }
            releasedBytes += delta.releasedBytes();
            reasoning = wanted;
            revision = CommitMetadata.REVISION;
            programs = delta.programs;
            stack(delta);
            terms.written(view.dictionary());
            if (tripleTerms.mayBeConcluded()) {
                tripleTerms.concluded(delta.ownConclusions());
                tripleTerms.release();
            }
        }
    }

    private long intern(Value term) {
        long id = terms.intern(term);
        if (terms.isFull()) {
            writeTerms();
        }
        return id;
    }

    private boolean isLarge() {
        return view.layers().stream().mapToLong(Layer::weight).sum()
                > layerWriter.tuning().heapRows();
    }

    /** As {@link #view}, but it may still show quads whose removal is queued. A series of removals stays one batch. */
    public Snapshot viewForRemoval() {
        return queueAdds ? view() : view;
    }

    long asserted() {
        return base.summary().asserted() + addedQuads - removedQuads;
    }

    /** Puts a layer on the view. A run must not lie on heap layers, so it takes their content in. */
    private void stack(LayerWriter.Content delta) {
        List<Layer> layers = view.layers();
        int own = ownsRun ? view.runs() : base.layers().size();
        long weight = delta.weight()
                + layers.subList(own, layers.size()).stream()
                        .mapToLong(Layer::weight)
                        .sum();
        Tuning tuning = layerWriter.tuning();
        boolean asRun = !layers.isEmpty() && (weight > tuning.heapRows() || (terms.waiting() > 0 && terms.isFull()));
        asRun |= delta.startsAfresh();
        List<Layer> stacked = asRun
                ? layerWriter.replaceTop(layers, delta.startsAfresh() ? 0 : view.runs(), delta, true)
                : layerWriter.tidy(layerWriter.replaceTop(layers, layers.size(), delta, false), own);
        Snapshot previous = view;
        view = new Snapshot(
                stacked,
                new CommitMetadata(
                        base.summary().commit(),
                        asserted(),
                        base.summary().namespaces(),
                        base.summary().released() + releasedBytes,
                        reasoning,
                        base.summary().settings(),
                        revision,
                        base.summary().hasValueIds()),
                base.committedTerms(),
                programs);
        stacked.get(stacked.size() - 1).release();
        previous.close();
        ownsRun |= asRun;
    }

    /** Gives the changes that lead from the base to the view. */
    public void changes(ChangeSink out) {
        Dictionary all = view().dictionary();
        for (RowSpool writes : effective) {
            for (Rows quad = writes.rows(); quad.next(); ) {
                out.quad((quad.value & ADD) != 0, all, quad.k0, quad.k1, quad.k2, quad.k3);
            }
        }
    }

    /** The facts that differ between the base and the view. It is good until the next write. */
    public FactDelta delta() {
        return new FactDelta(base, view(), tempSpace);
    }

    /** Whether the view still has the base's nonconforming nodes. */
    public boolean hasConformanceOfBase() {
        return !conformanceChanged;
    }

    public TempSpace tempSpace() {
        return tempSpace;
    }

    /** Stacks a layer with the changes that an edit makes to the nonconforming nodes of the view, which it is given. */
    public void editConformance(BiConsumer<Snapshot, ConformanceDelta> edit) {
        try (Snapshot read = view().retain()) {
            ConformanceDelta delta = new ConformanceDelta(terms, this::intern, tempSpace);
            edit.accept(read, delta);
            if (delta.weight() > terms.waiting()) {
                conformanceChanged = true;
                stack(delta);
                terms.written(view.dictionary());
            }
        }
    }

    /** Makes the same writes in another write set. */
    public void replayOn(WriteSet other) {
        reasoningEdits.forEach(other::editReasoning);
        for (RowSpool writes : applied) {
            other.setOrdered(false);
            replay(writes.rows(), other);
        }
        if (queue != null) {
            other.setOrdered(false);
            replay(queue.sorted(), other);
            queue = null;
        }
        other.setOrdered(ordered);
    }

    private void replay(Rows quad, WriteSet other) {
        while (quad.next()) {
            other.write(
                    idIn(other, quad.k0),
                    idIn(other, quad.k1),
                    idIn(other, quad.k2),
                    idIn(other, quad.k3),
                    (quad.value & ADD) != 0);
        }
    }

    private long idIn(WriteSet other, long id) {
        boolean shared = Ids.entry(id) < base.dictionary().end()
                && base.dictionary().dropped() == other.base.dictionary().dropped();
        return shared ? id : other.terms.intern(terms, id);
    }

    @Override
    public void close() {
        try (tempSpace) {
            view.close();
            base.close();
        }
    }
}
