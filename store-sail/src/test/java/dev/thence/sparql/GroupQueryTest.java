package dev.thence.sparql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Regime;
import dev.thence.Stores;
import dev.thence.sail.ThenceRepository;
import dev.thence.sail.ThenceSail;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.eclipse.rdf4j.repository.RepositoryConnection;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Queries over equal names and like restrictions, beside a store in which every triple of the closure is asserted. */
class GroupQueryTest extends SparqlCase {
    private static final String QUERIES = """
            SELECT (COUNT(*) AS ?n) { ?s ?p ?o }
            SELECT ?p (COUNT(*) AS ?n) { ?s ?p ?o } GROUP BY ?p
            SELECT ?o (COUNT(*) AS ?n) { ?s :size ?o } GROUP BY ?o
            SELECT ?s (SUM(?o) AS ?n) { ?s :size ?o } GROUP BY ?s
            SELECT ?c (COUNT(*) AS ?n) { ?s a ?c } GROUP BY ?c
            SELECT DISTINCT ?s { ?s :knows ?o }
            SELECT DISTINCT ?o { ?s :knows ?o }
            SELECT DISTINCT ?p { ?s ?p :n7 }
            SELECT (COUNT(DISTINCT ?s) AS ?a) (COUNT(DISTINCT ?o) AS ?b) { ?s ?p ?o }
            SELECT * { ?s :size ?v FILTER(?v > 3 && ?v <= 6) }
            SELECT * { ?s :code ?v FILTER(?v > 103 && ?v <= 106) }
            SELECT * { ?s :other ?v FILTER(?v >= 107) }
            SELECT (COUNT(*) AS ?n) { ?s :other ?v FILTER(?v < 104) }
            SELECT * { ?s :size ?v } ORDER BY DESC(?v) ?s LIMIT 15
            SELECT ?v { ?s :other ?v } ORDER BY ?v LIMIT 3
            SELECT ?v { ?s :other ?v } ORDER BY DESC(?v) LIMIT 3
            SELECT (MIN(?v) AS ?a) (MAX(?v) AS ?b) (AVG(?v) AS ?c) { ?s :other ?v }
            SELECT (MIN(?v) AS ?a) (MAX(?v) AS ?b) { ?s :size ?v }
            SELECT (COUNT(*) AS ?n) { ?a :knows ?b . ?b :knows ?c . ?c :knows ?a }
            SELECT * { ?a a :Person ; :size ?v ; :knows :m3 }
            SELECT * { ?a :knows ?a }
            SELECT * { :n5 :knows+ ?b }
            SELECT * { ?a ^:knows* :m9 }
            SELECT * { ?a a :Person FILTER NOT EXISTS { ?a :knows :m4 } }
            SELECT * { ?a a :Person OPTIONAL { ?a :size ?v } MINUS { :n3 owl:sameAs ?a } }
            SELECT ?g (COUNT(*) AS ?n) { GRAPH ?g { ?s :knows ?o } } GROUP BY ?g
            SELECT * { ?c rdfs:subClassOf [ owl:onProperty :partOf ; owl:someValuesFrom :Body ] }
            SELECT ?c (COUNT(*) AS ?n) { ?c rdfs:subClassOf ?d FILTER(isIRI(?c)) } GROUP BY ?c
            SELECT (COUNT(*) AS ?n) { :hand a ?r . ?r owl:equivalentClass ?q }
            ASK { :n11 owl:sameAs :n2 . :n4 :knows :m8 }
            """;

    private static String each(int count, IntFunction<String> triples) {
        return IntStream.range(0, count).mapToObj(triples).collect(Collectors.joining(" "));
    }

    /** Each group has more members than are stored in full. */
    private static String data() {
        String restriction = " sc [ owl:onProperty :partOf ; owl:someValuesFrom %s ] .";
        return "PREFIX owl: <" + OWL.NAMESPACE + "> :code a owl:FunctionalProperty . :knows rdfs:domain :Person . "
                + each(12, i -> ":n" + i + " owl:sameAs :n" + (i + 1) + " ; :size " + i + " .")
                + each(11, i -> ":m" + i + " owl:sameAs :m0 .")
                + each(10, i -> ":x :code " + (100 + i) + " .")
                + each(12, i -> ":C" + i + restriction.formatted(i % 4 == 0 ? ":Arm" : ":Body"))
                + " :Arm sc :Body . :hand :partOf :arm . :arm a :Arm . :y :other 105, 50 ; :size 4.5 ; :knows :n9 ."
                + " :n2 :knows :m5, :n6 . :g { :m7 :knows :y }";
    }

    @TestFactory
    Stream<DynamicTest> everyAnswerIsThatOfTheWholeClosure(@TempDir Path folder) {
        sail.store().write(() -> {}, transaction -> transaction.maintain(Regime.OWL_RL));
        given(data());
        Set<Statement> closure = Stores.quads(sail.store(), Regime.OWL_RL);
        sail.setRegime(Regime.OWL_RL);
        sail.setUnionDefaultGraph(true);
        connection.close();
        connection = new ThenceRepository(sail).getConnection();

        ThenceSail plain = new ThenceSail(folder);
        plain.setRegime(Regime.SIMPLE);
        plain.setUnionDefaultGraph(true);
        RepositoryConnection reference = new ThenceRepository(plain).getConnection();
        Stores.commit(plain.store(), List.of(), closure);
        return table(QUERIES, row -> {
                    String query = "PREFIX owl: <" + OWL.NAMESPACE + "> " + row[0];
                    String expected = answer(reference.prepareQuery(PREFIXES + query), query.contains("ORDER BY"));
                    assertThat(answer(query)).isEqualTo(expected).isNotEqualTo("none");
                })
                .onClose(() -> {
                    reference.close();
                    plain.shutDown();
                });
    }
}
