package dev.thence.semantics;

import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;

/** A generalised triple: any kind of term may stand in any place. Proofs pass through such triples. */
public record Fact(Value subject, Value predicate, Value object) {
    public static Fact of(Statement statement) {
        return new Fact(statement.getSubject(), statement.getPredicate(), statement.getObject());
    }
}
