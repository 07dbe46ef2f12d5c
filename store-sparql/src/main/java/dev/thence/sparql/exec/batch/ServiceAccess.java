package dev.thence.sparql.exec.batch;

import dev.thence.sparql.budget.Budget;
import java.util.function.Consumer;
import org.eclipse.rdf4j.query.BindingSet;

/** The way to the servers that {@code SERVICE} names. */
@FunctionalInterface
public interface ServiceAccess {
    /**
     * Gives the solutions of a {@code SELECT} query on the caller's thread. It stops waiting once the budget is over.
     */
    void select(String address, String query, Budget budget, Consumer<BindingSet> out);
}
