package dev.thence.io.parse;

import dev.thence.term.codec.TermList;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * Collects what the parsers find in all the documents of one read: batches of encoded quads, prefixes, and a count of
 * what was skipped.
 */
public final class QuadOutput {
    private static final int BATCH_BYTES = 1 << 18;

    private final UnaryOperator<TermList> handOver;
    private final Map<String, String> namespaces = new LinkedHashMap<>();
    private TermList batch = new TermList();
    private long skipped;

    /** The operator takes a full batch and returns an empty one. */
    public QuadOutput(UnaryOperator<TermList> handOver) {
        this.handOver = handOver;
    }

    /** The batch to put the next quad in. */
    public TermList batch() {
        if (batch.length() > BATCH_BYTES) {
            flush();
        }
        return batch;
    }

    public void flush() {
        batch = handOver.apply(batch);
    }

    /** The first declaration of a prefix wins. */
    public void declare(String prefix, String name) {
        namespaces.putIfAbsent(prefix, name);
    }

    public Map<String, String> namespaces() {
        return namespaces;
    }

    void countSkipped() {
        skipped++;
    }

    public long skipped() {
        return skipped;
    }
}
