package dev.thence.reason.rdfs;

/** Takes sources, one quad at a time. */
@FunctionalInterface
public interface QuadConsumer {
    void accept(long s, long p, long o, long g);
}
