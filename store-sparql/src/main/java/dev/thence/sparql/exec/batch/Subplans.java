package dev.thence.sparql.exec.batch;

import dev.thence.sparql.plan.Operation;
import dev.thence.sparql.plan.Plan;

/** Builds the operators of the plans that lie inside a join. */
public interface Subplans {
    /**
     * Builds the operators of a plan.
     *
     * @param once whether the plan is executed once, and not for each of many rows. Only then is it worth sharing with
     *     other cores
     */
    BuiltOperator assemble(Plan plan, RequiredOutput output, boolean once);

    /** Builds the index seeks that take the place of a hash join, for an input whose true number of rows is known. */
    Operator seeks(Operation.Seek seek, RequiredOutput required, long rows);
}
