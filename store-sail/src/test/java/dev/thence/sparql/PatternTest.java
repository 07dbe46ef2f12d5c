package dev.thence.sparql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Turtle;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Graph patterns, paths and solution modifiers, in the cases where engines tend to differ from the standard. */
class PatternTest extends SparqlCase {
    @TestFactory
    Stream<DynamicTest> paths() {
        return answers(
                ":film :cast :x, :y . :x :name 'X' ; :knows :y . :y :name 'Y' ; :knows :z . :z :knows :x . :g { :x :knows :w }",
                """
SELECT ?f { ?f :cast/:name 'X', 'Y' } => f=:film
SELECT ?n { :film :cast/:name ?n ; :cast/:knows :z } => n='X'; n='Y'
SELECT ?s { ?s ^!:knows :film } => s=:x; s=:y
SELECT ?o { :x !(:name|^:knows) ?o } => o=:film; o=:y
SELECT ?o { :z !() ?o } => o=:x
SELECT ?o { :x ^(^:cast/:cast) ?o } => o=:x; o=:y
SELECT ?o { :y (^(^:cast/:cast))+ ?o } => o=:x; o=:y
SELECT ?o { :film (:cast|:cast) ?o } => o=:x; o=:x; o=:y; o=:y
SELECT ?o { :film (:cast|:cast)+ ?o } => o=:x; o=:y
SELECT ?o { :x :knows+ ?o } => o=:x; o=:y; o=:z
SELECT ?o { :x :knows? ?o } => o=:x; o=:y
SELECT ?s { ?s :knows+ ?s } => s=:x; s=:y; s=:z
SELECT ?o { :absent :knows* ?o } => o=:absent
SELECT ?s { ?s :knows* 7 } => s=7
SELECT ?o { VALUES ?s { :absent } ?s :knows* ?o } => none
SELECT (COUNT(*) AS ?n) { ?s :nothing* ?o } => n=6
SELECT ?g ?o { GRAPH ?g { :x :knows* ?o } } => g=:g o=:w; g=:g o=:x
ASK { GRAPH :absent { :x :knows* :x } } => false
""");
    }

    @TestFactory
    Stream<DynamicTest> scopes() {
        return answers(":a :p 1 ; :n 20 . :b :p 1 . :g { :a :q :g, :h } :h { :b :q 2 }", """
SELECT ?s ?k { ?s :p 1 OPTIONAL { ?s :n ?n } BIND(COALESCE(IF(?n > 10, 'big', 'small'), 'unknown') AS ?k) } => k='big' s=:a; k='unknown' s=:b
SELECT ?s { ?s :p 1 OPTIONAL { ?s :n ?n } FILTER(IF(?n > 10, true, false) || !BOUND(?n)) } => s=:a; s=:b
SELECT ?s { ?s :n ?n { FILTER(BOUND(?n)) } } => none
SELECT ?s ?k { ?s :n ?n { BIND(?n AS ?k) } } => s=:a
SELECT ?s ?k { ?s :n ?n OPTIONAL { BIND(1 AS ?k) FILTER(?n > 5) } } => k=1 s=:a
SELECT ?s { ?s :p 1 OPTIONAL { FILTER(false) } } => s=:a; s=:b
SELECT ?s { ?s :p 1 MINUS { ?x :n ?y } } => s=:a; s=:b
SELECT ?s { ?s :p 1 FILTER NOT EXISTS { ?x :n ?y } } => none
SELECT ?s { ?s :p 1 FILTER EXISTS { ?s :p 1 MINUS { ?s :n ?n } } } => s=:b
SELECT ?s { ?s :p 1 FILTER EXISTS { SELECT ?s { ?s :n ?n } } } => s=:a
SELECT ?s { ?s :p 1 FILTER EXISTS { SELECT ?n { ?s :n ?n } } } => s=:a; s=:b
SELECT ?s { ?s :p ?o { SELECT ?s { ?s :n ?o } } } => s=:a
SELECT ?g { GRAPH ?g { } } => g=:g; g=:h
SELECT ?g { GRAPH ?g { ?s :q ?g } } => g=:g
SELECT ?g { GRAPH ?g { FILTER(BOUND(?g)) } } => none
SELECT ?g ?n { GRAPH ?g { SELECT (COUNT(*) AS ?n) { ?s :q ?o } } } => g=:g n=2; g=:h n=1
SELECT ?g ?o { GRAPH ?g { OPTIONAL { :b :q ?o } } } => g=:g; g=:h o=2
SELECT ?s { GRAPH ?g { ?s :q ?o MINUS { ?x :q ?y } } } => s=:a; s=:a; s=:b
""");
    }

