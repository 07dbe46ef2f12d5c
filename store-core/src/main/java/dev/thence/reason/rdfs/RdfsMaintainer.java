package dev.thence.reason.rdfs;

import dev.thence.limit.Cancellation;
import dev.thence.quad.SupportCounts;
import dev.thence.storage.BatchedRows;
import dev.thence.storage.Cursor;
import dev.thence.storage.RowBatch;
import dev.thence.storage.RowMerge;
import dev.thence.storage.RowSink;
import dev.thence.storage.sort.RowSpool;
import dev.thence.storage.sort.Sorter;
import dev.thence.storage.sort.SummingBuffer;
import dev.thence.storage.sort.TempSpace;
import dev.thence.term.Ids;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Predicate;

/**
 * Works out how the support counts change when asserted quads are added and removed.
 *
 * <p>Instance data is maintained by counting: each quad adds or subtracts one {@code ConsequenceTemplate}, with no
 * join. When edges change, the sources that could use them are subtracted under the old edges and added under the new,
 * and what cancels out is never written.
 *
 * <p>The edges themselves are maintained by delete and rederive (DRed). An edge can be derived, and a derived edge can
 * come to support itself, so a count above zero does not prove that it should stay. So {@link #run} first overdeletes
 * every edge that may have lost its support, and then rederives those that some source still produces.
 */
public final class RdfsMaintainer {

    private final SchemaEdges edges;
    private final Cancellation cancellation;
    private final Cursor posg;
    private final RowSpool removed;
    private final RowSpool added;
    private final Sorter consequences;
    private final SummingBuffer changes;

    /** The changes to the counts under RDF, which only a few facts have: as they come, and then summed. */
    private final Sorter rdfSources;

    private final RowSpool rdfChanges;
    /** Edges to look at when the current step ends. */
    private final Set<SchemaEdges.State> noted = new LinkedHashSet<>();

    private boolean axiomsCounted = true;
    private boolean addedCounted;

    /**
     * Prepares for one change. The edges and the cursor read the store as it was. The spools are in SPOG order: the store asserts
     * every removed quad, and no added one.
     */
    public RdfsMaintainer(SchemaEdges edges, Cursor posg, RowSpool removed, RowSpool added, TempSpace tempSpace) {
        this.cancellation = tempSpace;
        this.edges = edges;
        this.posg = posg;
        this.removed = removed;
        this.added = added;
        this.rdfSources = Sorter.combining(tempSpace, Long::sum);
        this.rdfChanges = new RowSpool(tempSpace);
        this.consequences = Sorter.combining(tempSpace, Long::sum);
        this.changes = new SummingBuffer(consequences, 64 * (removed.size() + added.size()));
    }

    /** Counts the axioms as new sources too, as in a store that is being created. */
    public void addAxioms() {
        axiomsCounted = false;
    }

    /**
     * Works out the changes, and may be called once. It gives the sink the changed rows of the EDGES table, in no
     * order.
     *
     * @param countLimit the least count of an edge's sources that overflows
     */
    public void run(RowSink edgeChanges, long countLimit) {
        List<SchemaEdges.State> stated = countStatements();
        subtractRemoved();
        overdeleteEdges();
        // These edges are sure to hold in the end. Adding them first saves emitting the new sources' consequences
        // twice.
        flip(
                stated.stream()
                        .filter(edge -> !edge.inUse && edge.stated > 0)
                        .distinct()
                        .toList(),
                false);
        addNew();
        bringInSupported();
        changes.flush();
        rdfSources.sorted().forEachBatch(rdfChanges::add);
        edges.writeChanges(edgeChanges, countLimit);
    }

    /** An upper bound on the number of quads whose support counts change. */
    public long size() {
        return consequences.size() + removed.size() + added.size();
    }

    /**
     * Reads the changes that {@link SupportLedger#apply} takes, once, after {@link #run}. The asserted quads' own changes are in
     * order already, and are merged in.
     */
    public BatchedRows changes() {
        long own = SupportCounts.ASSERTION + SupportCounts.RDFS_SOURCE;
        return new RowMerge(
                List.of(
                        consequences.sorted(),
                        removed.rows().withValue(-own),
                        added.rows().withValue(own),
                        rdfChanges.rows().withValue(0)),
                Long::sum,
                false);
    }

    /** Reads the changes to the counts under RDF, after {@link #run}. */
    public BatchedRows rdfChanges() {
        return rdfChanges.rows();
    }

