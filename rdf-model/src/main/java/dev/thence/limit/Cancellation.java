package dev.thence.limit;

/**
 * The one way in which long work is stopped. Every loop whose length the data decides calls {@link #check} at a steady
 * rate, from whichever thread it runs on. The work must leave nothing half done when the check throws.
 */
@FunctionalInterface
public interface Cancellation {
    /** For work that nothing can stop. */
    Cancellation NEVER = () -> {};

    /** Returns if the work may go on, and otherwise throws an unchecked exception that says why not. */
    void check();
}
