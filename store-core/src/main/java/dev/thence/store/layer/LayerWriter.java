package dev.thence.store.layer;

import dev.thence.DamageException;
import dev.thence.dictionary.DictionarySegment;
import dev.thence.dictionary.TermWriter;
import dev.thence.limit.Cancellation;
import dev.thence.quad.Index;
import dev.thence.storage.BatchedRows;
import dev.thence.storage.BlockCache;
import dev.thence.storage.HeapRecords;
import dev.thence.storage.Records;
import dev.thence.storage.RowMerge;
import dev.thence.storage.TableBuilder;
import dev.thence.storage.TableNumbers;
import dev.thence.storage.file.Manifest;
import dev.thence.storage.file.StoreDirectory;
import dev.thence.storage.sort.BackgroundTask;
import dev.thence.storage.sort.Sorter;
import dev.thence.storage.sort.TempSpace;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import java.util.stream.Stream;

/** Makes layers: from new content, from older layers, or from both at once. Runs are merged by {@link StepwiseMerge}. */
public final class LayerWriter {
    private static final int PARALLEL_ROWS = 50_000;

    /** Roughly what a unit of a layer's weight takes on disk. */
    private static final int BYTES_PER_WEIGHT = 16;

    /** What a new layer holds besides the layers that it replaces. */
    public interface Content {
        Content NONE = new Content() {};

        /** The indexes of which it may have rows. */
        default Collection<Index> indexes() {
            return List.of();
        }

        /** Called once for each of those, for SPOG first, and perhaps from several threads after that. */
        default List<BatchedRows> rows(Index index) {
            return List.of();
        }

        /** Gives its new terms, each with its serial number, in order. */
        default void terms(ObjLongConsumer<byte[]> out) {}

        default int termCount() {
            return 0;
        }

        default long weight() {
            return 0;
        }

        /** Whether the rows of the layers that it replaces are dropped. Their terms stay. */
        default boolean startsAfresh() {
            return false;
        }
    }

    private final StoreDirectory folder;
    private final Tuning tuning;
    private final BlockCache cache;

    private final Consumer<DamageException> onDamage;
    private final Cancellation cancellation;

    public LayerWriter(StoreDirectory folder, Tuning tuning, Consumer<DamageException> onDamage) {
        this(folder, tuning, BlockCache.of(tuning.cacheBytes()), onDamage, Cancellation.NEVER);
    }

    private LayerWriter(
            StoreDirectory folder,
            Tuning tuning,
            BlockCache cache,
            Consumer<DamageException> onDamage,
            Cancellation cancellation) {
        this.folder = folder;
        this.tuning = tuning;
        this.cache = cache;
        this.onDamage = onDamage;
        this.cancellation = cancellation;
    }

    /** The same writer, for work that the cancellation may stop by throwing. */
    public LayerWriter checking(Cancellation newCancellation) {
        return new LayerWriter(folder, tuning, cache, onDamage, newCancellation);
    }

    public Tuning tuning() {
        return tuning;
    }

    public BlockCache cache() {
        return cache;
    }

    public TempSpace tempSpace() {
        return new TempSpace(folder::newTemporary, tuning.workBytes(), cancellation);
    }

    /** Opens a run that the manifest names. */
    public Layer open(Manifest.Run run) {
        return Layer.open(run, true, folder::run, cache, onDamage);
    }

    RunWriter runWriter(long fileBytes) {
        return new RunWriter(folder, fileBytes, cancellation);
    }

    Layer finish(RunWriter run, long firstTerm, long endTerm) {
        return run.finish(firstTerm, endTerm, cache, onDamage);
    }

    /** The stack with its top heap layers merged, if that is due. */
    public List<Layer> tidy(List<Layer> layers, int floor) {
        int from = MergePolicy.dueFrom(layers, floor);
        return from == layers.size() - 1 ? layers : replaceTop(layers, from, Content.NONE, false);
    }

