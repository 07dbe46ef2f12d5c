package dev.thence.sparql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thence.Seeds;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.eclipse.rdf4j.query.MalformedQueryException;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** The productions of the grammar, and what is said of text that breaks them. */
class GrammarTest extends SparqlCase {
    private static final String QUERIES = """
select $o where { :a :p ?o . filter(?o=1) } => o=1
BASE <http://example.org/x/y> SELECT ?o { <../a> <../p> ?o FILTER(?o < 2) } => o=1
BASE <http://example.org/> PREFIX base: <> SELECT (IRI('b') AS ?x) { base:a base:p 1 } => x=:b
SELECT REDUCED ?s { ?s a :C ; ; :p 1 ; } => s=:a
SELECT ?x { :a :p ?n BIND(?n-1*2 AS ?x) } => x=-1; x=0
SELECT ?x { :a :p ?n BIND(?n+1/2 -1 AS ?x) } => x=0.5; x=1.5
SELECT (1-2-3 AS ?x) (8/2/2 = 2 AS ?y) (-2 * -2 AS ?z) {} => x=-4 y=true z=4
SELECT (true || false && false AS ?x) (1<2 &&2>1 AS ?y) {} => x=true y=true
SELECT ?x { :a :p 1. :a :p ?x. FILTER(?x = 2.) } => malformed
SELECT ?x { :a :p 1. :a :p ?x. FILTER(?x = 2.0) } => x=2
SELECT (STRLEN('''a'b''' ) AS ?x) (STRLEN("\\t\\u00e9\\U0001F600\\\\") AS ?y) {} => x=3 y=4
\\u0053ELECT (STRLEN("\\\\u0041") AS ?x) {} => x=6
SELECT (STR(:a\\.b%20c.d) AS ?x) (STR(:1:2) AS ?y) {} => x='http://example.org/a.b%20c.d' y='http://example.org/1:2'
SELECT ?1é { :a :list (?1é [ :p ?y ]) } # comment => 1é=1
SELECT ?y { (1 [ :p ?y ]) } => y=3
SELECT ?s { ?s :empty ( ) } => s=:a
SELECT * { [ :p 1, ?o ] a :C } => o=1; o=2
SELECT * { _:x :p 1 . FILTER(true) _:x :p ?o } => o=1; o=2
SELECT * { VALUES () { () () } } => -; -
SELECT * { VALUES ?x { } } => none
SELECT * { VALUES ?x { -1 +1.0 TRUE 'a'@en-GB } } ORDER BY STR(?x) => x=+1.0; x=-1; x='a'@en-GB; x=true
SELECT * { { :a :p 1 } UNION { } UNION { :a :p 9 } . OPTIONAL { } . MINUS { } } => -; -
SELECT ?o { :a :p ?o FILTER isNumeric(?o) FILTER xsd:boolean(?o - 1) FILTER NOT EXISTS { ?o :p [] } } => o=2
SELECT ?o { :a :p ?o } ORDER BY ASC(0) DESC(?o) STR(?o) (?o) OFFSET 0 LIMIT 1 => o=2
SELECT ?o (COUNT(*) AS ?n) ((?n + 1) AS ?m) { :a :p ?o } GROUP BY ?o STR(?o) (1) HAVING (true) (?o > 1) => m=2 n=1 o=2
SELECT ?o FROM :g FROM NAMED :h { :a :p ?o } => o=7
SELECT ?o { :a (((:p)))|^a ?o FILTER(?o > 1) } => o=2
CONSTRUCT { :a :q [ :r 1 ] . } WHERE { } LIMIT 1 => :a :q []; [] :r 1
DESCRIBE * { ?s :p 3 FILTER(false) } => none
SELECT * { BIND(1 AS ?x) BIND(2 AS ?x) } => malformed
SELECT (1 AS ?x) { ?x :p ?o } => malformed
SELECT ?o { ?s :p ?o } GROUP BY ?s => malformed
SELECT * { ?s :p ?o } GROUP BY ?s => malformed
SELECT * { ?s :p ?o FILTER(COUNT(*) > 1) } => malformed
SELECT (SUM(COUNT(*)) AS ?x) { } => malformed
SELECT * { _:x :p 1 OPTIONAL { _:x :p 2 } } => malformed
SELECT * { VALUES (?a ?b) { (1) } } => malformed
SELECT * { ?s :p ?o ?s :p ?o } => malformed
SELECT * { ?s ?p+ ?o } => malformed
SELECT (STRLEN() AS ?x) { } => malformed
SELECT (1 < 2 < 3 AS ?x) { } => malformed
SELECT ("C:\\users" AS ?x) { } => malformed
SELECT ('\\uD800' AS ?x) { } => malformed
SELECT * { } LIMIT -1 => malformed
SELECT * { } LIMIT 1 LIMIT 1 => malformed
CONSTRUCT WHERE { ?s :p ?o FILTER(true) } => malformed
""";

