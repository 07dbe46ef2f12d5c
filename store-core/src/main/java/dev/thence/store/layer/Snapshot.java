package dev.thence.store.layer;

import com.google.common.base.Preconditions;
import com.google.common.base.Suppliers;
import dev.thence.Regime;
import dev.thence.dictionary.Dictionary;
import dev.thence.dictionary.DictionarySegment;
import dev.thence.limit.Cancellation;
import dev.thence.quad.DerivedView;
import dev.thence.quad.Index;
import dev.thence.quad.Indexes;
import dev.thence.quad.RuleClosure;
import dev.thence.quad.SupportCounts;
import dev.thence.quad.TripleTerms;
import dev.thence.reason.rdfs.SchemaEdges;
import dev.thence.reason.rules.compile.Program;
import dev.thence.reason.rules.eval.Derivations;
import dev.thence.reason.rules.model.Rule;
import dev.thence.reason.rules.model.RuleTerms;
import dev.thence.storage.Cursor;
import dev.thence.storage.Rows;
import dev.thence.storage.Table;
import dev.thence.storage.TableNumbers;
import dev.thence.storage.file.CommitMetadata;
import dev.thence.storage.file.MaintainedReasoning;
import dev.thence.term.Ids;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The store as of one moment. It never changes, any number of threads may read it, and each holder closes it once. */
public final class Snapshot implements Indexes, AutoCloseable {
    private static final AtomicLong SERIALS = new AtomicLong();

    private final List<Layer> layers;
    private final CommitMetadata summary;
    private final Dictionary dictionary;
    private final long firstOwnTerm;
    private final List<List<Table>> tables = new ArrayList<>(Collections.nCopies(TableNumbers.END, List.of()));

    /** The programs that made its closures, as far as they are at hand. */
    private final Map<RuleClosure, Program> programs;

    /**
     * The programs that were compiled for proofs where none was at hand. They name terms that a commit could not use.
     */
    private final Map<RuleClosure, Program> compiled = new ConcurrentHashMap<>(0);

    private final Supplier<RuleTerms> proofTerms;
    private final @Nullable DerivedView ofOwl;
    private final @Nullable DerivedView ofRules;

    /** The same with OWL 2 RL, once that has been worked out on demand. It lasts for as long as this does. */
    private volatile @Nullable Snapshot withOwl;

    private final WriterLock workingOut = new WriterLock();
    private final long serial = SERIALS.incrementAndGet();
    private final AtomicInteger holders = new AtomicInteger(1);

    /** A snapshot of a commit. */
    public Snapshot(List<Layer> layers, CommitMetadata summary) {
        this(layers, summary, Long.MAX_VALUE, Map.of());
    }

    /** A snapshot whose terms, from a serial number on, have not been committed. */
    public Snapshot(List<Layer> layers, CommitMetadata summary, long firstOwnTerm, Map<RuleClosure, Program> programs) {
        this.programs = programs;
        this.firstOwnTerm = firstOwnTerm;
        this.layers = List.copyOf(layers);
        this.summary = summary;
        List<DictionarySegment> segments = new ArrayList<>();

        for (Layer layer : layers) {
            layer.retain();
            segments.add(layer.terms());
            for (Index index : layer.filled()) {
                if (tables.get(index.number).isEmpty()) {
                    tables.set(index.number, new ArrayList<>(layers.size()));
                }
                tables.get(index.number).add(layer.table(index));
            }
        }
        this.dictionary = new Dictionary(segments, summary.hasValueIds());
        this.proofTerms = Suppliers.memoize(() -> RuleTerms.of(dictionary));
        MaintainedReasoning reasoning = summary.reasoning();
        this.ofOwl = reasoning.owl() ? new DerivedView(this, List.of(RuleClosure.OWL)) : null;
        // An outdated closure of the store's rules has a copy of OWL's.
        this.ofRules = reasoning.rules().isEmpty()
                ? ofOwl
                : new DerivedView(
                        this,
                        reasoning.owl() && !summary.isOutdated()
                                ? List.of(RuleClosure.RULES, RuleClosure.OWL)
                                : List.of(RuleClosure.RULES));
    }

    /** A number that no other snapshot in this process has. */
    public long serial() {
        return serial;
    }

    public List<Layer> layers() {
        return layers;
    }

    /** A commit that has the same facts as this snapshot, in other layers. */
    public Snapshot with(List<Layer> others, CommitMetadata committed) {
        // A compaction may drop terms that only the rules name.
        boolean sameTerms =
                others.stream().mapToLong(layer -> layer.terms().size()).sum() == dictionary.size();
        return new Snapshot(others, committed, Long.MAX_VALUE, sameTerms ? programs : Map.of());
    }

    public Map<RuleClosure, Program> programs() {
        return programs;
    }

    /** The program that made a closure. */
    Program program(RuleClosure closure, RuleTerms terms, Cancellation cancellation) {
        Program known = programs.get(closure);
        if (known != null) {
            return known;
        }
        List<Rule> rules = RuleDelta.rules(closure, summary.reasoning());
        return rules.isEmpty() ? Program.NONE : Program.compile(rules, this, closure, terms, cancellation);
    }

    /** The widest standard regime that commits keep up to date. */
    public Regime maintained() {
        return summary.reasoning().owl() ? Regime.OWL_RL : Regime.RDFS;
    }

