package dev.thence.store.layer;

import static java.util.Objects.requireNonNull;

import dev.thence.dictionary.Dictionary;
import dev.thence.dictionary.DictionarySegment;
import dev.thence.dictionary.TermWriter;
import dev.thence.quad.Index;
import dev.thence.storage.RowBatch;
import dev.thence.storage.RowMerge;
import dev.thence.storage.RowSink;
import dev.thence.storage.Rows;
import dev.thence.storage.Table;
import dev.thence.storage.TableBuilder;
import dev.thence.storage.TableNumbers;
import dev.thence.storage.sort.Sorter;
import dev.thence.storage.sort.TempSpace;
import dev.thence.term.Ids;
import it.unimi.dsi.fastutil.longs.LongSortedSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Merges some runs into one, a file at a time, so that it needs room for a few files and not for a second copy.
 *
 * <p>It goes through the tables in turn, and through each in the order of its keys. A step writes the next merged rows to a
 * new file. That file joins the lowest run, and all the runs lose the rows that went into it. So after every step the runs
 * hold the same facts as before, and can take the place of those before. A file whose rows have all been merged is then
 * removed. If the merge stops, or the process is killed, the store simply has those runs.
 */
public final class StepwiseMerge implements AutoCloseable {
    /** The dictionary comes last, and its hashes before its blocks, so that no hash ever leads to a dropped term. */
    private static final int[] ORDER = IntStream.concat(
                    Index.ALL.stream().mapToInt(index -> index.number),
                    IntStream.of(TableNumbers.TERM_HASHES, TableNumbers.TERM_BLOCKS))
            .toArray();

    private static final int HASHES_STAGE = ORDER.length - 2;
    private static final int TERMS_AT_ONCE = 16 * TermWriter.BLOCK_TERMS;
    private static final long[] LOWEST = {0, 0, 0, 0};
    private static final long[] HIGHEST = {Rows.END, 0, 0, 0};

    private final LayerWriter layerWriter;
    private final List<Layer> below;
    private final long fileBytes;
    private final LongPredicate keptTerms;

    /** The runs as the last step left them, which this holds. */
    private List<Layer> runs;

    // By table: the rows that have been merged, and each run's rows that have not.
    private final Table[] merged = new Table[TableNumbers.END];
    private final List<Table[]> unmerged;

    /** The place in {@link #ORDER} of the table to go on with. */
    private int stage;

    // How far the dictionary has been merged, before the current step and with it: by hash, and by serial number.
    private long[] hashesFrom = LOWEST;
    private long[] hashesTo = LOWEST;
    private long termsFrom;
    private long termsTo;

    private @Nullable RunWriter step;

    /** Merges a stack's runs from one up. The terms whose serial numbers are not to be kept are dropped. */
    public StepwiseMerge(LayerWriter layerWriter, List<Layer> stack, int from, LongPredicate keptTerms) {
        this.layerWriter = layerWriter;
        this.below = List.copyOf(stack.subList(0, from));
        this.runs = List.copyOf(stack.subList(from, stack.size()));
        this.fileBytes = layerWriter
                .tuning()
                .fileBytes(stack.stream().mapToLong(Layer::bytes).sum());
        this.keptTerms = keptTerms;
        this.unmerged = runs.stream().map(Layer::tables).toList();
        this.termsTo = runs.get(0).terms().first();
        Arrays.fill(merged, Table.EMPTY);
        runs.forEach(Layer::retain);
    }

    /** The whole stack, as the last step left it. */
    public List<Layer> stack() {
        return Stream.concat(below.stream(), runs.stream()).toList();
    }

    public boolean isDone() {
        return stage == ORDER.length;
    }

    /** Writes the next step's file, which {@link #finishStep} then puts to use. */
    public void writeStep() {
        RunWriter out = layerWriter.runWriter(Long.MAX_VALUE);
        step = out;
        hashesFrom = hashesTo;
        termsFrom = termsTo;
        while (!isDone() && out.firstBytes() < fileBytes) {
            boolean whole = ORDER[stage] == TableNumbers.TERM_BLOCKS ? mergeTerms(out) : mergeRows(ORDER[stage], out);
            stage += whole ? 1 : 0;
        }
    }

    /** Says whether it has come to the end of the table. */
    private boolean mergeRows(int table, RunWriter out) {
        int[] numbers = stage == HASHES_STAGE ? new int[] {table, TableNumbers.REUSED_HASHES} : new int[] {table};
        List<Table> tables = unmerged.stream()
                .flatMap(run -> IntStream.of(numbers).mapToObj(number -> run[number]))
                .toList();
        // At the bottom there is nothing left for a removed row to hide.
        RowMerge rows = RowMerge.of(tables, below.isEmpty());
        TableBuilder builder = new TableBuilder(out, table);
        RowBatch batch = rows.nextBatch();
        for (; batch != null && out.firstBytes() < fileBytes; batch = rows.nextBatch()) {
            if (stage == HASHES_STAGE) {
                dropUnusedTerms(batch);
            }
            builder.add(batch);
        }
        builder.finish();
        long[] next = batch == null ? HIGHEST : Arrays.copyOf(batch.cells, RowBatch.VALUE);
        IntStream.of(numbers).forEach(number -> trim(number, next));
        hashesTo = stage == HASHES_STAGE ? next : hashesTo;
        return batch == null;
    }

