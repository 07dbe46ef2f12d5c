package dev.thence.store.layer;

import com.google.common.io.ByteArrayDataOutput;
import dev.thence.DamageException;
import dev.thence.dictionary.DictionarySegment;
import dev.thence.quad.Index;
import dev.thence.storage.BlockCache;
import dev.thence.storage.HeapRecords;
import dev.thence.storage.Records;
import dev.thence.storage.RunFile;
import dev.thence.storage.Table;
import dev.thence.storage.file.Manifest;
import dev.thence.storage.file.StoreDirectory;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/**
 * One level of the store's log-structured merge (LSM) tree: the terms that some commits added and the rows that they
 * changed. It is either a run, which is a file, or the same tables on the heap. A row holds its new value, not a
 * difference, and the value 0 is a tombstone that marks a row as removed.
 */
public final class Layer {
    /** A closure's rows count for so much less, so that the run which a load adds for them is not merged at once. */
    private static final int DERIVED_ROWS_PER_QUAD = 4;

    private final Records records;
    private final long number;
    private final Table[] tables = new Table[Index.END];
    private final List<Index> filled = new ArrayList<>(4);
    private final long weight;
    private final DictionarySegment terms;
    /** The snapshots that read a run, and its writer until that lets go. */
    private final AtomicInteger holders = new AtomicInteger(1);

    private volatile boolean named;

    Layer(Records records, long number, long firstTerm, long endTerm) {
        this.records = records;
        this.number = number;
        this.terms = new DictionarySegment(records, firstTerm, endTerm);
        for (Index index : Index.ALL) {
            tables[index.number] = Table.of(records, index.number);
            if (table(index).rows() > 0) {
                filled.add(index);
            }
        }
        long derived = -table(Index.SPOG).rows();
        for (Index index : Index.PRIMARY) {
            derived += table(index).rows();
        }
        this.weight =
                table(Index.SPOG).rows() + terms.size() + (derived + DERIVED_ROWS_PER_QUAD - 1) / DERIVED_ROWS_PER_QUAD;
    }

    static Layer open(Path file, Manifest.Run run, BlockCache cache, Consumer<DamageException> onDamage) {
        return new Layer(
                new RunFile(file, run.fingerprint(), cache, onDamage), run.number(), run.firstTerm(), run.endTerm());
    }

    /** Reads all of a run's file, and throws if it is damaged. */
    public static void check(Path file, Manifest.Run run) {
        Layer layer = open(file, run, new BlockCache(0), damage -> {});
        layer.setNamed(true);
        try {
            Index.ALL.forEach(index -> layer.table(index).check());
            layer.terms.check();
        } finally {
            layer.release();
        }
    }

    public Table table(Index index) {
        return tables[index.number];
    }

    /** The indexes of which it has rows. */
    List<Index> filled() {
        return filled;
    }

    public DictionarySegment terms() {
        return terms;
    }

    public boolean isRun() {
        return records instanceof RunFile;
    }

    /** Roughly what it costs to write this layer again. */
    public long weight() {
        return weight;
    }

    /** The bytes that it takes, on the heap or in its file. */
    public long bytes() {
        return records instanceof RunFile run ? run.fingerprint().length() : ((HeapRecords) records).bytes();
    }

    public Manifest.Run describe() {
        return new Manifest.Run(number, ((RunFile) records).fingerprint(), terms.first(), terms.end());
    }

    /** A heap layer's form in the log: the first and the end serial of its terms, as int64, and then its records. */
    public void writeTo(ByteArrayDataOutput out) {
        out.writeLong(terms.first());
        out.writeLong(terms.end());
        ((HeapRecords) records).writeTo(out);
    }

    public static Layer readFrom(ByteBuffer in) {
        long first = in.getLong();
        long end = in.getLong();
        return new Layer(HeapRecords.readFrom(in), 0, first, end);
    }

    /** Says whether a manifest on disk may name this run. If none does, its file goes with its last holder. */
    public void setNamed(boolean isNamed) {
        named = isNamed;
    }

    public void retain() {
        holders.incrementAndGet();
    }

    public void release() {
        if (holders.decrementAndGet() == 0 && records instanceof RunFile run) {
            run.close();
            if (!named) {
                StoreDirectory.discard(run.path());
            }
        }
    }
}
