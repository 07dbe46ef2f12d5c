package dev.thence.query;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.Var;

/**
 * What the compiler knows at one place in a query.
 *
 * @param slots the slot of each variable met so far
 * @param maybe the variables that may be bound when an operator here is opened
 * @param sure those that are certain to be
 * @param fixed those that count as constants: the caller's bindings, and inside EXISTS the solution under test
 * @param graph the slot of the active graph
 * @param repeated whether an operator here may be opened many times
 */
record Scope(
        Row row,
        Map<String, Integer> slots,
        Set<String> maybe,
        Set<String> sure,
        Set<String> fixed,
        int graph,
        boolean repeated) {
    static final int DEFAULT_GRAPH = -1;

    int slot(String name) {
        return slots.computeIfAbsent(name, key -> row.newSlot());
    }

    int slot(Var term) {
        return term.hasValue() ? row.constant(term.getValue()) : slot(term.getName());
    }

    int[] slots(Collection<String> names) {
        int[] found = new int[names.size()];
        int at = 0;
        for (String name : names) {
            found[at++] = slot(name);
        }
        return found;
    }

    /** The scope of what is joined after an expression. */
    Scope after(TupleExpr left) {
        return after(Variables.possible(left), Variables.certain(left));
    }

    Scope after(Set<String> possible, Set<String> certain) {
        return new Scope(
                row, slots, Variables.union(maybe, possible), Variables.union(sure, certain), fixed, graph, true);
    }

    /** A scope in which only the given variables are the same as here. */
    Scope sharing(Collection<String> names) {
        Map<String, Integer> shared = new HashMap<>();
        for (String name : names) {
            shared.put(name, slot(name));
        }
        return new Scope(
                row,
                shared,
                Variables.common(maybe, names),
                Variables.common(sure, names),
                Variables.common(fixed, names),
                graph,
                repeated);
    }

    Scope fixing(Set<String> names) {
        return new Scope(row, slots, maybe, sure, Variables.union(fixed, names), graph, true);
    }

    Scope inGraph(int slot) {
        return new Scope(row, slots, maybe, sure, fixed, slot, repeated);
    }
}
