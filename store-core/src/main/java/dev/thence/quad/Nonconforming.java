package dev.thence.quad;

import dev.thence.storage.Cursor;
import dev.thence.term.Ids;

/** The focus nodes that do not conform to each of a store's own shapes, as its commits have noted them. */
public final class Nonconforming {
    private final Cursor rows;

    public Nonconforming(Indexes indexes) {
        rows = indexes.cursor(Index.NONCONFORMING);
    }

    public boolean contains(long shape, long node) {
        return rows.get(shape, node, 0, 0) != 0;
    }

    /** The least id of a shape's nodes that is not below a bound, or {@link Ids#NONE}. */
    public long from(long shape, long least) {
        boolean more = rows.seek(shape, least, 0, 0);
        while (more && rows.k0 == shape && rows.value == 0) {
            more = rows.next();
        }
        return rows.k0 == shape ? rows.k1 : Ids.NONE;
    }
}
