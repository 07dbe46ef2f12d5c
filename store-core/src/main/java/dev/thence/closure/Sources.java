package dev.thence.closure;

/** Takes sources, one quad at a time. */
@FunctionalInterface
public interface Sources {
    void accept(long s, long p, long o, long g);
}
