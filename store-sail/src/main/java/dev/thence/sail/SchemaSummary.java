package dev.thence.sail;

import com.google.common.collect.ImmutableList;
import dev.thence.sparql.parse.Prefixes;
import dev.thence.sparql.parse.QueryParser;
import dev.thence.sparql.translate.QueryCarrier;
import java.util.List;
import org.eclipse.rdf4j.common.iteration.CloseableIteration;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.SKOS;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.impl.EmptyBindingSet;
import org.eclipse.rdf4j.query.impl.ListBindingSet;
import org.jspecify.annotations.Nullable;

/**
 * The classes and the properties that a store's triples use, under a connection's regime. Each list has the most used first,
 * and at most {@link #MAX_TERMS}.
 */
public record SchemaSummary(long triples, List<SchemaSummary.Entry> classes, List<SchemaSummary.Entry> properties) {
    /**
     * A class or a property.
     *
     * @param label one of its {@code rdfs:label}s or {@code skos:prefLabel}s, in English if there is one, or null
     * @param count its instances, or its triples
     */
    public record Entry(IRI term, @Nullable Literal label, long count) {}

    public static final int MAX_TERMS = 1000;

    public static SchemaSummary of(ThenceConnection connection) {
        List<BindingSet> all =
                select(connection, "SELECT (COUNT(*) AS ?count) { ?s ?p ?o }", EmptyBindingSet.getInstance());
        return new SchemaSummary(
                count(all.get(0)), entries(connection, "?s a ?term"), entries(connection, "?s ?term ?o"));
    }

    private static List<Entry> entries(ThenceConnection connection, String pattern) {
        String query = "SELECT ?term (COUNT(*) AS ?count) { " + pattern
                + " } GROUP BY ?term HAVING (isIRI(?term)) ORDER BY DESC(?count) ?term LIMIT " + MAX_TERMS;
        return select(connection, query, EmptyBindingSet.getInstance()).stream()
                .map(row -> new Entry((IRI) row.getValue("term"), label(connection, row.getValue("term")), count(row)))
                .toList();
    }

    private static @Nullable Literal label(ThenceConnection connection, Value term) {
        String query = "SELECT ?label { ?term rdfs:label|<" + SKOS.PREF_LABEL + "> ?label FILTER(isLiteral(?label)) } "
                + "ORDER BY DESC(langMatches(LANG(?label), 'en')) LANG(?label) STR(?label) LIMIT 1";
        List<BindingSet> labels = select(connection, query, new ListBindingSet(List.of("term"), term));
        return labels.isEmpty() ? null : (Literal) labels.get(0).getValue("label");
    }

    private static long count(BindingSet row) {
        return ((Literal) row.getValue("count")).longValue();
    }

    private static List<BindingSet> select(ThenceConnection connection, String query, BindingSet given) {
        try (CloseableIteration<? extends BindingSet> rows = connection.evaluate(
                new QueryCarrier(QueryParser.parse(query, null, Prefixes.NONE)), null, given, true)) {
            return ImmutableList.copyOf(rows);
        }
    }
}
