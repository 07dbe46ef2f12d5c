package dev.thence.storage;

/** Takes rows one at a time. */
@FunctionalInterface
public interface RowSink {
    void add(long k0, long k1, long k2, long k3, long value);

    default void addAll(Rows rows) {
        while (rows.next()) {
            add(rows.k0, rows.k1, rows.k2, rows.k3, rows.value);
        }
    }
}