    /** Whether it has a regime's facts. See {@code Store.under}. */
    public boolean has(Regime regime) {
        return regime != Regime.OWL_RL || summary.reasoning().owl();
    }

    @Override
    public @Nullable DerivedView derived(Regime regime) {
        Preconditions.checkState(has(regime), "OWL 2 RL has not been worked out for this snapshot");
        return regime == Regime.RULES ? ofRules : regime == Regime.OWL_RL ? ofOwl : null;
    }

    /** The topmost closure that a regime sees, if it sees more than that of RDFS. */
    public @Nullable RuleClosure closure(Regime regime) {
        DerivedView view = derived(regime);
        return view == null ? null : view.closures().get(0);
    }

    /** The reasons for what a regime sees beyond the RDFS closure, or null if it sees no more. */
    public @Nullable Derivations derivations(Regime regime, Cancellation cancellation) {
        RuleClosure top = closure(regime);
        return top == null
                ? null
                : new Derivations(
                        closure -> programForProofs(closure, cancellation), this, top, proofTerms.get(), cancellation);
    }

    private Program programForProofs(RuleClosure closure, Cancellation cancellation) {
        Program known = compiled.get(closure);
        if (known == null) {
            known = program(closure, proofTerms.get(), cancellation);
            compiled.put(closure, known);
        }
        return known;
    }

    /** The id here of the term that has an id in another snapshot, or {@link Ids#NONE}. */
    long idOf(long id, Snapshot other) {
        boolean shared = Ids.isFixed(id) || Ids.entry(id) < Math.min(committedTerms(), other.committedTerms());
        return shared ? id : dictionary.id(other.dictionary.term(id));
    }

    /** The snapshot with OWL 2 RL, which the first to ask makes while the others wait. The caller closes it. */
    public Snapshot withOwl(Supplier<Snapshot> make, Cancellation cancellation) {
        workingOut.lock(cancellation);
        try {
            Snapshot made = withOwl == null ? make.get() : withOwl;
            withOwl = made;
            return made.retain();
        } finally {
            workingOut.unlock();
        }
    }

    public boolean startsWith(List<Layer> lowest) {
        return layers.size() >= lowest.size()
                && layers.subList(0, lowest.size()).equals(lowest);
    }

    /** Whether it is of the same commit, with the same ids. A compaction takes no number, but may drop terms. */
    public boolean isSameAs(Snapshot other) {
        return summary.commit() == other.summary.commit() && dictionary.dropped() == other.dictionary.dropped();
    }

    /** The number of layers that are runs. They are always the lowest. */
    public int runs() {
        int runs = 0;
        while (runs < layers.size() && layers.get(runs).isRun()) {
            runs++;
        }
        return runs;
    }

    public CommitMetadata summary() {
        return summary;
    }

    @Override
    public Dictionary dictionary() {
        return dictionary;
    }

    /** Whether it is of a commit, and has no writes of a transaction on top. */
    public boolean isCommitted() {
        return firstOwnTerm == Long.MAX_VALUE;
    }

    /** The serial number below which ids mean the same to every snapshot. */
    public long committedTerms() {
        return Math.min(firstOwnTerm, dictionary.end());
    }

    @Override
    public List<Table> tables(Index index) {
        return tables.get(index.number);
    }

    /** The schema edges: the class and property hierarchies, domains and ranges, without their transitive closure. */
    public SchemaEdges edges() {
        return new SchemaEdges(cursor(Index.EDGES), new TripleTerms(this).parts());
    }

    /** Gives the changes that would make an empty store hold the same. */
    public void copyTo(ChangeSink out) {
        if (!summary.reasoning().equals(MaintainedReasoning.RDFS)) {
            out.reasoning(summary.reasoning());
        }
        summary.settings()
                .forEach((name, value) -> out.setting(Setting.find(name).orElseThrow(), value));
        summary.namespaces().forEach(out::prefix);
        for (Cursor quad = cursor(Index.SPOG); quad.next(); ) {
            if (SupportCounts.isAsserted(quad.value)) {
                out.quad(true, dictionary, quad.k0, quad.k1, quad.k2, quad.k3);
            }
        }
    }

    /** The named graphs that hold a quad. A graph with any inferred quad has an asserted one. */
    public LongStream graphs() {
        Cursor gspo = cursor(Index.GSPO);
        return LongStream.iterate(graphFrom(gspo, 0), graph -> graph != Rows.END, graph -> graphFrom(gspo, graph + 1));
    }

    public boolean hasGraph(long graph) {
        return graph != Ids.NONE && graphFrom(cursor(Index.GSPO), graph) == graph;
    }

    private static long graphFrom(Cursor gspo, long least) {
        boolean more = gspo.seek(least, 0, 0, 0);
        while (more && gspo.value == 0) {
            more = gspo.next();
        }
        return gspo.k0;
    }

    /** Adds a holder. The caller must be one already. */
    public Snapshot retain() {
        if (!tryRetain()) {
            throw new IllegalStateException("the snapshot is closed");
        }
        return this;
    }

    public boolean tryRetain() {
        return holders.getAndUpdate(count -> count == 0 ? 0 : count + 1) > 0;
    }

    @Override
    public void close() {
        if (holders.decrementAndGet() == 0) {
            layers.forEach(Layer::release);
            Snapshot made = withOwl;
            if (made != null) {
                made.close();
            }
        }
    }
}
