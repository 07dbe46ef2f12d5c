package dev.thence.shacl.validate;

/** Whether a node conforms to a shape. */
public enum Verdict {
    CONFORMS,
    FAILS,
    /** Only a recursive shape leaves it open. It counts as conforming. */
    UNDECIDED
}
