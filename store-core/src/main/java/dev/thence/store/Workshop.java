package dev.thence.store;

import dev.thence.closure.Tally;
import dev.thence.index.BlockCache;
import dev.thence.index.Cursor;
import dev.thence.index.HeapRecords;
import dev.thence.index.Index;
import dev.thence.index.Job;
import dev.thence.index.Merge;
import dev.thence.index.Records;
import dev.thence.index.Rows;
import dev.thence.index.RunFile;
import dev.thence.index.Scratch;
import dev.thence.index.Table;
import dev.thence.index.TableCursor;
import dev.thence.journal.Folder;
import dev.thence.journal.Manifest;
import dev.thence.term.Ids;
import dev.thence.term.Segment;
import dev.thence.term.Vocabulary;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongToIntFunction;

/** Makes layers: from new content, from older layers, or from both at once. */
final class Workshop {
    /** Neighbouring layers are merged unless the lower is this many times heavier, which keeps a stack short. */
    private static final int RATIO = 4;

    private static final int PARALLEL_ROWS = 50_000;

    /** What a new layer holds besides the layers that it replaces. */
    interface Content {
        Content NONE = new Content() {};

        /** Called once for each index, for SPOG first, and perhaps from several threads after that. */
        default List<Rows> rows(Index index) {
            return List.of();
        }

        default void terms(Segment.Builder out) {}

        default int termCount() {
            return 0;
        }

        default long weight() {
            return 0;
        }

        /** Whether the term with this serial number stays in the dictionary. */
        default boolean keeps(long serial) {
            return true;
        }
    }

    private final Folder folder;
    private final Tuning tuning;
    private final BlockCache cache;

    Workshop(Folder folder, Tuning tuning) {
        this.folder = folder;
        this.tuning = tuning;
        this.cache = new BlockCache(tuning.cacheBytes());
    }

    Tuning tuning() {
        return tuning;
    }

    Scratch scratch() {
        return new Scratch(folder::newTemporary, tuning.workBytes());
    }

    Layer open(Manifest.Run run) {
        return Layer.open(run, folder, cache);
    }

    /** Where the layers start that are due to be merged with the top one. None below {@code floor} is considered. */
    static int dueFrom(List<Layer> layers, int floor) {
        int from = layers.size() - 1;
        for (long above = layers.get(from).weight();
                from > floor && layers.get(from - 1).weight() <= RATIO * above; ) {
            above += layers.get(--from).weight();
        }
        return from;
    }

    /** The stack with its top heap layers merged, if that is due. */
    List<Layer> tidy(List<Layer> layers, int floor) {
        int from = dueFrom(layers, floor);
        return from == layers.size() - 1 ? layers : replaceTop(layers, from, Content.NONE, false);
    }

    /** The stack with one new layer in place of those from {@code from} up. The caller holds a new run once. */
    List<Layer> replaceTop(List<Layer> layers, int from, Content content, boolean asRun) {
        List<Layer> replaced = layers.subList(from, layers.size());
        long firstTerm = from == 0 ? 1 : layers.get(from - 1).terms().end();
        long endTerm =
                (layers.isEmpty() ? 1 : layers.get(layers.size() - 1).terms().end()) + content.termCount();
        List<Layer> stack = new ArrayList<>(layers.subList(0, from));
        if (asRun) {
            stack.add(writeRun(out -> fill(out, replaced, content, from == 0), firstTerm, endTerm));
        } else {
            HeapRecords records = new HeapRecords();
            fill(records, replaced, content, from == 0);
            stack.add(new Layer(records, 0, firstTerm, endTerm));
        }
        return stack;
    }

    /** One run with all that a stack holds, less the terms that no quad uses. The caller holds it once. */
    List<Layer> compact(List<Layer> layers) {
        LongToIntFunction word = serial -> (int) (serial >>> 6);
        long[] used =
                new long[word.applyAsInt(layers.get(layers.size() - 1).terms().end()) + 1];
        // Every term of an inferred quad or an edge is in some asserted quad, or in the vocabulary.
        for (Cursor quad = Cursor.over(
                        layers.stream().map(layer -> layer.table(Index.SPOG)).toList());
                quad.next(); ) {
            if (Tally.isAsserted(quad.value)) {
                for (long id : new long[] {quad.k0, quad.k1, quad.k2, quad.k3}) {
                    used[word.applyAsInt(Ids.serial(id))] |= 1L << Ids.serial(id);
                }
            }
        }
        return replaceTop(
                layers,
                0,
                new Content() {
                    @Override
                    public boolean keeps(long serial) {
                        return serial <= Vocabulary.TERMS.size() + Vocabulary.DATATYPES.size()
                                || (used[word.applyAsInt(serial)] & (1L << serial)) != 0;
                    }
                },
                true);
    }

    private Layer writeRun(Consumer<Records.Writer> filler, long firstTerm, long endTerm) {
        long number = folder.nextNumber();
        Path path = folder.run(number);
        try (RunFile.Builder out = new RunFile.Builder(path)) {
            filler.accept(out);
            RunFile.Seal seal = out.finish();
            folder.sync(path);
            return open(new Manifest.Run(number, seal, firstTerm, endTerm));
        } catch (RuntimeException | Error e) {
            Folder.discard(path);
            throw e;
        }
    }

    private void fill(Records.Writer out, List<Layer> replaced, Content content, boolean bottom) {
        boolean large =
                content.weight() + replaced.stream().mapToLong(Layer::weight).sum() > PARALLEL_ROWS;
        Consumer<Index> table = index -> {
            List<Rows> streams = new ArrayList<>();
            for (Layer layer : replaced) {
                if (layer.table(index).rows() > 0) {
                    streams.add(new TableCursor(layer.table(index)));
                }
            }
            streams.addAll(content.rows(index));
            if (!streams.isEmpty()) {
                Table.Builder builder = new Table.Builder(out, index.number);
                // At the bottom there is nothing left for a removed row to hide.
                builder.addAll(
                        streams.size() == 1 && !bottom ? streams.get(0) : new Merge(streams, Merge.NEWEST, bottom));
                builder.finish();
            }
        };
        both(large, () -> table.accept(Index.SPOG), () -> fillTerms(out, replaced, content));
        both(
                large,
                () -> List.of(Index.POSG, Index.GSPO).forEach(table),
                () -> List.of(Index.OSPG, Index.EDGES).forEach(table));
    }

    private void fillTerms(Records.Writer out, List<Layer> replaced, Content content) {
        if (content.termCount() > 0
                || replaced.stream().anyMatch(layer -> layer.terms().size() > 0)) {
            try (Scratch scratch = scratch()) {
                Segment.Builder terms = new Segment.Builder(out, scratch, content::keeps);
                replaced.forEach(layer -> layer.terms().copyTo(terms));
                content.terms(terms);
                terms.finish();
            }
        }
    }

    /** Runs two jobs, side by side if they are large, and returns or throws only when both have ended. */
    private static void both(boolean large, Runnable first, Runnable second) {
        if (!large) {
            first.run();
            second.run();
            return;
        }
        Job other = Job.start(second);
        try {
            first.run();
        } finally {
            other.await();
        }
        other.join();
    }
}
