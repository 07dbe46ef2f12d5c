package dev.thence.reason.rules.facts;

import dev.thence.quad.RuleClosure;
import dev.thence.storage.RowSink;
import dev.thence.term.Ids;

/**
 * How the engine keeps a fact as a row: as a {@link RuleClosure}'s POS tables do, since the facts that the same rules
 * take then lie together.
 */
public final class FactRows {
    // The columns of the key.
    public static final int PREDICATE = 0;
    public static final int OBJECT = 1;
    public static final int SUBJECT = 2;
    static final int MARKER = 3;

    private FactRows() {}

    static void add(RowSink out, long s, long p, long o, long kind, long value) {
        out.add(p, o, s, kind, value);
    }

    /** Adds a fact as the tables have it. */
    public static void add(RowSink out, long s, long p, long o, long rank, boolean path) {
        add(
                out,
                s,
                p,
                o,
                path ? RuleClosure.PATH : RuleClosure.DIRECT,
                RuleClosure.value(rank, Ids.isLegalTriple(s, p)));
    }
}
