package dev.thence.storage;

import java.util.concurrent.atomic.AtomicReferenceArray;

/** Where tables keep their blocks: numbered byte strings, and for each table a directory of its pages. */
public interface Records {
    byte[] get(long id);

    /** The directory that was written for a table. */
    Directory directory(int table);

    /** Accounts for something read from here and kept in a slot, which may be emptied later to make room. */
    void cached(AtomicReferenceArray<?> slots, int slot, int bytes);

    /** Whether something that can be used without being kept should be kept this time. */
    default boolean isWorthCaching() {
        return true;
    }

    /** Says where each tree of a new table goes. */
    interface Destination {
        Writer nextWriter();
    }

    /** Fills new records. Several threads may write at once. As a destination, it takes a whole table itself. */
    interface Writer extends Destination {
        long put(byte[] record);

        /** Whether a table should end its tree here, and go on with the next writer. */
        default boolean isFull() {
            return false;
        }

        @Override
        default Writer nextWriter() {
            return this;
        }

        void putDirectory(int table, Directory directory);
    }

    /** The top of a tree: its number of rows and, five numbers a page, the page's last key and its record. */
    final class Directory {
        public static final Directory EMPTY = new Directory(0, new long[0]);

        final long rows;
        final long[] pages;

        Directory(long rows, long[] pages) {
            this.rows = rows;
            this.pages = pages;
        }
    }
}