    /** Counts the sources that state edges outright, and returns the edges that new ones state. */
    private List<SchemaEdges.State> countStatements() {
        List<SchemaEdges.State> stated = new ArrayList<>();
        forEach(removed, (s, p, o, g) -> {
            if (RdfsRules.isEdge(s, p, o)) {
                edges.state(new Triple(s, p, o)).stated--;
            }
            if (p == Ids.REIFIES) {
                edges.state(Axioms.RANGE_OF_REIFIES).stated--;
            }
        });
        QuadConsumer count = (s, p, o, g) -> {
            if (RdfsRules.isEdge(s, p, o)) {
                SchemaEdges.State edge = edges.state(new Triple(s, p, o));
                edge.stated++;
                stated.add(edge);
            }
            // Each use counts as stating the axiom, so that removing one use does not put it in doubt.
            if (p == Ids.REIFIES) {
                SchemaEdges.State edge = edges.state(Axioms.RANGE_OF_REIFIES);
                if (edge.stated++ == 0) {
                    stated.add(edge);
                }
            }
        };
        forEach(added, count);
        if (!axiomsCounted) {
            Axioms.OF_RDFS.forEach(axiom -> count.accept(axiom.s(), axiom.p(), axiom.o(), Ids.NONE));
        }
        return stated;
    }

    private void subtractRemoved() {
        DeltaEmitter emitter = emitter(edges.now(), true);
        forEach(removed, (s, p, o, g) -> emitter.fire(s, p, o, g, -1));
        emitter.finish();
    }

    /**
     * Overdeletion: removes each edge that a removed source produced, unless some source still states it. The edges
     * that were derived through it are then removed in turn, even if they have another derivation.
     */
    private void overdeleteEdges() {
        while (!noted.isEmpty()) {
            flip(takeNoted(edge -> edge.inUse && edge.stated == 0), true);
        }
    }

    private void addNew() {
        DeltaEmitter emitter = emitter(edges.now(), true);
        forEach(added, (s, p, o, g) -> emitter.fire(s, p, o, g, 1));
        if (!axiomsCounted) {
            Axioms.OF_RDFS.forEach(axiom -> emitter.fireAxiom(axiom, 1));
        }
        emitter.finish();
        axiomsCounted = true;
        addedCounted = true;
    }

    private void bringInSupported() {
        noted.addAll(edges.touched());
        while (!noted.isEmpty()) {
            flip(takeNoted(edge -> !edge.inUse && edge.produced > 0), false);
        }
    }

    private List<SchemaEdges.State> takeNoted(Predicate<SchemaEdges.State> wanted) {
        List<SchemaEdges.State> taken = noted.stream().filter(wanted).toList();
        noted.clear();
        return taken;
    }

    /** One round: adds or removes some edges, and emits again the consequences of the sources that could use them. */
    private void flip(List<SchemaEdges.State> flipped, boolean withdrawing) {
        if (flipped.isEmpty()) {
            return;
        }
        AffectedSources affected =
                new AffectedSources(flipped.stream().map(state -> state.edge).toList(), edges, cancellation);
        flipped.forEach(edge -> edge.inUseNext = !withdrawing);
        DeltaEmitter before = emitter(edges.now(), withdrawing);
        DeltaEmitter after = emitter(edges.next(), !withdrawing);
        IntFunction<QuadConsumer> again = sign -> (s, p, o, g) -> {
            if (affected.includes(p, o)) {
                before.fire(s, p, o, g, -sign);
                after.fire(s, p, o, g, sign);
            }
        };
        // The sources now counted are those in the index, less the removed, plus perhaps the added.
        affected.scan(posg, again.apply(1));
        forEach(removed, again.apply(-1));
        if (addedCounted) {
            forEach(added, again.apply(1));
        }
        for (Triple axiom : Axioms.OF_RDFS) {
            if (axiomsCounted && affected.includes(axiom.p(), axiom.o())) {
                before.fireAxiom(axiom, -1);
                after.fireAxiom(axiom, 1);
            }
        }
        before.finish();
        after.finish();
        flipped.forEach(edge -> edge.inUse = edge.inUseNext);
    }

    private DeltaEmitter emitter(Schema schema, boolean noting) {
        return new DeltaEmitter(schema, changes, rdfSources, cancellation, (edge, sources) -> {
            SchemaEdges.State state = edges.state(edge);
            state.produced += sources;
            if (state.inUse && state.stated > 0) {
                // A stated edge cannot be overdeleted. Most such edges were touched only to be subtracted and added
                // again.
                edges.forgetIfUnchanged(state);
            } else if (noting) {
                noted.add(state);
            }
        });
    }

    private static void forEach(RowSpool quads, QuadConsumer out) {
        quads.rows().forEachBatch(batch -> {
            long[] cells = batch.cells;
            for (int at = 0; at < batch.end; at += RowBatch.WIDTH) {
                out.accept(cells[at], cells[at + 1], cells[at + 2], cells[at + 3]);
            }
        });
    }
}
