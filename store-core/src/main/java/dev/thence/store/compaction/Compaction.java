package dev.thence.store.compaction;

import dev.thence.limit.Cancellation;
import dev.thence.quad.Index;
import dev.thence.storage.Cursor;
import dev.thence.storage.Records;
import dev.thence.storage.sort.TempSpace;
import dev.thence.store.commit.Committer;
import dev.thence.store.layer.Layer;
import dev.thence.store.layer.LayerWriter;
import dev.thence.store.layer.Snapshot;
import dev.thence.store.layer.WriterLock;
import dev.thence.term.Ids;
import dev.thence.term.Vocabulary;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.stream.LongStream;

/**
 * Rewrites a store as one run, without its removed rows and unused terms, while reads and commits go on. A commit may
 * meanwhile use a term that was to be dropped. So writers are stopped for a moment at the end, to put such terms back.
 */
public final class Compaction {
    /**
     * If commits have reused more terms than this, the compaction is given up, as writers would wait too long for them
     * to be put back.
     */
    private static final int MAX_REVIVED = 100_000;

    private final Snapshot start;
    private final long[] used;

    /** Finds the terms in use in a snapshot whose layers are all runs. */
    Compaction(Snapshot start, Cancellation cancellation) {
        this.start = start;
        this.used = new long[(int) (start.dictionary().end() >>> 6) + 1];
        LongStream.rangeClosed(0, Vocabulary.TERMS.size() + (long) Vocabulary.DATATYPES.size())
                .forEach(this::use);
        eachSerial(
                start.layers(),
                serial -> {
                    if (serial < start.dictionary().end()) {
                        use(serial);
                    }
                },
                cancellation);
    }

    private void use(long serial) {
        used[(int) (serial >>> 6)] |= 1L << serial;
    }

    private boolean isUsed(long serial) {
        return (used[(int) (serial >>> 6)] >>> serial & 1) != 0;
    }

    /** Gives the terms of the rows that the layers hold, many times over. The other tables have no further terms. */
    private static void eachSerial(List<Layer> layers, LongConsumer out, Cancellation cancellation) {
        for (Index index : Index.PRIMARY) {
            Cursor row =
                    Cursor.over(layers.stream().map(layer -> layer.table(index)).toList());
            for (int seen = 0; row.next(); seen++) {
                if ((seen & 0xffff) == 0) {
                    cancellation.check();
                }
                for (int column = 0; column < 4 && row.value != 0; column++) {
                    out.accept(Ids.serial(row.key(column)));
                }
            }
        }
    }

    /** About how many bytes the unused terms take. */
    long garbageBytes() {
        return start.layers().stream()
                .mapToLong(layer -> layer.terms().bytesOf(serial -> !isUsed(serial)))
                .sum();
    }

    /** Says whether it has taken effect. It has not if the store has changed too much meanwhile. */
    boolean run(LayerWriter layerWriter, Committer committer, WriterLock writer, Cancellation waiting) {
        boolean[] locked = {false};
        boolean[] whole = {false};
        try {
            Layer run = layerWriter.compact(start.layers(), this::isUsed, out -> {
                writer.lock(waiting);
                locked[0] = true;
                whole[0] = revive(committer, out, layerWriter);
            });
            try {
                return whole[0] && committer.swap(start.layers(), List.of(run));
            } finally {
                run.release();
            }
        } finally {
            if (locked[0]) {
                writer.unlock();
            }
        }
    }

    private boolean revive(Committer committer, Records.Writer out, LayerWriter layerWriter) {
        LongOpenHashSet revived = new LongOpenHashSet();
        committer.group().drain();
        try (Snapshot now = committer.snapshot()) {
            if (!now.startsWith(start.layers())) {
                return false;
            }
            eachSerial(
                    now.layers().subList(start.layers().size(), now.layers().size()),
                    serial -> {
                        if (serial < start.dictionary().end() && !isUsed(serial) && revived.size() <= MAX_REVIVED) {
                            revived.add(serial);
                        }
                    },
                    () -> {});
        }
        if (revived.size() > MAX_REVIVED) {
            return false;
        }
        try (TempSpace tempSpace = layerWriter.tempSpace()) {
            start.dictionary().writeLate(revived, this::isUsed, out, tempSpace);
        }
        return true;
    }
}
