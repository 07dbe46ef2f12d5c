package dev.thence.job;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import dev.thence.io.csv.CsvTable;
import dev.thence.io.write.Format;
import dev.thence.sail.NamedQueries;
import dev.thence.sail.NamedQuery;
import dev.thence.sail.ThenceConnection;
import dev.thence.sparql.Answers;
import dev.thence.sparql.algebra.Query;
import dev.thence.sparql.budget.Budget;
import dev.thence.sparql.parse.QueryParser;
import dev.thence.sparql.translate.QueryCarrier;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.eclipse.rdf4j.common.iteration.CloseableIteration;
import org.eclipse.rdf4j.query.BindingSet;
import org.jspecify.annotations.Nullable;

/** Writes a query's answer, in a format that suits it if none is given, or its plan. If {@code named}, the request's text is the name of one of the store's queries. */
public record QueryJob(
        SparqlRequest sparql,
        @JsonSetter(nulls = Nulls.SET) @Nullable Format format,
        boolean plan,
        boolean named) implements Job {
    @Override
    public Effect effect() {
        return sparql.rows() == null ? Effect.READS : Effect.READS_ALL;
    }

    @Override
    public List<String> texts() {
        return List.of(sparql.text());
    }

    @Override
    public boolean run(JobContext session) throws IOException {
        try (ThenceConnection connection = sparql.connect(session);
                Budget.Meter meter = new Budget.Meter(session.budget());
                CsvTable rows = sparql.readRows(session)) {
            NamedQuery stored = named ? new NamedQueries(connection).all().get(sparql.text()) : null;
            if (named && stored == null) {
                throw NamedQueries.missing(sparql.text());
            }
            Map<String, String> prefixes = connection.prefixes();
            Query query = (stored == null ? sparql : sparql.withText(stored.text()))
                    .parse(QueryParser::parse, prefixes, meter, rows);
            BindingSet given =
                    stored == null ? sparql.bindings(prefixes) : stored.bind(sparql.terms(prefixes), prefixes);
            if (plan) {
                session.print(
                        connection.plan(new QueryCarrier(query), null, given).stripTrailing());
            } else {
                Format chosen = format != null ? format : Answers.forPeople(query);
                Answers.check(query, chosen);
                try (CloseableIteration<? extends BindingSet> solutions =
                        connection.evaluate(new QueryCarrier(query), null, given, true)) {
                    Answers.write(query, solutions, connection.prefixes(), chosen, session.out());
                }
            }
        }
        return true;
    }
}
