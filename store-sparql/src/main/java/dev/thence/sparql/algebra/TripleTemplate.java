package dev.thence.sparql.algebra;

import java.util.List;

/**
 * A triple term that has variables or blank nodes in it. Only a {@link QuadTemplate} has these: a pattern has a variable
 * in such a term's place, and a further {@link Pattern.Triple} for its parts.
 */
public record TripleTemplate(Term subject, Term predicate, Term object) implements Term {
    @Override
    public List<Expression> arguments() {
        return List.of(subject, predicate, object);
    }
}
