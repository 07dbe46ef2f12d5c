package dev.thence.storage;

/** Takes rows one at a time. */
@FunctionalInterface
public interface RowSink {
    void add(long k0, long k1, long k2, long k3, long value);
}
