package dev.thence.shacl.data;

import dev.thence.quad.Scan;
import dev.thence.term.Ids;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import org.jspecify.annotations.Nullable;

/** The triples of one subject, read with one seek. Those of a subject that has very many are left in the index. */
final class SubjectTriples {
    private static final int CAPACITY = 192;

    private final Scan scan;
    private final long[] predicates = new long[CAPACITY];
    private final long[] objects = new long[CAPACITY];
    private final long[] @Nullable [] places = {null, predicates, objects, null};
    private long subject;
    private int size;

    SubjectTriples(Scan scan) {
        this.scan = scan;
    }

    void read(long node) {
        if (node != subject) {
            subject = node;
            size = Ids.isObjectOnly(node)
                    ? 0
                    : scan.open(node, Scan.ANY, Scan.ANY, Scan.ANY).fill(places, 0, CAPACITY);
        }
    }

    /** Whether these are all the triples of a node. */
    boolean areOf(long node) {
        return node == subject && size < CAPACITY;
    }

    void objects(long predicate, LongArrayList out) {
        int at = 0;
        while (at < size && predicates[at] < predicate) {
            at++;
        }
        for (; at < size && predicates[at] == predicate; at++) {
            out.add(objects[at]);
        }
    }
}
