package dev.thence.reason.rules.facts;

import dev.thence.join.IdSet;
import dev.thence.limit.Cancellation;
import dev.thence.quad.Scan;
import dev.thence.term.Vocabulary;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Caches the members of classes as sets of ids, which answer far faster than index seeks. A class's stored members are
 * read once it has been asked about often enough to repay that. Entries may be dropped at any time.
 */
public final class ClassMembers {
    private static final long MAX_BYTES = Runtime.getRuntime().maxMemory() / 32;
    private static final int CLASS_BYTES = 200;

    /**
     * A class's stored members are read once there are no more of them than this for each question that was asked about
     * it.
     */
    private static final int READ_FOR_EACH = 16;

    public static final class Members {
        public final IdSet ids;

        /** The highest rank among those that were read, or -1 until they are. */
        public long rank = -1;

        private long asked;
        private long nextLook = 32;
        private long bytes;

        Members(long serialEnd) {
            ids = new IdSet(serialEnd);
        }
    }

    private final Long2ObjectOpenHashMap<Members> byClass = new Long2ObjectOpenHashMap<>();
    private final Supplier<Facts> facts;
    private final long serialEnd;
    private final Cancellation cancellation;
    private long bytes;

    public ClassMembers(Supplier<Facts> facts, long serialEnd, Cancellation cancellation) {
        this.facts = facts;
        this.serialEnd = serialEnd;
        this.cancellation = cancellation;
    }

    /** The same facts, with nothing remembered. */
    public ClassMembers afresh() {
        return new ClassMembers(facts, serialEnd, cancellation);
    }

    /** Some of a class's members, for so many questions about it. The caller may add others. */
    public IdSet some(long type, int questions) {
        return members(type, questions).ids;
    }

    /**
     * All the members that a class had when they were read, for so many questions. Null while seeks would answer those
     * sooner.
     */
    public @Nullable Members all(long type, int questions) {
        Members members = members(type, questions);
        return members.rank < 0 ? null : members;
    }

    private Members members(long type, int questions) {
        if (bytes > MAX_BYTES) {
            byClass.clear();
            bytes = 0;
        }
        Members members = byClass.get(type);
        if (members == null) {
            members = new Members(serialEnd);
            byClass.put(type, members);
        }
        members.asked += questions;
        if (members.asked >= members.nextLook) {
            readIfWorthIt(members, type);
        }
        // The caller's additions are counted ahead, as the class may not be asked for again.
        long held = CLASS_BYTES + members.ids.bytesWith(questions);
        bytes += held - members.bytes;
        members.bytes = held;
        return members;
    }

    private void readIfWorthIt(Members members, long type) {
        Facts.Reader stored = facts.get().new Reader().open(Scan.ANY, Vocabulary.TYPE, type, false, false);
        if (stored.estimate() > READ_FOR_EACH * members.asked) {
            members.nextLook = 4 * members.asked;
            return;
        }
        members.nextLook = Long.MAX_VALUE;
        members.rank = 0;
        for (FactBatch batch = new FactBatch(); stored.fill(batch); cancellation.check()) {
            members.ids.addAll(batch.subjects, batch.size);
            members.rank = Math.max(members.rank, batch.highestRank());
        }
    }
}
