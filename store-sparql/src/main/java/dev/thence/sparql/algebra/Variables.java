package dev.thence.sparql.algebra;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.eclipse.rdf4j.query.MalformedQueryException;

/** Hands out the variables of one query. */
public final class Variables {
    /** Rows and sets of variables are indexed by number, so their size grows with the count. */
    public static final int MAX_COUNT = 50_000;

    private final List<Variable> all;

    public Variables() {
        all = new ArrayList<>();
    }

    /** Goes on from the variables that a query has already. */
    public Variables(List<Variable> existing) {
        all = new ArrayList<>(existing);
    }

    public Variable create(String name) {
        if (all.size() == MAX_COUNT) {
            throw new MalformedQueryException(
                    "the request has more variables and blank nodes than the limit of " + MAX_COUNT);
        }
        Variable variable = new Variable(all.size(), name);
        all.add(variable);
        return variable;
    }

    /** A variable that the query's text cannot name. */
    public Variable fresh() {
        return create(".");
    }

    public Variable get(int number) {
        return all.get(number);
    }

    public int count() {
        return all.size();
    }

    public List<Variable> list() {
        return Collections.unmodifiableList(all);
    }

    /** The members of a set that have names, in the order in which the query first wrote them. */
    public List<Variable> named(VarSet set) {
        List<Variable> named = new ArrayList<>();
        for (int number : set.numbers()) {
            if (all.get(number).isNamed()) {
                named.add(all.get(number));
            }
        }
        return named;
    }
}
