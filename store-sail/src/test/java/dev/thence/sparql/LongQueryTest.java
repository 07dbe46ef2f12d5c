package dev.thence.sparql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.rdf4j.query.MalformedQueryException;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Queries as programs write them, with thousands of parts. */
class LongQueryTest extends SparqlCase {
    private static String repeat(int times, String separator, IntFunction<String> part) {
        return IntStream.range(0, times).mapToObj(part).collect(Collectors.joining(separator));
    }

    @TestFactory
    Stream<DynamicTest> areAnswered() {
        given(":a :p0 0 ; :p1999 1999 ; :next :a . :b :p0 7");
        Map<String, String> answers = new LinkedHashMap<>();
        answers.put(
                "SELECT * { ?s :p0 ?o " + repeat(2000, " ", i -> "OPTIONAL { ?s :p" + (i + 1) + " ?v" + i + " }")
                        + " }",
                "o=0 s=:a v1998=1999; o=7 s=:b");
        answers.put(
                "SELECT ?v1999 { ?s :p0 ?o " + repeat(2000, " ", i -> "OPTIONAL { ?s :next/:p" + i + " ?v" + i + " }")
                        + " }",
                "-; v1999=1999");
        answers.put(
                "SELECT ?v2000 { :b :p0 ?v0 " + repeat(2000, " ", i -> "BIND(?v" + i + " + 1 AS ?v" + (i + 1) + ")")
                        + " }",
                "v2000=2007");
        answers.put("SELECT ?o { " + repeat(10_000, " UNION ", i -> "{ :a :p" + i + " ?o }") + " }", "o=0; o=1999");
        answers.put(
                "SELECT ?v1999 { " + repeat(10_000, " UNION ", i -> "{ :a :p" + i + " ?v" + i + " }") + " }",
                "-; v1999=1999");
        answers.put(
                "SELECT ?v2000 { " + repeat(2000, " ", i -> "?v" + i + " :next ?v" + (i + 1) + " .") + " }",
                "v2000=:a");
        answers.put("SELECT ?s { ?s :p0 ?o FILTER(" + repeat(20_000, " || ", i -> "?o = " + (i + 1)) + ") }", "s=:b");
        answers.put("SELECT ?s { ?s :p0 ?o FILTER(?s IN (" + repeat(50_000, ", ", i -> ":n" + i) + ", :a)) }", "s=:a");
        answers.put("SELECT ?s { ?s :p0 ?o " + repeat(5000, " ", i -> "FILTER(?o != " + (i + 1) + ")") + " }", "s=:a");
        answers.put(
                "SELECT ?s { ?s :p0 ?o " + repeat(2000, " ", i -> "MINUS { ?s :p" + (i + 1) + " ?x }") + " }", "s=:b");
        answers.put("SELECT (" + repeat(20_000, " + ", i -> "1") + " AS ?x) { }", "x=20000");
        answers.put(
                "SELECT ?s { ?s :p0 0 " + repeat(40, " ", i -> "OPTIONAL { ?s :next ?v" + i) + " }".repeat(41), "s=:a");
        answers.put(
                "SELECT ?s { ?s :p0 ?o " + repeat(40, " ", i -> "FILTER EXISTS { ?s :next ?v" + i) + " }".repeat(41),
                "s=:a");
        answers.put(repeat(40, " ", i -> "SELECT ?s { ?s :p0 0 {") + " }".repeat(80), "s=:a");
        return answers.entrySet().stream()
                .map(each -> DynamicTest.dynamicTest(
                        each.getKey().substring(0, 60),
                        () -> assertThat(answer(each.getKey())).isEqualTo(each.getValue())));
    }

    @Test
    void nestingThatIsTooDeepIsRefusedInWords() {
        assertThatThrownBy(() -> answer("ASK " + "{".repeat(100_000) + "}".repeat(100_000)))
                .isInstanceOf(MalformedQueryException.class)
                .hasMessageContaining("nested too deeply");
    }
}
