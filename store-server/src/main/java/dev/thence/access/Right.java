package dev.thence.access;

import java.util.Locale;

/** What a user may do with a store. Each right includes those before it. */
public enum Right {
    READ,
    /** To make commits: of triples, and of rules, shapes, settings, prefixes and named queries. */
    WRITE,
    /** To create, delete, compact, verify and back up the store, and to see and cancel the requests to it. */
    ADMINISTER;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
