package dev.thence.sparql.expr;

/** How two values stand to each other. */
enum Comparison {
    LESS,
    EQUAL,
    GREATER,
    /** Neither less, equal nor greater, as NaN is. */
    UNORDERED,
    ERROR;

    static Comparison of(int sign) {
        return sign < 0 ? LESS : sign > 0 ? GREATER : EQUAL;
    }
}
