package dev.thence.sparql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Regime;
import dev.thence.sparql.budget.Budget;
import dev.thence.sparql.data.SnapshotIteration;
import dev.thence.sparql.parse.Prefixes;
import dev.thence.sparql.parse.QueryParser;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.impl.EmptyBindingSet;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The work of a query follows its answer. It is counted in checks of the query's budget, so the counts do not depend on the machine. */
class QueryWorkTest extends SparqlCase {
    private static final int ROWS = 2000;

    /** Trying every pair of rows takes over 15,000. */
    private static final long LINEAR = 600;

    private static String each(int count, String separator, IntFunction<String> part) {
        return IntStream.range(0, count).mapToObj(part).collect(Collectors.joining(separator));
    }

    private long work(String pattern, int expectedRows) {
        Budget budget = Budget.unlimited();
        dev.thence.sparql.algebra.Query query = QueryParser.parse(
                PREFIXES + (pattern.startsWith("SELECT") ? pattern : "SELECT * { " + pattern + " }"),
                null,
                Prefixes.NONE);
        try (SnapshotIteration<BindingSet> rows = Evaluation.start(
                sail.store().snapshot(),
                Evaluation.Settings.local(Regime.SIMPLE, budget),
                query,
                null,
                EmptyBindingSet.getInstance())) {
            assertThat(rows.stream().count()).as(pattern).isEqualTo(expectedRows);
        }
        return budget.checks();
    }

    /** The two sides spell each value differently. */
    static Stream<Arguments> values() {
        OffsetDateTime noon = OffsetDateTime.parse("2020-01-01T12:00:01Z");
        return Stream.of(
                pair(
                        "dates",
                        i -> "'" + noon.toLocalDate().plusDays(i) + "Z'^^xsd:date",
                        i -> "'" + noon.toLocalDate().plusDays(i) + "+00:00'^^xsd:date"),
                pair(
                        "instants",
                        i -> "'" + noon.plusMinutes(i) + "'^^xsd:dateTime",
                        i -> "'" + noon.plusMinutes(i).withOffsetSameInstant(ZoneOffset.ofHours(2))
                                + "'^^xsd:dateTime"),
                pair(
                        "milliseconds",
                        i -> "" + (1_700_000_000_000L + i),
                        i -> "'" + (1_700_000_000_000L + i) + "'^^xsd:long"),
                pair(
                        "long decimals",
                        i -> "1.00000000000000000000" + (10_000 + i),
                        i -> "1.00000000000000000000" + (10_000 + i) + "0"),
                pair("doubles and integers", i -> (1_700_000_000_000L + i) + "e0", i -> "" + (1_700_000_000_000L + i)),
                pair("durations", i -> "'PT" + i + "M'^^xsd:duration", i -> "'PT" + 60 * i + "S'^^xsd:dayTimeDuration"),
                pair("strings", i -> "'v" + i + "'", i -> "'v" + i + "'^^xsd:token"));
    }

    private static Arguments pair(String name, IntFunction<String> left, IntFunction<String> right) {
        return Arguments.of(Named.of(name, left), right);
    }

    @ParameterizedTest
    @MethodSource("values")
    void aJoinOnEqualValuesIsHashedWhateverItCompares(IntFunction<String> left, IntFunction<String> right) {
        given(each(ROWS, " ", i -> ":s" + i + " :p " + left.apply(i) + " . :t" + i + " :q " + right.apply(i) + " ."));
        assertThat(work("?s :p ?a . ?t :q ?b FILTER(?a = ?b)", ROWS)).isLessThan(LINEAR);
        assertThat(work("?s :p ?a FILTER(?a IN (" + each(ROWS, ", ", right) + "))", ROWS))
                .isLessThan(LINEAR);
    }

    @TestFactory
    Stream<DynamicTest> aJoinOnEqualValuesIsHashedWhereverItStands() {
        given(each(
                ROWS,
                " ",
                i -> ":s" + i + " :p 'v" + i + "' . :t" + i + " :q 'v" + 2 * i + "' ; :upper 'V" + 2 * i + "' ; :n "
                        + 2 * i + " ; :letter 'v' ."));
        return table(
                """
?s :p ?a OPTIONAL { ?t :q ?b FILTER(?a = ?b) } => 2000
?s :p ?a FILTER NOT EXISTS { ?t :q ?b FILTER(?a = ?b) } => 1000
?s :p ?a FILTER EXISTS { ?t :upper ?b FILTER(LCASE(?b) = ?a) } => 1000
?s :p ?a . ?t :upper ?b FILTER(LCASE(?a) = LCASE(?b)) => 1000
?s :p ?a . ?t :q ?b FILTER(?a = ?b && ?s != ?t) => 1000
?s :p ?a . ?t :upper ?b BIND(LCASE(?b) AS ?c) FILTER(?a = ?c) => 1000
?s :p ?a . ?t :letter ?l ; :n ?n FILTER(?a = CONCAT(?l, STR(?n))) => 1000
?s :p ?a { SELECT ?b { ?t :q ?b } } FILTER(?a = ?b) => 1000
?s :p ?a { ?t :q ?b } UNION { ?t :upper ?b } FILTER(?a = ?b) => 1000
""", row -> assertThat(work(row[0], Integer.parseInt(row[1]))).isLessThan(LINEAR));
    }

    @Test
    void theCountWouldShowAJoinThatTriesEveryPair() {
        given(each(ROWS, " ", i -> ":s" + i + " :p " + i + " ."));
        assertThat(work("?s :p ?a . ?t :p ?b FILTER(STR(?a) >= STR(?b) && STR(?a) <= STR(?b))", ROWS))
                .isGreaterThan(10 * LINEAR);
    }

