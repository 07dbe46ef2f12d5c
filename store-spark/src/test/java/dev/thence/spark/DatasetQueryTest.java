package dev.thence.spark;

import dev.thence.Regime;
import dev.thence.Seeds;
import dev.thence.Turtle;
import dev.thence.differential.RandomQueries;
import dev.thence.spark.task.Cluster;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Queries on a data set beside the same queries on a store. */
class DatasetQueryTest {
    static IntStream seeds() {
        return Seeds.range(Math.max(2, 3 * Sparks.sample()));
    }

    private static BesideAStore load(Path folder, String trig, Map<Cluster.Size, Integer> sizes) {
        new SparkDataset(Sparks.session(sizes), folder.resolve("data").toString())
                .load(List.of(Sparks.file(folder, "data.trig", Turtle.PREFIXES + trig)));
        return new BesideAStore(folder.resolve("data"), sizes);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void randomQueriesGiveAStoresAnswers(int seed, @TempDir Path folder) throws IOException {
        Random random = Seeds.random(seed);
        RandomQueries queries = new RandomQueries(random, false);
        queries.annotated = seed % 3 == 2;
        Map<Cluster.Size, Integer> sizes = seed % 2 == 0
                ? Map.of()
                : Map.of(Cluster.Size.DRIVER_ROWS, 2, Cluster.Size.FEW_ROWS, 2, Cluster.Size.HASHED_SERIALS, 4);
        try (BesideAStore pair = load(folder, queries.data(25), sizes)) {
            for (int i = 0; i < 6; i++) {
                pair.compare(
                        Turtle.PREFIXES + queries.query(), Regime.values()[random.nextInt(3)], random.nextBoolean());
            }
        }
    }

    @TestFactory
    Stream<DynamicTest> whatRandomQueriesLeaveOut(@TempDir Path folder) {
        BesideAStore pair = load(folder, """
                :a :p :b, :c ; :n 1, 2.5, 1e1 ; :name "Ann"@en-GB, "é", "z" ; :has [ :has [ :n 7 ] ] .
                :b :p :c ; :n 2, 2.0, 123456789012345678901234567890, -0.1 ; :name "ann"@en-gb, "Ann"@EN-gb ; :on "2026-01-02"^^xsd:date .
                :c :n "x" ; :took "PT1H"^^xsd:dayTimeDuration, "PT5M"^^xsd:dayTimeDuration . [] :about :c .
                :a :at "POINT(1 2)"^^<http://www.opengis.net/ont/geosparql#wktLiteral> . :b :at "POINT(1 3)"^^<http://www.opengis.net/ont/geosparql#wktLiteral> .
                :g { :a :p :d . :d :p :e } :h { :a :p :b }
                """, Map.of());
        return """
                SELECT ?o { ?s ?p ?o FILTER(isLiteral(?o) && !sameTerm(?o, 2.0)) } ORDER BY DESC(?o) #ordered
                SELECT DISTINCT ?s { ?s :n ?n FILTER(isIRI(?s)) } ORDER BY DESC(?n) LIMIT 2 OFFSET 1 #ordered
                SELECT ?s (SUM(?n) AS ?sum) (AVG(DISTINCT ?n) AS ?mean) (MAX(?n) AS ?most) (COUNT(DISTINCT ?n) AS ?count) { ?s :n ?n } GROUP BY ?s
                SELECT (SUM(?t) AS ?sum) (STRLEN(GROUP_CONCAT(DISTINCT ?s; SEPARATOR="--")) AS ?length) { ?s :took ?t }
                SELECT (COUNT(*) AS ?n) (SUM(?o) AS ?sum) (MIN(?o) AS ?least) (GROUP_CONCAT(?o) AS ?text) { ?s :absent ?o }
                SELECT ?s { BIND(STRLANG("Ann", "En-Gb") AS ?name) ?s :name ?name }
                SELECT ?x ?X { VALUES (?x ?X) { (:a :nowhere) (UNDEF "new") } }
                SELECT * { ?s :p ?o LATERAL { SELECT ?s (COUNT(*) AS ?n) { ?s :n ?v } GROUP BY ?s } }
                SELECT * { VALUES ?s { :a :b :e } LATERAL { SELECT ?s ?v { ?s :name ?v } ORDER BY DESC(STR(?v)) LIMIT 1 } FILTER(?s != :b) }
                SELECT * { GRAPH ?g { SELECT (COUNT(*) AS ?n) { ?s :p :d } } }
                SELECT * { GRAPH ?g { :a :p* ?o } }
                SELECT * { :nowhere :p* ?o }
                SELECT * { ?s :p ?o OPTIONAL { ?o :n ?n FILTER(?n > 1 && NOT EXISTS { ?s :on ?day }) } }
                SELECT * FROM :g FROM :h FROM NAMED :h { { ?s :p ?o } UNION { GRAPH ?g {} } }
                CONSTRUCT { ?o :of ?s . ?s :label [ :text ?o ] } { ?s :took ?o }
                DESCRIBE :a ?x { ?x :took ?t }
                SELECT * { ?s :at ?v . ?t :at ?w FILTER(<http://www.opengis.net/def/function/geosparql/metricDistance>(?v, ?w) < 1e5) }
                ASK { :c a rdfs:Resource }
                """.lines()
                .map(text -> DynamicTest.dynamicTest(
                        text,
                        () -> pair.compare(
                                Turtle.PREFIXES + text, text.startsWith("ASK") ? Regime.RDFS : Regime.SIMPLE, true)))
                .onClose(pair::close);
    }
}