    @TestFactory
    Stream<DynamicTest> queries() {
        given(":a a :C ; :p 1, 2 ; :list (1 [ :p 3 ]) ; :empty () . :g { :a :p 7 }");
        return table(QUERIES, row -> {
            if (row[1].equals("malformed")) {
                assertThatThrownBy(() -> answer(row[0]))
                        .isInstanceOf(MalformedQueryException.class)
                        .hasMessageMatching("line 1, column \\d+: .*");
            } else {
                assertThat(answer(row[0])).isEqualTo(row[1]);
            }
        });
    }

    @TestFactory
    Stream<DynamicTest> anErrorSaysWhereWhatWasFoundAndWhatWasExpected() {
        connection.setNamespace("ub", "http://example.org/university#");
        return table(
                """
SELCT * {} => line 1, column 1: found "SELCT", but expected SELECT, ASK, CONSTRUCT, DESCRIBE, PREFIX or BASE
SELECT * {¶  ?s ?p } => line 2, column 9: found "}", but expected
SELECT * { ?s ?p ?o => found the end of the text
SELECT * { ?s a ub:Professor } => line 1, column 17: the prefix ub: is not declared => PREFIX ub: <http://example.org/university#>
SELECT * { ?s ?p 'open } => line 1, column 18:
""",
                row -> assertThatThrownBy(() -> connection.prepareQuery(row[0].replace('¶', '\n')))
                        .hasMessageContainingAll(Arrays.copyOfRange(row, 1, row.length)));
    }

    /** Valid requests are cut up and spliced. Whatever comes of that is run or refused in words, and never with a Java class's name. */
    @Test
    void noTextMakesTheParserOrTheEngineFail() {
        given(":a a :C ; :p 1, 2");
        List<String> tokens = Stream.concat(QUERIES.lines(), UpdateTest.UPDATES.lines())
                .flatMap(line -> Arrays.stream(line.split("(?<=[ (){}])|(?=[(){}])")))
                .toList();
        List<String> samples = Stream.concat(QUERIES.lines(), UpdateTest.UPDATES.lines())
                .map(line -> line.split(" => ")[0])
                .toList();
        int[] accepted = {0};
        Seeds.range(1).forEach(seed -> {
            Random random = Seeds.random(seed);
            for (int i = 0; i < 100; i++) {
                StringBuilder text = new StringBuilder(samples.get(random.nextInt(samples.size())));
                for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
                    int at = random.nextInt(text.length() + 1);
                    text.replace(
                            at,
                            at + random.nextInt(4),
                            random.nextInt(4) == 0
                                    ? Character.toString(random.nextInt(0x180))
                                    : tokens.get(random.nextInt(tokens.size())));
                }
                accepted[0] += isAccepted(text.toString(), () -> answer(text.toString())) ? 1 : 0;
                accepted[0] += isAccepted(text.toString(), () -> connection.prepareUpdate(PREFIXES + text)) ? 1 : 0;
            }
        });
        assertThat(accepted[0]).isPositive();
    }

    private static boolean isAccepted(String text, Runnable request) {
        Throwable refusal = org.assertj.core.api.Assertions.catchThrowable(request::run);
        if (refusal != null) {
            assertThat(refusal)
                    .as(text)
                    .hasMessageMatching("(?s)line \\d+, column \\d+: .*|.*unknown function.*")
                    .message()
                    .doesNotContain("Exception", "java.");
        }
        return refusal == null;
    }

    @TestFactory
    Stream<DynamicTest> aKeywordNeedsNoSpaceAfterIt() {
        return answers(":a :p 1", """
ASK { FILTERsameTerm(1, 1) } => true
SELECTDISTINCT ?o { ?s ?p ?o FILTERNOTEXISTS { ?o ?p ?s } } => o=1
SELECT ?o { ?s ?p ?o } ORDERBY ?o LIMIT1 => o=1
""");
    }
}