    @TestFactory
    Stream<DynamicTest> aSubqueryIsComputedOnlyForTheKeysThatAreAskedFor() {
        given(each(10 * ROWS, " ", i -> ":e" + i + " :p " + i + " ; :q 1 .") + " :e5 a :Rare");
        long whole = work("{ SELECT ?s (COUNT(*) AS ?c) { ?s ?p ?o } GROUP BY ?s }", 10 * ROWS);
        return table("""
VALUES ?s { :e5 } { SELECT ?s (COUNT(*) AS ?c) { ?s ?p ?o } GROUP BY ?s } FILTER(?c = 3)
?s a :Rare { SELECT ?s (MAX(?o) AS ?c) { ?s :p ?o } GROUP BY ?s } FILTER(?c = 5)
?s a :Rare OPTIONAL { SELECT ?s (COUNT(*) AS ?c) { ?s ?p ?o } GROUP BY ?s } FILTER(?c = 3)
VALUES ?s { :e5 } { SELECT DISTINCT ?s { ?s ?p ?o } }
""", row -> assertThat(work(row[0], 1)).isLessThan(whole / 10));
    }

    @TestFactory
    Stream<DynamicTest> noKeyIsPassedInWhereThatWouldChangeTheAnswer() {
        return answers(":a :p 1 . :b :p 2 , 3", """
SELECT * { VALUES ?s { :b } { SELECT ?s { ?s :p ?o } ORDER BY ?o LIMIT 1 } } => none
SELECT * { VALUES ?s { :b } { SELECT (COUNT(?s) AS ?c) { ?s :p ?o } } } => c=3 s=:b
SELECT * { VALUES ?s { :c } { SELECT ?s (COUNT(*) AS ?c) { ?s :p ?o } GROUP BY ?s } } => none
SELECT * { VALUES ?s { :b UNDEF } { SELECT ?s (COUNT(*) AS ?c) { ?s :p ?o } GROUP BY ?s } } => c=1 s=:a; c=2 s=:b; c=2 s=:b
""");
    }

    @Test
    void aLongListOfStringsCostsWhatValuesDoes() {
        given(each(20 * ROWS, " ", i -> ":s" + i + " :p 'v" + i + "' ."));
        long values = work("?s :p ?v VALUES ?v { " + each(500, " ", i -> "'v" + 7 * i + "'") + " }", 500);
        assertThat(work("?s :p ?v FILTER(?v IN (" + each(500, ", ", i -> "'v" + 7 * i + "'") + "))", 500))
                .isLessThan(2 * values);
        assertThat(work("?s :p ?v FILTER(" + each(500, " || ", i -> "?v = 'v" + 7 * i + "'") + ")", 500))
                .isLessThan(2 * values);
    }

    @TestFactory
    Stream<DynamicTest> onlyTheGraphsThatMatterAreRead() {
        given(each(5 * ROWS, " ", i -> ":g" + i + " { :n" + i + " :next :m" + i + " . :m" + i + " :next :end } ")
                + ":n7 a :C . :n8 a :C");
        long whole = work("SELECT ?g { GRAPH ?g {} }", 5 * ROWS);
        return table(
                """
?s a :C . GRAPH ?g { ?s :next+ ?o } => 4
GRAPH ?g { :n7 :next+ ?o } => 2
GRAPH ?g { ?s :next+ :m7 } => 1
SELECT ?g { GRAPH ?g {} } LIMIT 10 => 10
SELECT ?g { GRAPH ?g { BIND(1 AS ?x) } } LIMIT 10 => 10
""", row -> assertThat(work(row[0], Integer.parseInt(row[1]))).isLessThan(whole / 3));
    }

    @TestFactory
    Stream<DynamicTest> aNarrowRangeOrTheFirstRowsAreSeeks() {
        int rows = 60_000;
        given(each(
                rows,
                " ",
                i -> ":s" + i + " :k :k" + i % 3 + " ; :v "
                        + (i % 100 == 0 ? "'NaN'^^xsd:double" : i * 7919 % rows + (i % 2 == 0 ? ".50" : "")) + " ; :t '"
                        + Instant.parse("2020-01-01T00:00:00Z").plusSeconds(i * 7919L % rows) + "'^^xsd:dateTime ."));
        long scan = work("?s :v ?v FILTER(STR(?v) = '7')", 1);
        return Stream.of(
                        Map.entry("?s :v ?v FILTER(?v > 1000 && ?v < 1021)", 20),
                        Map.entry("?s :v ?v ; :k ?k FILTER(?v = 1001e0)", 1),
                        Map.entry("?s :v ?v FILTER(?v IN (7, 9, 12.5) || ?v > 1e9)", 3),
                        Map.entry(
                                "?s :t ?t FILTER(?t >= '2020-01-01T02:00:00+01:00'^^xsd:dateTime - 'PT10S'^^xsd:duration && ?t < '2020-01-01T01:00:00Z'^^xsd:dateTime)",
                                10),
                        Map.entry("?s :t ?t FILTER(?t > NOW() - 'PT1H'^^xsd:duration)", 0),
                        Map.entry(
                                "{ SELECT (MAX(?u) AS ?last) { ?x :t ?u } } ?s :t ?t FILTER(?t > ?last - 'PT5S'^^xsd:duration)",
                                5),
                        Map.entry("SELECT * { ?s :t ?t ; :k :k1 } ORDER BY DESC(?t) LIMIT 10", 10),
                        Map.entry("SELECT * { ?s :v ?v } ORDER BY ?v LIMIT 10", 10),
                        Map.entry("SELECT (MIN(?v) AS ?least) (MAX(?v) AS ?most) { ?s :v ?v }", 1))
                .map(query -> DynamicTest.dynamicTest(
                        query.getKey(),
                        () -> assertThat(work(query.getKey(), query.getValue())).isLessThan(scan / 20)));
    }
}
