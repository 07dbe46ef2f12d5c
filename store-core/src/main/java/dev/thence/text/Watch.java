package dev.thence.text;

/** The limits of whoever searches. Either method may throw, which ends the search. */
public interface Watch {
    /** Called in every loop whose length the data decides. */
    void tick();

    /** Accounts for heap that the hits take. */
    void hold(long bytes);
}
