package dev.thence.job;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.google.common.collect.Maps;
import dev.thence.InputException;
import dev.thence.Regime;
import dev.thence.io.csv.CsvTable;
import dev.thence.io.parse.Input;
import dev.thence.sail.ThenceConnection;
import dev.thence.sparql.budget.Budget;
import dev.thence.sparql.parse.Prefixes;
import dev.thence.sparql.parse.QueryParser;
import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.Map;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.MalformedQueryException;
import org.eclipse.rdf4j.query.impl.MapBindingSet;
import org.jspecify.annotations.Nullable;

/**
 * The text of a query or an update, and what it sees. The store's prefixes need no declaring.
 *
 * @param regime null for the store's setting
 * @param source the name of the text's file, or "" if it was an argument
 * @param advice what to say in place of a syntax error, or ""
 * @param arguments terms in Turtle, by the names of the variables that they are bound to
 * @param rows the table that the {@code WHERE} starts from, which is the last attachment, or null
 */
public record SparqlRequest(
        String text,
        String base,
        @JsonSetter(nulls = Nulls.SET) @Nullable Regime regime,
        boolean union,
        String source,
        String advice,
        Map<String, String> arguments,
        @JsonSetter(nulls = Nulls.SET) SparqlRequest.@Nullable Rows rows) {
    /** The name of a table's file, and its encoding or "". */
    public record Rows(String name, String encoding) {}

    /** A request that is only its text and some arguments, over the union of all graphs. */
    public static SparqlRequest of(String text, @Nullable Regime regime, Map<String, String> arguments) {
        return new SparqlRequest(text, "", regime, true, "", "", arguments, null);
    }

    /** One of the two parsers. */
    interface Parser<T> {
        T parse(String text, String base, Prefixes prefixes, Budget.Meter meter, @Nullable CsvTable rows);
    }

    /** Reads the table, if there is one. The caller closes it. */
    @Nullable
    CsvTable readRows(JobContext session) {
        if (rows == null) {
            return null;
        }
        Input file = new Input(
                rows.name,
                "",
                Input.of(session.attachment(Math.max(0, session.attachments().size() - 1)))
                        .opener());
        return new CsvTable(
                file,
                rows.encoding.isEmpty() ? null : Charset.forName(rows.encoding),
                session.store().newTemporary(),
                session.budget());
    }

    Map<String, Value> terms(Map<String, String> prefixes) {
        return new HashMap<>(
                Maps.transformValues(arguments, term -> QueryParser.term(term, Prefixes.usable(prefixes))));
    }

    BindingSet bindings(Map<String, String> prefixes) {
        MapBindingSet bindings = new MapBindingSet();
        terms(prefixes).forEach(bindings::setBinding);
        return bindings;
    }

    SparqlRequest withText(String other) {
        return new SparqlRequest(other, base, regime, union, source, advice, arguments, rows);
    }

    <T> T parse(Parser<T> parser, Map<String, String> prefixes, Budget.Meter meter, @Nullable CsvTable table) {
        try {
            return parser.parse(text, base, Prefixes.usable(prefixes), meter, table);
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
