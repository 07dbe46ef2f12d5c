package dev.thence.query;

import java.util.Arrays;

/** A set of what some slots have held, numbered in order of arrival. It draws on the query's budget. */
final class Tuples {
    private final Row row;
    private final Budget.Meter meter;
    private final int[] slots;
    private long[] ids = new long[0];
    /** Open addressing; an entry is a tuple's number plus one. */
    private int[] table = new int[0];

    private int size;

    Tuples(Evaluation evaluation, int[] slots) {
        this.row = evaluation.row;
        this.meter = evaluation.meter;
        this.slots = slots;
    }

    int size() {
        return size;
    }

    void clear() {
        meter.hold(-bytes(table.length));
        ids = new long[0];
        table = new int[0];
        size = 0;
    }

    boolean addIfNew() {
        int before = size;
        return add() == before;
    }

    /** The number of the row's tuple, which is added if it is new. */
    int add() {
        if (size * 2 == table.length) {
            grow();
        }
        int at = probe(slots);
        if (table[at] == 0) {
            for (int i = 0; i < slots.length; i++) {
                ids[size * slots.length + i] = row.id(slots[i]);
            }
            table[at] = ++size;
        }
        return table[at] - 1;
    }

    /** The number of the tuple that some other slots hold, or -1. */
    int find(int[] others) {
        return size == 0 ? -1 : table[probe(others)] - 1;
    }

    /** Unifies some slots with a tuple. */
    boolean bind(int tuple, int[] targets) {
        for (int i = 0; i < targets.length; i++) {
            if (!row.unify(targets[i], ids[tuple * slots.length + i])) {
                return false;
            }
        }
        return true;
    }

    private int probe(int[] from) {
        long hash = 0;
        for (int slot : from) {
            hash = mix(hash, row.id(slot));
        }
        int at = (int) (hash >>> 32) & (table.length - 1);
        while (table[at] != 0 && !holds(table[at] - 1, from)) {
            at = (at + 1) & (table.length - 1);
        }
        return at;
    }

    private boolean holds(int tuple, int[] from) {
        for (int i = 0; i < from.length; i++) {
            if (ids[tuple * from.length + i] != row.id(from[i])) {
                return false;
            }
        }
        return true;
    }

    private static long mix(long hash, long id) {
        return (Long.rotateLeft(hash, 31) + id) * 0x9E3779B97F4A7C15L;
    }

    private long bytes(long entries) {
        return entries * (Integer.BYTES + slots.length * (Long.BYTES / 2L));
    }

    private void grow() {
        int entries = Math.max(16, table.length * 2);
        long old = bytes(table.length);
        if ((long) entries * slots.length > Integer.MAX_VALUE || entries < 0) {
            throw new Budget.TooLargeException();
        }
        meter.hold(bytes(entries));
        ids = Arrays.copyOf(ids, entries / 2 * slots.length);
        table = new int[entries];
        meter.hold(-old);
        for (int tuple = 0; tuple < size; tuple++) {
            long hash = 0;
            for (int i = 0; i < slots.length; i++) {
                hash = mix(hash, ids[tuple * slots.length + i]);
            }
            int at = (int) (hash >>> 32) & (entries - 1);
            while (table[at] != 0) {
                at = (at + 1) & (entries - 1);
            }
            table[at] = tuple + 1;
        }
    }
}
