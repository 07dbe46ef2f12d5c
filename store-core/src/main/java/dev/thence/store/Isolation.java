package dev.thence.store;

/** What a transaction sees of the commits that others make while it runs. It always sees its own writes. */
public enum Isolation {
    /** Each read sees the latest commit, and does not change while it is being read. */
    LATEST,
    /** Every read sees the commit that was the latest when the transaction began. */
    SNAPSHOT,
    /** As {@link #SNAPSHOT}, and the commit fails if others have changed the answer to anything that was read. */
    SERIALIZABLE,
    /** Others wait to commit until this transaction ends, so it is serializable and cannot conflict. */
    EXCLUSIVE,
    /**
     * Starts as {@link #EXCLUSIVE}. If it is slow to reach its commit, a waiting writer may take its turn, and it goes
     * on as {@link #SERIALIZABLE}.
     */
    YIELDING
}