    private void dropUnusedTerms(RowBatch hashes) {
        for (int at = 0; at < hashes.end; at += RowBatch.WIDTH) {
            hashes.cells[at + RowBatch.VALUE] = keptTerms.test(Ids.entry(hashes.cells[at + 1])) ? 1 : 0;
        }
        hashes.dropZeros();
    }

    /** Takes the rows below a key out of those that are still to be merged. */
    private void trim(int table, long[] key) {
        for (Table[] run : unmerged) {
            run[table] = run[table].skipping(run[table].rankOf(key[0], key[1], key[2], key[3]));
        }
    }

    private boolean mergeTerms(RunWriter out) {
        Dictionary dictionary = dictionary();
        TermWriter blocks = new TermWriter(out, TableNumbers.TERM_BLOCKS);
        while (termsTo < dictionary.end() && out.firstBytes() < fileBytes) {
            long end = Math.min(dictionary.end(), (termsTo / TERMS_AT_ONCE + 1) * TERMS_AT_ONCE);
            copyKept(dictionary, termsTo, end, blocks);
            termsTo = end;
        }
        blocks.finish();
        boolean whole = termsTo == dictionary.end();
        long[] next = whole ? HIGHEST : new long[] {termsTo / TermWriter.BLOCK_TERMS, 0, 0, 0};
        trim(TableNumbers.TERM_BLOCKS, next);
        trim(TableNumbers.REUSED_BLOCKS, next);
        return whole;
    }

    private Dictionary dictionary() {
        return new Dictionary(runs.stream().map(Layer::terms).toList(), true);
    }

    private void copyKept(Dictionary dictionary, long from, long to, TermWriter out) {
        dictionary.forEach(from, to, (term, serial) -> {
            if (keptTerms.test(serial)) {
                out.add(term, serial);
            }
        });
    }

    /** Whether the step that has been written leaves out hashes, so that commits could no longer find their terms. */
    public boolean stepDropsHashes() {
        return !Arrays.equals(hashesFrom, hashesTo);
    }

    /** Makes the step's file durable so far, so that little is left for {@link #finishStep}. */
    public void syncStep() {
        requireNonNull(step).sync();
    }

    /** Puts back whatever the step has left out of some terms. They must be among the kept terms from now on. */
    public void restore(LongSortedSet serials) {
        RunWriter out = requireNonNull(step);
        Dictionary dictionary = dictionary();
        try (TempSpace tempSpace = layerWriter.tempSpace()) {
            Sorter hashes = Sorter.byFirst(tempSpace, 1);
            RowSink ifDropped = (hash, id, k2, k3, value) -> {
                long[] key = {hash, id, k2, k3};
                if (Arrays.compare(key, hashesFrom) >= 0 && Arrays.compare(key, hashesTo) < 0) {
                    hashes.add(hash, id, k2, k3, value);
                }
            };
            serials.forEach((long each) ->
                    dictionary.forEach(each, each + 1, (term, serial) -> TermWriter.hash(term, serial, ifDropped)));
            TableBuilder table = new TableBuilder(out, TableNumbers.REUSED_HASHES);
            table.addAll(hashes.sorted());
            table.finish();
        }
        TermWriter blocks = new TermWriter(out, TableNumbers.REUSED_BLOCKS);
        serials.subSet(termsFrom, termsTo)
                .longStream()
                .map(serial -> serial & -TermWriter.BLOCK_TERMS)
                .distinct()
                .forEach(first -> copyKept(dictionary, first, first + TermWriter.BLOCK_TERMS, blocks));
        blocks.finish();
    }

    /**
     * Offers the stack after the step in place of the one before it. If the offer is not taken, the merge cannot go on.
     *
     * @return whether it was taken
     */
    public boolean finishStep(BiPredicate<List<Layer>, List<Layer>> swap) {
        List<Layer> before = stack();
        List<Layer> old = runs;
        try (RunWriter out = requireNonNull(step)) {
            step = null;
            Layer written = layerWriter.finish(out, 0, 0);
            try {
                runs = after(written);
            } finally {
                written.release();
            }
        }
        try {
            return swap.test(before, stack());
        } finally {
            old.forEach(Layer::release);
        }
    }

    private List<Layer> after(Layer written) {
        Table[] added = written.tables();
        Arrays.setAll(merged, table -> merged[table].followedBy(added[table]));
        Table[] lowest = new Table[merged.length];
        Arrays.setAll(lowest, table -> merged[table].followedBy(unmerged.get(0)[table]));
        // The new file comes after those that earlier steps wrote, and before those that are still to be merged.
        List<SharedFile> files = new ArrayList<>(runs.get(0).files());
        files.addAll(written.files());
        files.sort(Comparator.comparing(file -> Stream.of(merged).allMatch(table -> table.rowsIn(file.records) == 0)));
        List<Layer> next = new ArrayList<>();
        for (int i = 0; i < (isDone() ? 1 : runs.size()); i++) {
            DictionarySegment terms = runs.get(i).terms();
            long end = Math.max(terms.end(), termsTo);
            next.add(
                    i == 0
                            ? Layer.run(lowest, files, terms.first(), end)
                            : Layer.run(
                                    unmerged.get(i).clone(),
                                    runs.get(i).files(),
                                    Math.max(terms.first(), termsTo),
                                    end));
        }
        return next;
    }

    @Override
    public void close() {
        try {
            if (step != null) {
                step.close();
            }
        } finally {
            runs.forEach(Layer::release);
        }
    }
}
