package dev.thence.sparql.plan;

/** What is expected of some rows. */
interface Estimate {
    double rows();

    /** The number of different terms that a variable has in them. */
    double distinct(int variable);
}
