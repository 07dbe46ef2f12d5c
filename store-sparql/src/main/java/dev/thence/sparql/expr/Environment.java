package dev.thence.sparql.expr;

import dev.thence.sparql.budget.Budget;
import java.time.Instant;
import org.eclipse.rdf4j.model.BNode;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.query.algebra.evaluation.TripleSource;

/** What expressions need from the query that they are part of. */
public interface Environment {
    Budget.Meter meter();

    /** The value of NOW(), which is the same throughout a query. */
    Instant now();

    /** A blank node that no other call has given. */
    BNode newBlankNode();

    /** The id by which rows would hold a term, or {@link Row#NO_ID} if the store does not have it. */
    long storedId(Value term);

    /** The default graph, for functions that users have registered. */
    TripleSource triples();

    /** Whether dates and times of different kinds compare, by the instants at which they start. */
    boolean mixesDates();

    /** Whether some more heap may be held, until the query ends, only to save time. */
    default boolean mayCache(long bytes) {
        return true;
    }
}
