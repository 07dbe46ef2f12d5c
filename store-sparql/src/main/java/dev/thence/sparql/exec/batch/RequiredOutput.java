package dev.thence.sparql.exec.batch;

import dev.thence.sparql.algebra.VarSet;

/**
 * What is read of an operator's output.
 *
 * @param counts false where only the presence of a row matters, as under {@code DISTINCT} or {@code EXISTS}
 */
public record RequiredOutput(VarSet variables, boolean counts) {
    public RequiredOutput and(VarSet more) {
        return new RequiredOutput(variables.union(more), counts);
    }
}
