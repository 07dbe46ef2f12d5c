package dev.thence.sparql.exec.batch;

import dev.thence.sparql.algebra.VarSet;

/**
 * What is read of an operator's output.
 *
 * @param counts false where only the presence of a row matters, as under {@code DISTINCT} or {@code EXISTS}
 */
public record Demand(VarSet variables, boolean counts) {
    public Demand and(VarSet more) {
        return new Demand(variables.union(more), counts);
    }
}
