package dev.thence.job;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import dev.thence.io.write.Format;
import dev.thence.sail.ThenceConnection;
import dev.thence.sparql.Answers;
import dev.thence.sparql.algebra.Query;
import dev.thence.sparql.budget.Budget;
import dev.thence.sparql.parse.QueryParser;
import dev.thence.sparql.translate.QueryCarrier;
import java.io.IOException;
import java.util.List;
import org.eclipse.rdf4j.common.iteration.CloseableIteration;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.impl.EmptyBindingSet;
import org.jspecify.annotations.Nullable;

/** Writes a query's answer, in a format that suits it if none is given, or its plan. */
public record QueryJob(
        SparqlRequest sparql,
        @JsonSetter(nulls = Nulls.SET) @Nullable Format format,
        boolean plan) implements Job {
    @Override
    public Effect effect() {
        return Effect.READS;
    }

    @Override
    public List<String> texts() {
        return List.of(sparql.text());
    }

    @Override
    public boolean run(JobContext session) throws IOException {
        try (ThenceConnection connection = sparql.connect(session);
                Budget.Meter meter = new Budget.Meter(session.budget())) {
            Query query = sparql.parse(QueryParser::parse, connection.prefixes(), meter);
            if (plan) {
                session.print(connection.plan(new QueryCarrier(query), null).stripTrailing());
            } else {
                Format chosen = format != null ? format : Answers.forPeople(query);
                Answers.check(query, chosen);
                try (CloseableIteration<? extends BindingSet> solutions =
                        connection.evaluate(new QueryCarrier(query), null, EmptyBindingSet.getInstance(), true)) {
                    Answers.write(query, solutions, connection.prefixes(), chosen, session.out());
                }
            }
        }
        return true;
    }
}
