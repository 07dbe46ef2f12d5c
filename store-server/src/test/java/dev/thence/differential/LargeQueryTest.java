package dev.thence.differential;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Regime;
import dev.thence.Seeds;
import dev.thence.Stores;
import dev.thence.Turtle;
import dev.thence.sparql.exec.batch.QueryTuning;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.jena.sparql.core.DatasetGraph;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.util.Statements;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Analytic queries on data that crosses batches, blocks, layers and spills, with each method and rewrite on and off. */
class LargeQueryTest {
    private static final int NODES = 1500;
    private static final int TUNINGS = 3;

    private static final List<String> QUERIES = List.of(
            "SELECT (COUNT(*) AS ?n) { ?a :p ?b . ?b :q ?c }",
            "SELECT (COUNT(*) AS ?n) { ?a :p ?b . ?a :q ?c . ?a :v ?d }",
            "SELECT ?a ?b ?c { ?a :p ?b . ?b :p ?c . ?a :q ?c }",
            "SELECT ?a { ?a a :C1, :C2 ; :v 3 }",
            "SELECT ?a ?b ?c { ?a :p ?b OPTIONAL { ?b :q ?c } }",
            "SELECT ?a ?c ?d { ?a :v ?b OPTIONAL { ?a :q ?c . ?c :v ?d FILTER(?d > ?b) } }",
            "SELECT (COUNT(*) AS ?n) (COUNT(?c) AS ?m) { ?a :p ?b OPTIONAL { { ?b :q ?c } UNION { ?c :p ?b } } }",
            "SELECT ?a ?b { ?a :p ?b MINUS { ?b :q ?c . ?c a :C1 } }",
            "SELECT ?a ?c { ?a a :C1 OPTIONAL { ?a :q ?c } MINUS { ?c :v 2 } }",
            "SELECT ?a ?b { ?a :p ?b FILTER NOT EXISTS { ?b :q ?c } }",
            "SELECT ?a { ?a :v ?b FILTER EXISTS { ?a :p ?c . ?c :v ?d FILTER(?d < ?b) } }",
            "SELECT ?b (COUNT(*) AS ?n) (SUM(?d) AS ?s) (MAX(?t) AS ?m) { ?a :p ?b ; :v ?d ; :t ?t } GROUP BY ?b",
            "SELECT ?k (COUNT(DISTINCT ?b) AS ?n) (COUNT(DISTINCT ?a) AS ?m) { ?a :p ?b ; :t ?t } GROUP BY (SUBSTR(?t, 1, 3) AS ?k)",
            "SELECT ?p (COUNT(*) AS ?n) { ?s ?p ?o } GROUP BY ?p",
            "SELECT (COUNT(DISTINCT ?o) AS ?n) { ?s ?p ?o }",
            "SELECT (COUNT(*) AS ?n) { ?s ?p ?s }",
            "SELECT (SUM(STRLEN(?t)) AS ?n) (MIN(?t) AS ?m) { ?a :t ?t FILTER(CONTAINS(?t, '1')) }",
            "SELECT ?g (COUNT(*) AS ?n) { GRAPH ?g { ?a :p ?b } ?b :v ?c } GROUP BY ?g",
            "SELECT DISTINCT ?b ?d { ?a :p ?b ; :v ?d }",
            "SELECT DISTINCT (CONCAT(?t, STR(?d)) AS ?k) { ?a :t ?t ; :v ?d }",
            "SELECT ?t ?a ?b { ?a :p ?b ; :t ?t } ORDER BY DESC(?t) ?a ?b",
            "SELECT ?t ?a { ?a :t ?t ; :p ?b } ORDER BY STRLEN(?t) DESC(?t) ?a LIMIT 40 OFFSET 25",
            "SELECT DISTINCT ?b { ?a :p ?b ; :t ?t } ORDER BY ?t ?b",
            "SELECT ?b (COUNT(*) AS ?n) { ?a :p ?b } GROUP BY ?b ORDER BY DESC(?n) ?b LIMIT 10",
            "SELECT ?a ?n ?m { { SELECT ?a (COUNT(*) AS ?n) { ?a :p ?b } GROUP BY ?a } { SELECT ?c (COUNT(*) AS ?m) { ?c :q ?d } GROUP BY ?c } FILTER(?a = ?c && ?n > 2) }",
            "SELECT (COUNT(*) AS ?n) { ?a :v 1 ; a :C1 . ?b :v 2 ; a :C2 FILTER(STR(?a) < STR(?b)) }",
            "SELECT ?a ?k { { SELECT ?a ?k { ?a :v ?b BIND(?b + 100 AS ?k) } } { SELECT DISTINCT ?k { ?c :v ?d BIND(?d + 103 AS ?k) } } }",
            "SELECT (COUNT(*) AS ?n) { ?a :r+ ?b }",
            "SELECT ?a ?b { ?a :v 0 ; (:r|^:r)* ?b . ?b a :C2 }");

    static IntStream seeds() {
        return Seeds.range(16);
    }

    /** A few nodes have a great many of the triples. */
    private static String data(Draws draws, int triples) {
        Supplier<String> node = () -> ":n" + draws.random.nextInt(draws.oneIn(8) ? 10 : NODES);
        return Stream.generate(() -> node.get()
                        + switch (draws.random.nextInt(8)) {
                            case 0, 1 -> " :p " + node.get();
                            case 2, 3 -> " :q " + node.get();
                            case 4 -> " :v " + draws.random.nextInt(8);
                            case 5 -> " :t 't" + draws.random.nextInt(900) + "'";
                            case 6 -> " a :C" + draws.random.nextInt(3);
                            default -> draws.oneIn(3) ? " :r :n" + draws.random.nextInt(NODES) : " a :C1";
                        })
                .map(triple -> draws.oneIn(10) ? draws.pick(":g", ":h") + " { " + triple + " }" : triple + " .")
                .limit(triples)
                .collect(Collectors.joining("\n"));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void everyWayToEvaluateAgreesWithJena(int seed, @TempDir Path folder) {
        Draws draws = new Draws(Seeds.random(seed));
        try (Subject subject = new Subject(folder, draws.random)) {
            Regime regime = List.of(Regime.SIMPLE, Regime.RDFS, Regime.RULES).get(seed % 3);
            subject.prepareFor(regime);
            String doomed = data(draws, 500);
            subject.fill(data(draws, 500), List.of(data(draws, 5000) + doomed, data(draws, 800), data(draws, 30)));
            Stores.remove(subject.sail.store(), doomed);
            // Some come back in another graph, and so lie next to their own deletions.
            Stores.add(
                    subject.sail.store(),
                    doomed.lines()
                            .filter(line -> line.endsWith("."))
                            .limit(60)
                            .collect(Collectors.joining(" ", ":late { ", " }")));

            boolean union = seed % 2 == 1;
            subject.sail.setUnionDefaultGraph(union);
            Set<Statement> quads = Stores.quads(subject.sail.store(), regime);
            if (union) {
                quads.addAll(quads.stream().map(Statements::stripContext).toList());
            }
            DatasetGraph dataset = Jena.dataset(quads);
            for (String query : QUERIES) {
                List<String> expected = Subject.comparable(query, Jena.usual(Turtle.expand(query), dataset));
                assertThat(expected).as(query).isNotEmpty();
                for (int i = 0; i < TUNINGS; i++) {
                    QueryTuning tuning = subject.retune(400);
                    assertThat(Subject.comparable(query, subject.rows(Turtle.expand(query), regime)))
                            .as("%s with %s", query, tuning)
                            .isEqualTo(expected);
                }
            }
        }
    }
}
