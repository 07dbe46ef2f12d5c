package dev.thence.store;

import dev.thence.closure.Tally;
import dev.thence.index.Cursor;
import dev.thence.index.Index;
import dev.thence.index.Rows;
import dev.thence.index.Table;
import dev.thence.journal.Summary;
import dev.thence.term.Dictionary;
import dev.thence.term.Ids;
import dev.thence.term.Segment;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;

/** The store as of one moment. It never changes, any number of threads may read it, and each holder closes it once. */
public final class Snapshot implements AutoCloseable {
    private final List<Layer> layers;
    private final Summary summary;
    private final Dictionary dictionary;
    private final long firstOwnTerm;
    private final List<List<Table>> tables = new ArrayList<>();
    private final AtomicInteger holders = new AtomicInteger(1);

    /** A snapshot of a commit. */
    Snapshot(List<Layer> layers, Summary summary) {
        this(layers, summary, Long.MAX_VALUE);
    }

    /** A snapshot whose terms, from a serial number on, have not been committed. */
    Snapshot(List<Layer> layers, Summary summary, long firstOwnTerm) {
        this.firstOwnTerm = firstOwnTerm;
        this.layers = List.copyOf(layers);
        this.summary = summary;
        List<Segment> segments = new ArrayList<>();
        Layer.INDEXES.forEach(index -> tables.add(new ArrayList<>(layers.size())));
        for (Layer layer : layers) {
            layer.retain();
            segments.add(layer.terms());
            for (Index index : Layer.INDEXES) {
                if (layer.table(index).rows() > 0) {
                    tables.get(index.number).add(layer.table(index));
                }
            }
        }
        this.dictionary = new Dictionary(segments);
    }

    List<Layer> layers() {
        return layers;
    }

    /** The number of layers that are runs. They are always the lowest. */
    int runs() {
        int runs = 0;
        while (runs < layers.size() && layers.get(runs).isRun()) {
            runs++;
        }
        return runs;
    }

    public Summary summary() {
        return summary;
    }

    public Dictionary dictionary() {
        return dictionary;
    }

    /** The serial number below which ids mean the same to every snapshot. */
    long committedTerms() {
        return Math.min(firstOwnTerm, dictionary.end());
    }

    List<Table> tables(Index index) {
        return tables.get(index.number);
    }

    /** Reads an index as it is stored, with the rows of value 0 that mark removals. */
    public Cursor cursor(Index index) {
        return Cursor.over(tables(index));
    }

    /** Gives the changes that would make an empty store hold the same. */
    public void copyTo(Changes out) {
        summary.namespaces().forEach(out::prefix);
        for (Cursor quad = cursor(Index.SPOG); quad.next(); ) {
            if (Tally.isAsserted(quad.value)) {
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

    boolean tryRetain() {
        return holders.getAndUpdate(count -> count == 0 ? 0 : count + 1) > 0;
    }

    @Override
    public void close() {
        if (holders.decrementAndGet() == 0) {
            layers.forEach(Layer::release);
        }
    }
}
