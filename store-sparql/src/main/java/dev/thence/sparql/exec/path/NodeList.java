package dev.thence.sparql.exec.path;

import dev.thence.join.IdSet;
import dev.thence.sparql.exec.batch.Execution;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** The nodes that a path has reached, each once, in order of arrival. */
final class NodeList implements LongConsumer {
    /** Up to this many, searching the list is quicker than keeping a set. */
    private static final int FEW = 12;

    private static final int ACCOUNTED_AT_ONCE = 1 << 10;

    private final Execution execution;
    private final LongArrayList nodes = new LongArrayList(4);
    private @Nullable IdSet set;
    private long held;

    NodeList(Execution execution) {
        this.execution = execution;
    }

    @Override
    public void accept(long node) {
        if (set == null ? nodes.contains(node) : !set.add(node)) {
            return;
        }
        nodes.add(node);
        if (set == null && nodes.size() > FEW) {
            IdSet all = new IdSet(execution.dictionary.end());
            nodes.forEach((long each) -> all.add(each));
            set = all;
        }
        if (set != null && nodes.size() % ACCOUNTED_AT_ONCE == 0) {
            long bytes = 12L * nodes.size() + set.bytes();
            execution.meter.hold(bytes - held);
            held = bytes;
        }
    }

    boolean contains(long node) {
        return set == null ? nodes.contains(node) : set.contains(node);
    }

    int size() {
        return nodes.size();
    }

    long get(int index) {
        return nodes.getLong(index);
    }

    /** Stops accounting for the nodes, and gives them. */
    LongArrayList release() {
        execution.meter.hold(-held);
        held = 0;
        return nodes;
    }
}
