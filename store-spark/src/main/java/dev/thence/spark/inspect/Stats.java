package dev.thence.spark.inspect;

import static org.apache.spark.sql.functions.col;

import dev.thence.Regime;
import dev.thence.quad.SupportCounts;
import dev.thence.spark.table.DatasetFolder;
import dev.thence.spark.table.TableVersion;
import dev.thence.spark.table.TermIds;
import dev.thence.term.Ids;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;

/** Counts a data set's triples under each regime, its graphs, terms and bytes. */
public final class Stats {
    private Stats() {}

    /** The figures by the names that a store's have, in their order. */
    public static Map<String, Long> of(SparkSession spark, DatasetFolder.Commit commit) {
        TableVersion table = commit.quads().version();
        Dataset<Row> quads = table.frame(spark);
        boolean oneGraph = commit.summary().inNamedGraphs() == 0;
        Dataset<Row> triples = oneGraph
                ? quads
                : quads.groupBy("s", "p", "o").agg(functions.max("level").as("level"));
        List<Row> byLevel = triples.groupBy("level").count().collectAsList();
        Map<String, Long> figures = new LinkedHashMap<>();
        for (Regime regime : List.of(Regime.SIMPLE, Regime.RDF, Regime.RDFS)) {
            figures.put(
                    "triples, " + regime,
                    byLevel.stream()
                            .filter(row -> row.getLong(0) >= SupportCounts.level(regime))
                            .mapToLong(row -> row.getLong(1))
                            .sum());
        }
        figures.put("asserted quads", commit.summary().asserted());
        figures.put(
                "named graphs",
                oneGraph
                        ? 0
                        : quads.where(col("g").gt(Ids.NONE))
                                .select("g")
                                .distinct()
                                .count());
        figures.put("terms", commit.terms().version().rows() + TermIds.VOCABULARY.size());
        figures.put("commits", commit.summary().commit());
        figures.put("bytes", table.bytes() + commit.terms().version().bytes());
        return figures;
    }
}
