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
        long nextLook = 32;
        long bytes;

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

    /** The known members of a class, for so many conclusions about it. The caller adds those that it draws. */
    IdSet of(long type, int conclusions) {
        if (bytes > MOST_BYTES) {
            byClass.clear();
            bytes = 0;
        }
        Members members = byClass.get(type);
        if (members == null) {
            members = new Members(serialEnd);
            byClass.put(type, members);
        }
        members.concluded += conclusions;
        if (members.concluded >= members.nextLook) {
            readIfWorthIt(members, type);
        }
        // The caller's additions are counted ahead, as the class may not be asked for again.
        long held = CLASS_BYTES + members.ids.bytesWith(conclusions);
        bytes += held - members.bytes;
        members.bytes = held;
        return members.ids;
    }

    private void readIfWorthIt(Members members, long type) {
        Facts.Reader stored = facts.get().new Reader().open(Scan.ANY, Vocabulary.TYPE, type, false, false);
        if (stored.estimate() > READ_FOR_EACH * members.concluded) {
            members.nextLook = 4 * members.concluded;
            return;
        }
        members.nextLook = Long.MAX_VALUE;
        for (FactBatch batch = new FactBatch(); stored.fill(batch); check.run()) {
            members.ids.addAll(batch.subjects, batch.size);
        }
    }
}