    /** The stack with one new layer in place of those from {@code from} up. The caller holds a new run once. */
    public List<Layer> replaceTop(List<Layer> layers, int from, Content content, boolean asRun) {
        List<Layer> replaced = layers.subList(from, layers.size());
        long firstTerm = from == 0 ? 1 : layers.get(from - 1).terms().end();
        long endTerm =
                (layers.isEmpty() ? 1 : layers.get(layers.size() - 1).terms().end()) + content.termCount();
        List<Layer> stack = new ArrayList<>(layers.subList(0, from));
        if (asRun) {
            long weight =
                    content.weight() + layers.stream().mapToLong(Layer::weight).sum();
            try (RunWriter out = runWriter(tuning.fileBytes(BYTES_PER_WEIGHT * weight))) {
                fill(out, replaced, content, from == 0);
                stack.add(finish(out, firstTerm, endTerm));
            }
        } else {
            HeapRecords records = new HeapRecords();
            fill(records, replaced, content, from == 0);
            stack.add(Layer.onHeap(records, firstTerm, endTerm));
        }
        return stack;
    }

    private void fill(Records.Destination out, List<Layer> replaced, Content content, boolean bottom) {
        long weight = content.weight();
        Set<Index> indexes = EnumSet.of(Index.SPOG);
        indexes.addAll(content.indexes());
        for (Layer layer : replaced) {
            weight += layer.weight();
            indexes.addAll(layer.filled());
        }
        Consumer<Index> table = index -> {
            List<BatchedRows> streams = new ArrayList<>();
            for (Layer layer : replaced) {
                if (layer.table(index).rows() > 0 && !content.startsAfresh()) {
                    streams.add(layer.table(index).read());
                }
            }
            streams.addAll(content.rows(index));
            if (!streams.isEmpty()) {
                TableBuilder builder = new TableBuilder(out, index.number);
                // At the bottom there is nothing left for a removed row to hide.
                builder.addAll(
                        streams.size() == 1 && !bottom
                                ? streams.get(0)
                                : new RowMerge(streams, RowMerge.NEWEST, bottom));
                builder.finish();
            }
        };
        if (weight <= PARALLEL_ROWS) {
            indexes.forEach(table);
            fillTerms(out, replaced, content);
            return;
        }
        both(() -> table.accept(Index.SPOG), () -> fillTerms(out, replaced, content));
        indexes.remove(Index.SPOG);
        Queue<Index> left = new ConcurrentLinkedQueue<>(indexes);
        Runnable rest =
                () -> Stream.generate(left::poll).takeWhile(Objects::nonNull).forEach(table);
        both(rest, rest);
    }

    private void fillTerms(Records.Destination out, List<Layer> replaced, Content content) {
        List<DictionarySegment> segments = new ArrayList<>(replaced.size());
        replaced.forEach(layer -> segments.add(layer.terms()));
        segments.removeIf(segment -> segment.size() == 0 && segment.first() == segment.end());
        if (content.termCount() == 0 && segments.isEmpty()) {
            return;
        }
        try (TempSpace tempSpace = tempSpace()) {
            TermWriter blocks = new TermWriter(out, TableNumbers.TERM_BLOCKS);
            List<BatchedRows> hashes = new ArrayList<>();
            for (DictionarySegment segment : segments) {
                segment.forEach(segment.first(), segment.end(), blocks::add);
                segment.hashes().forEach(table -> hashes.add(table.read()));
            }
            Sorter added = Sorter.byFirst(tempSpace, 1);
            content.terms((term, serial) -> {
                blocks.add(term, serial);
                TermWriter.hash(term, serial, added);
            });
            blocks.finish();
            hashes.add(added.sorted());
            TableBuilder table = new TableBuilder(out, TableNumbers.TERM_HASHES);
            table.addAll(hashes.size() == 1 ? hashes.get(0) : new RowMerge(hashes, RowMerge.NEWEST, false));
            table.finish();
        }
    }

    /** Runs two jobs side by side, and returns or throws only when both have ended. */
    private static void both(Runnable first, Runnable second) {
        BackgroundTask other = BackgroundTask.start(second);
        try {
            first.run();
        } finally {
            other.await();
        }
        other.join();
    }
}
