package dev.thence.sparql.plan;

import java.util.List;

/**
 * Operations, each of which takes the rows of the one before. The first takes the plan's input: one empty row for a
 * query, or what the operation that contains the plan gives it.
 */
public record Plan(List<Plan.Node> nodes) {
    /**
     * An operation with the estimates for its output: the rows, and the cost in nanoseconds of all the work up to
     * there.
     */
    public record Node(Operation operation, double rows, double cost) {}
}
