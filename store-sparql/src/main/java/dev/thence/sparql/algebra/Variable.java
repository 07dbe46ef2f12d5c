package dev.thence.sparql.algebra;

import org.jspecify.annotations.Nullable;

/**
 * A variable, numbered within its query. Two variables may share a name: one that a subquery does not project is not
 * the outer one of that name. Names that no query can write, for blank nodes and intermediate results, start with a
 * dot.
 */
public record Variable(int number, String name) implements Term {
    /** Whether {@code SELECT *} shows it. */
    public boolean isNamed() {
        return name.charAt(0) != '.';
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Variable variable && variable.number == number;
    }

    @Override
    public int hashCode() {
        return number;
    }

    @Override
    public String toString() {
        return isNamed() ? "?" + name : "?_" + number;
    }
}
