package dev.thence.store;

import com.google.common.io.ByteArrayDataOutput;
import dev.thence.index.BlockCache;
import dev.thence.index.HeapRecords;
import dev.thence.index.Index;
import dev.thence.index.Records;
import dev.thence.index.RunFile;
import dev.thence.index.Table;
import dev.thence.journal.Folder;
import dev.thence.journal.Manifest;
import dev.thence.term.Segment;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The terms that some commits added and the rows that they changed: a run on disk, or the same tables on the heap. A
 * row holds its new value, not a difference, and the value 0 marks a row that is gone.
 */
final class Layer {
    /** The tables whose rows newer layers can replace. */
    static final List<Index> INDEXES = List.of(Index.SPOG, Index.POSG, Index.OSPG, Index.GSPO, Index.EDGES);

    private final Records records;
    private final long number;
    private final Table[] tables = new Table[INDEXES.size()];
    private final Segment terms;
    /** The snapshots that read a run, and its writer until that lets go. */
    private final AtomicInteger holders = new AtomicInteger(1);

    private volatile boolean named;

    Layer(Records records, long number, long firstTerm, long endTerm) {
        this.records = records;
        this.number = number;
        this.terms = new Segment(records, firstTerm, endTerm);
        INDEXES.forEach(index -> tables[index.number] = new Table(records, index.number));
    }

    static Layer open(Manifest.Run run, Folder folder, BlockCache cache) {
        return new Layer(
                new RunFile(folder.run(run.number()), run.seal(), cache), run.number(), run.firstTerm(), run.endTerm());
    }

    Table table(Index index) {
        return tables[index.number];
    }

    Segment terms() {
        return terms;
    }

    boolean isRun() {
        return records instanceof RunFile;
    }

    /** Roughly what it costs to write this layer again. */
    long weight() {
        return table(Index.SPOG).rows() + terms.size();
    }

    /** The bytes that a heap layer takes. */
    long bytes() {
        return ((HeapRecords) records).bytes();
    }

    Manifest.Run describe() {
        return new Manifest.Run(number, ((RunFile) records).seal(), terms.first(), terms.end());
    }

    /** A heap layer's form in the log: the first and the end serial of its terms, as int64, and then its records. */
    void writeTo(ByteArrayDataOutput out) {
        out.writeLong(terms.first());
        out.writeLong(terms.end());
        ((HeapRecords) records).writeTo(out);
    }

    static Layer readFrom(ByteBuffer in) {
        long first = in.getLong();
        long end = in.getLong();
        return new Layer(HeapRecords.readFrom(in), 0, first, end);
    }

    /** Says whether a manifest on disk may name this run. If none does, its file goes with its last holder. */
    void setNamed(boolean isNamed) {
        named = isNamed;
    }

    void retain() {
        holders.incrementAndGet();
    }

    void release() {
        if (holders.decrementAndGet() == 0 && records instanceof RunFile run) {
            run.close();
            if (!named) {
                Folder.discard(run.path());
            }
        }
    }
}
