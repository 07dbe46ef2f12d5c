package dev.thence.reason.rules;

import dev.thence.join.IdSet;
import dev.thence.quad.Scan;
import dev.thence.term.Vocabulary;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.function.Supplier;

/**
 * Some of the members that classes have, or are about to get, while facts are only being added. Most conclusions give a node
 * a class that it has already, and this stops them before they are sorted and looked up. It may forget at any time.
 */
final class KnownMembers {
    private static final long MOST_BYTES = Runtime.getRuntime().maxMemory() / 32;
    private static final int CLASS_BYTES = 200;

    /** A class's stored members are read once they are no more than so many for each conclusion about it. */
    private static final int READ_FOR_EACH = 16;

    private static final class Members {
        final IdSet ids;
        long concluded;
        long nextLook = 8;

        Members(long serialEnd) {
            ids = new IdSet(serialEnd);
        }
    }

    private final Long2ObjectOpenHashMap<Members> byClass = new Long2ObjectOpenHashMap<>();
    private final Supplier<Facts> facts;
    private final long serialEnd;
    private final Runnable check;
    private long bytes;

    KnownMembers(Supplier<Facts> facts, long serialEnd, Runnable check) {
        this.facts = facts;
        this.serialEnd = serialEnd;
        this.check = check;
    }

    boolean contains(long node, long type) {
        Members members = byClass.get(type);
        return members != null && members.ids.contains(node);
    }

    /** Notes a conclusion that {@link #contains} did not know. */
    void add(long node, long type) {
        if (bytes > MOST_BYTES) {
            byClass.clear();
            bytes = 0;
        }
        Members members = byClass.get(type);
        if (members == null) {
            members = new Members(serialEnd);
            byClass.put(type, members);
            bytes += CLASS_BYTES;
        }
        bytes -= members.ids.bytes();
        members.ids.add(node);
        if (++members.concluded == members.nextLook) {
            readIfWorthIt(members, type);
        }
        bytes += members.ids.bytes();
    }

    private void readIfWorthIt(Members members, long type) {
        Facts.Reader stored = facts.get().new Reader().open(Scan.ANY, Vocabulary.TYPE, type, false, false);
        if (stored.estimate() > READ_FOR_EACH * members.concluded) {
            members.nextLook *= 4;
            return;
        }
        check.run();
        while (stored.next()) {
            members.ids.add(stored.s);
        }
    }
}
