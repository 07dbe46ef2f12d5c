package dev.thence.store.compaction;

import dev.thence.limit.Cancellation;
import dev.thence.quad.Index;
import dev.thence.storage.RowBatch;
import dev.thence.storage.RowMerge;
import dev.thence.store.commit.Committer;
import dev.thence.store.layer.Layer;
import dev.thence.store.layer.LayerWriter;
import dev.thence.store.layer.MergePolicy;
import dev.thence.store.layer.Snapshot;
import dev.thence.store.layer.StepwiseMerge;
import dev.thence.store.layer.WriterLock;
import dev.thence.term.Ids;
import dev.thence.term.Vocabulary;
import it.unimi.dsi.fastutil.longs.LongAVLTreeSet;
import it.unimi.dsi.fastutil.longs.LongSortedSet;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.stream.LongStream;

/**
 * Merges a store's runs into one, without its removed rows and unused terms, while reads and commits go on. A commit may
 * meanwhile use a term that was to be dropped. So writers are stopped for a moment at the end of each step that drops terms,
 * to put such terms back.
 */
public final class Compaction implements AutoCloseable {
    /**
     * If commits have reused more terms than this, the compaction is given up, as writers would wait too long for them
     * to be put back.
     */
    private static final int MAX_REVIVED = 100_000;

    /** What {@link CommitMetadata#released} was at the start. */
    final long released;

    private final Committer committer;
    private final long termsEnd;
    private final long tolerableGarbage;
    private final long[] used;
    private final StepwiseMerge merge;

    /** Writes the latest commit to runs, and finds the terms in use. The cancellation may stop this and all later work. */
    Compaction(Committer committer, LayerWriter layerWriter, Cancellation cancellation) {
        this.committer = committer;
        try (Snapshot start = committer.flushed()) {
            released = start.summary().released();
            termsEnd = start.dictionary().end();
            tolerableGarbage = MergePolicy.tolerableGarbage(start, layerWriter.tuning());
            used = new long[(int) (termsEnd >>> 6) + 1];
            LongStream.rangeClosed(0, Vocabulary.TERMS.size() + (long) Vocabulary.DATATYPES.size())
                    .forEach(this::use);
            eachSerial(start.layers(), this::use, cancellation);
            merge = new StepwiseMerge(layerWriter.checking(cancellation), start.layers(), 0, this::isUsed);
        }
    }

    private void use(long serial) {
        used[(int) (serial >>> 6)] |= 1L << serial;
    }

    private boolean isUsed(long serial) {
        return (used[(int) (serial >>> 6)] >>> serial & 1) != 0;
    }

    /**
     * Gives the terms of the rows that the layers hold, many times over, as far as the store had them at the start. The other
     * tables have no further terms.
     */
    private void eachSerial(List<Layer> layers, LongConsumer out, Cancellation cancellation) {
        for (Index index : Index.WITH_ALL_TERMS) {
            RowMerge.of(layers.stream().map(layer -> layer.table(index)).toList(), true)
                    .forEachBatch(rows -> {
                        cancellation.check();
                        for (int at = 0; at < rows.end; at++) {
                            long serial = Ids.entry(rows.cells[at]);
                            if (serial < termsEnd && at % RowBatch.WIDTH != RowBatch.VALUE) {
                                out.accept(serial);
                            }
                        }
                    });
        }
    }

    /** Whether the unused terms take enough bytes to rewrite the store for. */
    boolean isWorthwhile() {
        return 2
                        * merge.stack().stream()
                                .mapToLong(layer -> layer.terms().bytesOf(serial -> !isUsed(serial)))
                                .sum()
                > tolerableGarbage;
    }

    /** Says whether it has come to its end. It has not if the store has changed too much meanwhile. */
    boolean run(WriterLock writer, Cancellation waiting) {
        boolean going = true;
        while (going && !merge.isDone()) {
            merge.writeStep();
            going = merge.stepDropsHashes() ? finishAlone(writer, waiting) : merge.finishStep(committer::swap);
        }
        return going;
    }

    private boolean finishAlone(WriterLock writer, Cancellation waiting) {
        merge.syncStep();
        writer.lock(waiting);
        try {
            return revive() && merge.finishStep(committer::swap);
        } finally {
            writer.unlock();
        }
    }

    private boolean revive() {
        LongSortedSet revived = new LongAVLTreeSet();
        committer.group().drain();
        try (Snapshot now = committer.snapshot()) {
            List<Layer> own = merge.stack();
            if (!now.startsWith(own)) {
                return false;
            }
            eachSerial(
                    now.layers().subList(own.size(), now.layers().size()),
                    serial -> {
                        if (!isUsed(serial) && revived.size() <= MAX_REVIVED) {
                            revived.add(serial);
                        }
                    },
                    Cancellation.NEVER);
        }
        if (revived.size() > MAX_REVIVED) {
            return false;
        }
        revived.forEach(this::use);
        merge.restore(revived);
        return true;
    }

    @Override
    public void close() {
        merge.close();
    }
}