    @TestFactory
    Stream<DynamicTest> freshValues() {
        return answers(":a :n 1 ; :p :x, :y . :b :p :x", """
SELECT (COUNT(DISTINCT ?id) AS ?c) { { SELECT (UUID() AS ?id) {} } ?s :p ?o } => c=1
SELECT (COUNT(DISTINCT ?id) AS ?c) { ?s :p ?o { BIND(UUID() AS ?id) } } => c=1
SELECT (COUNT(DISTINCT ?id) AS ?c) { ?s :p ?o BIND(UUID() AS ?id) } => c=3
SELECT (COUNT(DISTINCT ?id) AS ?c) { BIND(STRUUID() AS ?id) ?s :p ?o } => c=1
SELECT (COUNT(DISTINCT RAND()) AS ?c) { ?s :p ?o } => c=3
SELECT (COUNT(DISTINCT ?b) AS ?c) { :a :n ?k OPTIONAL { :a :p ?o } BIND(BNODE('x') AS ?b) } => c=2
SELECT (COUNT(DISTINCT ?t) AS ?c) { ?s :p ?o BIND(NOW() AS ?t) } => c=1
""");
    }

    @TestFactory
    Stream<DynamicTest> aggregates() {
        return answers(
                ":a :n 5, 'n/a'^^xsd:integer ; :p 1, 2 . :b :p 2 ; :d 'PT10M'^^xsd:dayTimeDuration, 'PT9M'^^xsd:dayTimeDuration",
                """
SELECT (SUM(?n) AS ?x) { ?s :n ?n FILTER(isNumeric(?n)) } => x=5
SELECT (SUM(?n) AS ?x) (COUNT(?n + 1) AS ?c) { ?s :n ?n } => c=1
SELECT (COUNT(*) AS ?c) (SUM(?o) AS ?s) (AVG(?o) AS ?a) (MIN(?o) AS ?m) (GROUP_CONCAT(DISTINCT ?o) AS ?t) { ?x :none ?o } => a=0 c=0 s=0 t=''
SELECT ?x (COUNT(*) AS ?c) { ?x :none ?o } GROUP BY ?x => none
SELECT (SUM(?n) AS ?x) (MAX(?n) AS ?m) { ?s :p 2 OPTIONAL { ?s :n ?n FILTER(isNumeric(?n)) } } => m=5
SELECT (SUM(DISTINCT ?o) AS ?x) (COUNT(DISTINCT *) AS ?c) (AVG(DISTINCT ?o) AS ?a) { ?s :p ?o } => a=1.5 c=3 x=3
SELECT (COUNT(DISTINCT *) AS ?c) { [] :p ?o } => c=2
SELECT (GROUP_CONCAT(?o ; SEPARATOR = '|') AS ?t) { SELECT ?o { ?s :p ?o } ORDER BY DESC(?o) } => t='2|2|1'
SELECT (SUM(?v) AS ?x) { VALUES ?v { 1000 0.000001 0.0000001 -3 1000000000000000000000 } } => x=1000000000000000000997.0000011
SELECT (SUM(?v) AS ?x) { VALUES ?v { 1.5 2.5 } FILTER(?v > 0) } HAVING (DATATYPE(SUM(?v)) = xsd:decimal) => x='4'^^xsd:decimal
SELECT (SUM(999999999990 + ?a + ?b) AS ?x) { VALUES ?a { 0 1 2 3 4 } VALUES ?b { 0 1 2 3 } } => x=19999999999870
SELECT (SUM(?v) AS ?x) { VALUES ?v { 1 'PT1M'^^xsd:dayTimeDuration } } => -
SELECT (SUM(?v) AS ?x) { VALUES ?v { 'PT1M'^^xsd:dayTimeDuration 1 } } => -
SELECT (SUM(?d) AS ?x) { ?s :d ?d } => x='PT19M'^^xsd:dayTimeDuration
SELECT ?k (COUNT(*) AS ?c) { ?s :p ?o } GROUP BY (0.5 / (?o - 1) AS ?k) => c=1; c=2 k=0.5
SELECT ?s { ?s :p ?o } GROUP BY ?s ORDER BY COUNT(*) => s=:b; s=:a
SELECT ?s (COUNT(*) AS ?c) { ?s :p ?o } GROUP BY ?s HAVING (?c > 1) => c=2 s=:a
SELECT ?o { ?s :p ?o } HAVING (?o < 2) => o=1
ASK { ?s :p ?o } GROUP BY ?s HAVING (COUNT(*) > 1) => true
ASK { ?s :p ?o } GROUP BY ?s HAVING (COUNT(*) > 2) => false
SELECT ?d { ?s :d ?d } ORDER BY ?d => d='PT9M'^^xsd:dayTimeDuration; d='PT10M'^^xsd:dayTimeDuration
""");
    }

