package dev.thence.store.layer;

import dev.thence.DamageException;
import dev.thence.dictionary.DictionarySegment;
import dev.thence.limit.Cancellation;
import dev.thence.quad.Index;
import dev.thence.storage.BatchedRows;
import dev.thence.storage.BlockCache;
import dev.thence.storage.HeapRecords;
import dev.thence.storage.Records;
import dev.thence.storage.RowMerge;
import dev.thence.storage.RunFile;
import dev.thence.storage.Table;
import dev.thence.storage.file.Manifest;
import dev.thence.storage.file.StoreDirectory;
import dev.thence.storage.sort.BackgroundTask;
import dev.thence.storage.sort.TempSpace;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import java.util.stream.Stream;

/** Makes layers: from new content, from older layers, or from both at once. */
public final class LayerWriter {
    private static final int PARALLEL_ROWS = 50_000;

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

        default void terms(DictionarySegment.Builder out) {}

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

        /** Writes what comes after all the rest is on disk. */
        default void finish(Records.Writer out, Runnable sync) {}

        /** Whether the term with this serial number stays in the dictionary. */
        default boolean keeps(long serial) {
            return true;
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

    public Layer open(Manifest.Run run) {
        return Layer.open(folder.run(run.number()), run, cache, onDamage);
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
            stack.add(writeRun(out -> fill(out, replaced, content, from == 0), content, firstTerm, endTerm));
        } else {
            HeapRecords records = new HeapRecords();
            fill(records, replaced, content, from == 0);
            stack.add(new Layer(records, 0, firstTerm, endTerm));
        }
        return stack;
    }

    /**
     * One run with all the rows of a stack, the terms that are kept, and what is written last. The caller holds it
     * once.
     */
    public Layer compact(List<Layer> layers, LongPredicate kept, Consumer<Records.Writer> last) {
        Content content = new Content() {
            @Override
            public boolean keeps(long serial) {
                return kept.test(serial);
            }

            @Override
            public void finish(Records.Writer out, Runnable sync) {
                sync.run();
                last.accept(out);
            }
        };
        return replaceTop(layers, 0, content, true).get(0);
    }

    private Layer writeRun(Consumer<Records.Writer> filler, Content content, long firstTerm, long endTerm) {
        long number = folder.nextNumber();
        Path path = folder.newRun(number);
        try (RunFile.Builder out = new RunFile.Builder(path, cancellation)) {
            filler.accept(out);
            content.finish(out, () -> folder.sync(path));
            RunFile.Fingerprint fingerprint = out.finish();
            folder.sync(path);
            return Layer.open(path, new Manifest.Run(number, fingerprint, firstTerm, endTerm), cache, onDamage);
        } catch (RuntimeException | Error e) {
            StoreDirectory.discard(path);
            throw e;
        }
    }

    private void fill(Records.Writer out, List<Layer> replaced, Content content, boolean bottom) {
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
                Table.Builder builder = new Table.Builder(out, index.number);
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

    private void fillTerms(Records.Writer out, List<Layer> replaced, Content content) {
        if (content.termCount() > 0
                || replaced.stream().anyMatch(layer -> layer.terms().size() > 0)) {
            try (TempSpace tempSpace = tempSpace()) {
                DictionarySegment.Builder terms = new DictionarySegment.Builder(out, tempSpace, content::keeps);
                replaced.forEach(layer -> layer.terms().copyTo(terms));
                content.terms(terms);
                terms.finish();
            }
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
