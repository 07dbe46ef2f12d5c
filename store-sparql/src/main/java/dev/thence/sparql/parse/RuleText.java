package dev.thence.sparql.parse;

import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.QuadTemplate;
import dev.thence.sparql.algebra.Step;
import java.util.List;
import java.util.function.Supplier;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;

/**
 * One of a user's rules, as it is written.
 *
 * @param place where it starts, for messages. Finding that reads all the text before it
 * @param identity the same for the same rule, whatever other rules there are
 * @param body as in a query. A {@code NOT} is a filter with {@code NOT EXISTS}, and a {@code SET} is followed by one with {@code BOUND}
 * @param isQuery whether it is written as a {@code CONSTRUCT} query
 */
public record RuleText(
        String name,
        Supplier<String> place,
        String identity,
        List<QuadTemplate> head,
        List<Step> body,
        boolean isQuery) {

    /** A block after {@code DATA} is a {@link Pattern.Graph} with this name, which no rule can write. It has the asserted triples. */
    public static final Constant ASSERTED =
            new Constant(SimpleValueFactory.getInstance().createBNode("asserted"));
}
