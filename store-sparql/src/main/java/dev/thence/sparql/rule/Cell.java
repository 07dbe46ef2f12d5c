package dev.thence.sparql.rule;

import dev.thence.InputException;
import dev.thence.quad.Hidden;
import dev.thence.reason.rules.model.Rule;
import dev.thence.term.validation.TermValidation;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Value;

/** A place for a term in a rule. Each use of a variable has its own, so the scopes of SPARQL need no further care. */
sealed interface Cell {

    Cell UNBOUND = new Fixed(new Rule.HiddenId(Hidden.UNBOUND));
    Cell UNIT = new Fixed(new Rule.HiddenId(Hidden.UNIT));

    /** A constant, which is a {@link Value} or a {@link Rule.HiddenId}. */
    record Fixed(Object constant) implements Cell {}

    /** A variable. It is equal to no other. */
    final class Open implements Cell {}

    static Cell of(Value term) {
        String fault = TermValidation.fault(term);
        if (fault != null) {
            throw new InputException(fault);
        }
        return new Fixed(term);
    }

    static List<Cell> open(int count) {
        return Stream.<Cell>generate(Open::new).limit(count).toList();
    }
}
