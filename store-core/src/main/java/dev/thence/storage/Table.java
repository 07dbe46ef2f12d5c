package dev.thence.storage;

import com.google.common.collect.ObjectArrays;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Immutable, sorted rows. A small table is one {@link Tree}. A large one is split by key range into several, each in a file
 * of its own, so that a merge can replace it a file at a time.
 */
public final class Table {
    public static final Table EMPTY = new Table(new Tree[0]);

    private static final int MAX_LISTED = 1000;

    /** In the order of their keys. None is empty. */
    final Tree[] trees;

    /** For each tree, the number of rows before it; and then the number of all. */
    final long[] ranks;

    /** What cursors have found out about the rows that this table removes from those below it. */
    volatile RemovedRanges removed = RemovedRanges.NONE;

    private volatile long @Nullable [] firstColumn;

    private Table(Tree[] trees) {
        this.trees = trees;
        this.ranks = new long[trees.length + 1];
        for (int i = 0; i < trees.length; i++) {
            ranks[i + 1] = ranks[i] + trees[i].rows();
        }
    }

    /** The table that some records hold under a number. */
    public static Table of(Records records, int number) {
        return records.directory(number).rows == 0 ? EMPTY : new Table(new Tree[] {new Tree(records, number)});
    }

    /** These rows, and then those of a table whose keys are all higher. */
    public Table followedBy(Table higher) {
        return higher.rows() == 0
                ? this
                : rows() == 0 ? higher : new Table(ObjectArrays.concat(trees, higher.trees, Tree.class));
    }

    /** The same table without so many of its first rows. */
    public Table skipping(long rows) {
        if (rows == 0 || rows >= rows()) {
            return rows == 0 ? this : EMPTY;
        }
        int first = treeOf(rows);
        Tree[] rest = Arrays.copyOfRange(trees, first, trees.length);
        rest[0] = new Tree(rest[0], rest[0].start + rows - ranks[first]);
        return new Table(rest);
    }

    /** The number of rows whose keys are below a target. */
    public long rankOf(long t0, long t1, long t2, long t3) {
        TableCursor row = new TableCursor(this);
        row.seek(t0, t1, t2, t3);
        return row.rank();
    }

    /** How many rows it has of those that some records hold. They are always the last. */
    public long rowsIn(Records records) {
        return Stream.of(trees)
                .filter(tree -> tree.records == records)
                .mapToLong(Tree::rows)
                .sum();
    }

    public long rows() {
        return ranks[trees.length];
    }

    /** The place of the tree that has the row of a rank. */
    int treeOf(long rank) {
        int found = Arrays.binarySearch(ranks, rank);
        return found >= 0 ? found : -found - 2;
    }

    /** The place of the first tree whose last key is not below the target. If there is none, it is the last. */
    int treeOf(long t0, long t1, long t2, long t3) {
        int low = 0;
        for (int high = trees.length - 1; low < high; ) {
            int middle = (low + high) >>> 1;
            if (trees[middle].endsBelow(t0, t1, t2, t3)) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** All the rows, a leaf at a time. */
    public BatchedRows read() {
        return read(0, rows());
    }

    /** The rows that start with a number. */
    public BatchedRows readStartingWith(long number) {
        return read(rankOf(number, 0, 0, 0), rankOf(number + 1, 0, 0, 0));
    }

    private BatchedRows read(long from, long to) {
        RowBatch batch = new RowBatch(trees.length == 1 ? Math.min(trees[0].end, Block.ROWS) : Block.ROWS);
        return new BatchedRows() {
            private long rank = from;

            @Override
            public @Nullable RowBatch nextBatch() {
                if (rank >= to) {
                    return null;
                }
                int place = treeOf(rank);
                long shift = trees[place].start - ranks[place];
                trees[place].read(rank + shift, to + shift, batch);
                rank += batch.rows();
                return batch;
            }
        };
    }

    /**
     * False only if no row starts with this number. The first call lists the numbers that rows start with, if they are
     * few.
     */
    public boolean mayStartWith(long number) {
        long[] known = firstColumn;
        if (known == null) {
            LongArrayList found = new LongArrayList();
            TableCursor row = new TableCursor(this);
            for (boolean more = row.next(); more && found.size() <= MAX_LISTED; more = row.seek(row.k0 + 1, 0, 0, 0)) {
                found.add(row.k0);
            }
            known = found.toLongArray();
            firstColumn = known;
        }
        return known.length > MAX_LISTED || Arrays.binarySearch(known, number) >= 0;
    }

    /** Reads every block, so that a damaged one throws. */
    public void check() {
        Stream.of(trees).forEach(Tree::check);
    }
}
