package dev.thence.store.layer;

import static java.util.Objects.requireNonNull;

import com.google.common.io.ByteArrayDataOutput;
import dev.thence.DamageException;
import dev.thence.dictionary.DictionarySegment;
import dev.thence.quad.Index;
import dev.thence.storage.BlockCache;
import dev.thence.storage.HeapRecords;
import dev.thence.storage.RunFile;
import dev.thence.storage.Table;
import dev.thence.storage.TableNumbers;
import dev.thence.storage.file.Manifest;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One level of the store's log-structured merge (LSM) tree: the terms that some commits added and the rows that they
 * changed. It is either a run, which is one file or several, or the same tables on the heap. A row holds its new value, not
 * a difference, and the value 0 is a tombstone that marks a row as removed.
 */
public final class Layer {
    /** A closure's rows count for so much less, so that the run which a load adds for them is not merged at once. */
    private static final int DERIVED_ROWS_PER_QUAD = 4;

    /** Null for a run. */
    private final @Nullable HeapRecords heap;

    /** For each table, the files that have its rows come in the order of their keys. */
    private final List<SharedFile> files;

    /** By their {@link TableNumbers}. */
    private final Table[] tables;

    private final List<Index> filled = new ArrayList<>(4);
    private final long weight;
    private final DictionarySegment terms;

    /** The snapshots that read it, and its writer until that lets go. */
    private final AtomicInteger holders = new AtomicInteger(1);

    private Layer(@Nullable HeapRecords heap, List<SharedFile> files, Table[] tables, long firstTerm, long endTerm) {
        this.heap = heap;
        this.files = files;
        this.tables = tables;
        this.terms = new DictionarySegment(tables, firstTerm, endTerm);
        files.forEach(SharedFile::retain);
        for (Index index : Index.ALL) {
            if (table(index).rows() > 0) {
                filled.add(index);
            }
        }
        long derived = -table(Index.SPOG).rows();
        for (Index index : Index.PRIMARY) {
            derived += table(index).rows();
        }
        this.weight = table(Index.SPOG).rows()
                + table(Index.TERMS_BY_ID).rows()
                + terms.size()
                + (derived + DERIVED_ROWS_PER_QUAD - 1) / DERIVED_ROWS_PER_QUAD;
    }

    static Layer onHeap(HeapRecords records, long firstTerm, long endTerm) {
        Table[] tables = new Table[TableNumbers.END];
        Arrays.setAll(tables, number -> Table.of(records, number));
        return new Layer(records, List.of(), tables, firstTerm, endTerm);
    }

    /** A run of some tables. It holds those of the files that have any of their rows. */
    static Layer run(Table[] tables, List<SharedFile> files, long firstTerm, long endTerm) {
        List<SharedFile> used = files.stream()
                .filter(file -> Stream.of(tables).anyMatch(table -> table.rowsIn(file.records) > 0))
                .toList();
        return new Layer(null, used, tables, firstTerm, endTerm);
    }

    /** Opens a run. If it is {@code named}, its files stay when it is let go. */
    static Layer open(
            Manifest.Run run,
            boolean named,
            LongFunction<Path> paths,
            BlockCache cache,
            Consumer<DamageException> onDamage) {
        Table[] tables = new Table[TableNumbers.END];
        Arrays.fill(tables, Table.EMPTY);
        List<SharedFile> files = new ArrayList<>();
        try {
            for (Manifest.Part part : run.parts()) {
                SharedFile file = new SharedFile(
                        part.number(), new RunFile(paths.apply(part.number()), part.fingerprint(), cache, onDamage));
                file.setNamed(named);
                files.add(file);
                Arrays.setAll(
                        tables,
                        number -> tables[number].followedBy(Table.of(file.records, number)
                                .skipping(part.merged().getOrDefault(number, 0L))));
            }
            return run(tables, files, run.firstTerm(), run.endTerm());
        } finally {
            files.forEach(SharedFile::release);
        }
    }

    /** Reads all of a run's files, and throws if one is damaged. */
    public static void check(LongFunction<Path> paths, Manifest.Run run) {
        Layer layer = open(run, true, paths, new BlockCache(0), damage -> {});
        try {
            layer.check();
        } finally {
            layer.release();
        }
    }

    /** Reads every record, so that a damaged one throws. */
    public void check() {
        Stream.of(tables).forEach(Table::check);
        terms.check();
    }

    public Table table(Index index) {
        return tables[index.number];
    }

    /** All its tables, by their numbers, in a new array. */
    Table[] tables() {
        return tables.clone();
    }

    /** The indexes of which it has rows. */
    List<Index> filled() {
        return filled;
    }

    public DictionarySegment terms() {
        return terms;
    }

    public List<SharedFile> files() {
        return files;
    }

    public boolean isRun() {
        return heap == null;
    }

    /** Roughly what it costs to write this layer again. */
    public long weight() {
        return weight;
    }

    /** The bytes that it takes, on the heap or in its files. */
    public long bytes() {
        return heap != null
                ? heap.bytes()
                : files.stream()
                        .mapToLong(file -> file.records.fingerprint().length())
                        .sum();
    }

    public Manifest.Run describe() {
        return new Manifest.Run(files.stream().map(this::describe).toList(), terms.first(), terms.end());
    }

    private Manifest.Part describe(SharedFile file) {
        Map<Integer, Long> merged = new TreeMap<>();
        for (int number = 0; number < tables.length; number++) {
            long gone = Table.of(file.records, number).rows() - tables[number].rowsIn(file.records);
            if (gone > 0) {
                merged.put(number, gone);
            }
        }
        return new Manifest.Part(file.number, file.records.fingerprint(), merged);
    }

    /** A heap layer's form in the log: the first and the end serial of its terms, as int64, and then its records. */
    public void writeTo(ByteArrayDataOutput out) {
        out.writeLong(terms.first());
        out.writeLong(terms.end());
        requireNonNull(heap).writeTo(out);
    }

    public static Layer readFrom(ByteBuffer in) {
        long first = in.getLong();
        long end = in.getLong();
        return onHeap(HeapRecords.readFrom(in), first, end);
    }

    public void retain() {
        holders.incrementAndGet();
    }

    public void release() {
        if (holders.decrementAndGet() == 0) {
            files.forEach(SharedFile::release);
        }
    }
}
