package dev.thence.job;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import dev.thence.InputException;
import dev.thence.Regime;
import dev.thence.sail.ThenceConnection;
import dev.thence.sparql.budget.Budget;
import dev.thence.sparql.parse.Prefixes;
import java.util.Map;
import org.eclipse.rdf4j.query.MalformedQueryException;
import org.jspecify.annotations.Nullable;

/**
 * The text of a query or an update, and what it sees. The store's prefixes need no declaring.
 *
 * @param regime null for the store's setting
 * @param source the name of the text's file, or "" if it was an argument
 * @param advice what to say in place of a syntax error, or ""
 */
public record SparqlRequest(
        String text,
        String base,
        @JsonSetter(nulls = Nulls.SET) @Nullable Regime regime,
        boolean union,
        String source,
        String advice) {
    /** One of the two parsers. */
    interface Parser<T> {
        T parse(String text, String base, Prefixes prefixes, Budget.Meter meter);
    }

    <T> T parse(Parser<T> parser, Map<String, String> prefixes, Budget.Meter meter) {
        try {
            return parser.parse(text, base, Prefixes.usable(prefixes), meter);
        } catch (MalformedQueryException e) {
            throw new InputException(
                    advice.isEmpty() ? (source.isEmpty() ? "" : source + ": ") + e.getMessage() : advice);
        }
    }

    ThenceConnection connect(JobContext session) {
        return session.sails()
                .connect(requireNonNullElse(regime, session.store().regime()), union, session.budget());
    }
}