    @TestFactory
    Stream<DynamicTest> modifiersAndForms() {
        return answers(":a :n 1 ; :v 1, 'x' . :b :n 2 ; :r [ :n 3 ]", """
SELECT * { ?s :n 1 } VALUES (?s ?tag) { (:a 'first') } => s=:a tag='first'
SELECT (COUNT(*) AS ?c) { ?s :n ?o } VALUES ?s { :b } => c=3
SELECT ?v { ?s :v ?v FILTER(?v != '') } => v='x'; v=1
ASK { :a :n ?o } OFFSET 1 => false
ASK { :a :n ?o } LIMIT 0 => false
SELECT ?o { ?s :n ?o } ORDER BY ?o LIMIT 99999999999999999999 OFFSET 2 => o=3
SELECT ?o { VALUES ?o { 2 :a UNDEF 10 1.5 } } ORDER BY ?o => -; o=:a; o=1.5; o=2; o=10
SELECT DISTINCT ?s { ?s :n|:v ?o FILTER(isIRI(?s) && isNumeric(?o)) } ORDER BY DESC(?o) => s=:b; s=:a
CONSTRUCT { } { ?s :n ?o } => none
CONSTRUCT { _:b :q ?o } { _:b :n ?o FILTER(?o = 1) } => [] :q 1
CONSTRUCT { ?o :of ?s . ?s ?o 1 . ?s :p ?unbound . ?s :is ?o } { ?s :n ?o FILTER(?o = 1) } => :a :is 1
CONSTRUCT WHERE { :a :n ?o } => :a :n 1
DESCRIBE :b => :b :n 2; :b :r []; [] :n 3
DESCRIBE :b ?s { ?s :v 'nothing' } => :b :n 2; :b :r []; [] :n 3
DESCRIBE :a :b => :a :n 1; :a :v 'x'; :a :v 1; :b :n 2; :b :r []; [] :n 3
""");
    }

    @TestFactory
    Stream<DynamicTest> theCallersBindingsHoldEverywhere() {
        given(":a :p 1 ; :q 2 . :b :p 3");
        return table("""
SELECT ?s ?o { ?s :p ?o } => o=1 s=:a
SELECT ?o { { SELECT ?o { ?s :p ?o } } } => o=1
SELECT ?s (COUNT(*) AS ?n) { ?s ?p ?o } GROUP BY ?s => n=2 s=:a
SELECT ?o { ?s :p ?o MINUS { ?s :q ?z } } => none
SELECT ?s { VALUES ?s { :b } } => none
SELECT ?o { BIND(:b AS ?s) ?s :p ?o } => none
ASK { FILTER(BOUND(?s)) } => true
CONSTRUCT { ?s :r ?o } { :b :p ?o } => :a :r 3
""", row -> {
            org.eclipse.rdf4j.query.Query query = connection.prepareQuery(PREFIXES + row[0]);
            query.setBinding("s", Turtle.iri("a"));
            assertThat(answer(query, false)).isEqualTo(row[1]);
        });
    }
}
