package dev.thence.http.exchange;

import dev.thence.access.Right;
import dev.thence.job.Job;

/** What a request, or a part of one, needs of its user. */
public enum Need {
    READ(Right.READ, false),
    WRITE(Right.WRITE, true),
    /** To create, delete, compact or back up a store. */
    MANAGE(Right.ADMINISTER, true),
    /** To see what is not the public's, and to cancel requests. A read-only server allows this too. */
    OVERSEE(Right.ADMINISTER, false);

    final Right right;
    final boolean changes;

    Need(Right right, boolean changes) {
        this.right = right;
        this.changes = changes;
    }

    public static Need of(Job.Effect effect) {
        return switch (effect) {
            case READS, READS_ALL, FOLLOWS -> READ;
            case WRITES, WRITES_ALL, FILLS -> WRITE;
            case COPIES -> OVERSEE;
            case REWRITES -> MANAGE;
        };
    }
}
