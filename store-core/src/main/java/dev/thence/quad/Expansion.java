package dev.thence.quad;

import dev.thence.storage.Rows;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * The triples that some stored ones stand for: in the chosen columns, any member of a group may take the place of its
 * representative. They are found one column at a time. The terms that can follow a prefix are those that are stored after it,
 * merged with the members of the representatives among those.
 */
final class Expansion implements SortedTriples {

    private final SortedTriples stored;
    private final TermGroups groups;
    private final @Nullable Members[] members = new Members[3];

    /** The columns of the key so far, as they are stored. */
    private final long[] prefix = new long[3];

    private final long[] probe = new long[3];

    Expansion(SortedTriples stored, TermGroups groups, int... columns) {
        this.stored = stored;
        this.groups = groups;
        for (int column : columns) {
            members[column] = new Members(column);
        }
    }

    @Override
    public boolean seek(long[] key, int fixed) {
        return seek(key, fixed, 0);
    }

    private boolean seek(long[] key, int fixed, int column) {
        if (column == 3) {
            System.arraycopy(prefix, 0, probe, 0, 3);
            return stored.seek(probe, 3);
        }
        if (column == 2 && fixed < 3) {
            key[2] = least(2, key[2]);
            return key[2] != Rows.END;
        }
        while (true) {
            prefix[column] = members[column] == null ? key[column] : groups.representative(key[column]);
            if (seek(key, fixed, column + 1)) {
                return true;
            }
            long next = column < fixed ? Rows.END : least(column, key[column] + 1);
            if (next == Rows.END) {
                return false;
            }
            SortedTriples.jump(key, column, next);
        }
    }

    /** The least term, from one on, that can follow the prefix in a column. */
    private long least(int column, long from) {
        Members ofGroups = members[column];
        return Math.min(ofGroups == null ? Rows.END : ofGroups.least(from), leastStored(column, from));
    }

    private long leastStored(int column, long from) {
        System.arraycopy(prefix, 0, probe, 0, column);
        SortedTriples.jump(probe, column, from);
        return from != Rows.END && stored.seek(probe, column) ? probe[column] : Rows.END;
    }

    /** The members of one group that have not been passed. */
    private static final class Rest {
        final long[] members;
        int next;

        Rest(long[] members) {
            this.members = members;
        }

        long first() {
            return members[next];
        }
    }

    /** Merges the members of the groups whose representatives follow the prefix in one column. */
    private final class Members {
        private final int column;
        private final long[] listedFor = {-1, -1};
        private final LongArrayList present = new LongArrayList(0);
        private final PriorityQueue<Rest> queue = new PriorityQueue<>(Comparator.comparingLong(Rest::first));
        private boolean listed;
        private long reached;

        Members(int column) {
            this.column = column;
        }

        long least(long from) {
            if (!listed || !Arrays.equals(listedFor, 0, column, prefix, 0, column)) {
                list();
            }
            if (from < reached) {
                queue.clear();
                present.forEach((long representative) -> queue.add(new Rest(groups.members(representative))));
            }
            reached = from;
            while (!queue.isEmpty() && queue.element().first() < from) {
                Rest rest = queue.remove();
                rest.next++;
                rest.next = rest.next < rest.members.length && rest.first() >= from
                        ? rest.next
                        : TermGroups.ceiling(rest.members, rest.next, from);
                if (rest.next < rest.members.length) {
                    queue.add(rest);
                }
            }
            return queue.isEmpty() ? Rows.END : queue.element().first();
        }

        /** Intersects the stored terms with the representatives, by seeks that leap over one another. */
        private void list() {
            System.arraycopy(prefix, 0, listedFor, 0, column);
            listed = true;
            reached = Rows.END;
            present.clear();
            long[] all = groups.representatives();
            for (int at = 0; at < all.length; ) {
                long found = leastStored(column, all[at]);
                at = TermGroups.ceiling(all, at, found);
                if (at < all.length && all[at] == found) {
                    present.add(all[at++]);
                }
            }
        }
    }
}
