package dev.thence.spark.query;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import dev.thence.Regime;
import dev.thence.quad.SupportCounts;
import dev.thence.spark.relation.QueryTerms;
import dev.thence.spark.relation.Relation;
import dev.thence.spark.table.DatasetFolder;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Term;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.data.PseudoGraph;
import dev.thence.sparql.data.QueryDataset;
import dev.thence.term.Ids;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** The graphs that one query reads, under its regime. Constants, graphs and the regime all become filters of the table's scan. */
final class Graphs {
    private static final List<String> PLACES = List.of("s", "p", "o", "g");

    private final QueryTerms terms;
    private final Dataset<Row> quads;
    private final Column inDefault;
    private final boolean defaultIsOneGraph;

    /** What {@code FROM NAMED} lists, or null for all the named graphs. */
    private final @Nullable List<IRI> named;

    /** With {@code union}, a query that names no graphs has all of them as its default graph. */
    Graphs(
            SparkSession spark,
            DatasetFolder.Commit commit,
            QueryTerms terms,
            Regime regime,
            boolean union,
            org.eclipse.rdf4j.query.@Nullable Dataset listed) {
        this.terms = terms;
        this.quads = commit.quads().version().frame(spark).where(col("level").geq((long) SupportCounts.level(regime)));
        if (listed == null) {
            inDefault = union ? lit(true) : col("g").equalTo(Ids.NONE);
            defaultIsOneGraph = !union || commit.summary().inNamedGraphs() == 0;
            named = null;
        } else {
            inDefault = among(listed.getDefaultGraphs());
            defaultIsOneGraph = listed.getDefaultGraphs().size() <= 1;
            named = listed.getNamedGraphs().stream()
                    .filter(name -> !isUnnamed(name) && terms.isStored(name))
                    .toList();
        }
    }

    static boolean isUnnamed(Value name) {
        return QueryDataset.isUnnamedGraph(name) || name.stringValue().equals(PseudoGraph.JENA_UNNAMED);
    }

    private Column among(Collection<IRI> names) {
        return names.isEmpty()
                ? lit(false)
                : col("g").isin(names.stream()
                        .map(name -> isUnnamed(name) ? Ids.NONE : terms.id(name))
                        .toArray());
    }

    private Dataset<Row> inNamedGraphs() {
        return quads.where(named == null ? col("g").gt(Ids.NONE) : among(named));
    }

    Relation match(Pattern.Triple pattern) {
        Dataset<Row> source = pattern.inTerm()
                ? terms.tripleTerms()
                : pattern.graph() == null ? quads.where(inDefault) : inNamedGraphs();
        Relation matches = match(source, pattern::at);
        return pattern.graph() == null && !defaultIsOneGraph ? matches.distinct() : matches;
    }

    /** One solution for each named graph that a term matches. */
    Relation names(Term name) {
        if (named == null) {
            return match(inNamedGraphs(), place -> place == 3 ? name : null).distinct();
        }
        Variable graph = new Variable(0, "graph");
        Relation all = terms.values(Pattern.Values.of(graph, named));
        return match(all.rows().select(all.column(graph).as("g")), place -> place == 3 ? name : null);
    }

    private Relation match(Dataset<Row> source, IntFunction<@Nullable Term> places) {
        Column condition = lit(true);
        Map<Variable, Column> columns = new LinkedHashMap<>();
        for (int place = 0; place < PLACES.size(); place++) {
            Column column = col(PLACES.get(place));
            Term term = places.apply(place);
            Column required = term instanceof Constant constant
                    ? lit(terms.id(constant.value()))
                    : term instanceof Variable variable ? columns.putIfAbsent(variable, column) : null;
            condition = required == null ? condition : condition.and(column.equalTo(required));
        }
        return Relation.of(source.where(condition), columns, variable -> Relation.Form.ID, VarSet.of(columns.keySet()));
    }
}
