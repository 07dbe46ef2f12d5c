package dev.thence.sparql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thence.sparql.budget.Budget;
import dev.thence.sparql.exec.batch.QueryTuning;
import dev.thence.sparql.optimize.Optimizer;
import dev.thence.sparql.plan.JoinMethod;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.rdf4j.query.QueryResults;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Work that does not fit its share of the heap goes to disk, up to a limit, and leaves nothing behind. */
class SpillTest extends SparqlCase {
    private void allow(long spillBytes) {
        given(IntStream.range(0, 3000)
                .mapToObj(i -> ":n" + i + " :p " + i + " ; :q :n" + i / 2 + " .")
                .collect(Collectors.joining()));
        sail.setTuning(new QueryTuning(
                10_000,
                spillBytes,
                100,
                Long.MAX_VALUE,
                EnumSet.allOf(Optimizer.Rewrite.class),
                EnumSet.of(JoinMethod.HASH)));
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", textBlock = """
SELECT ?o { ?s :p ?o } ORDER BY DESC(?o) OFFSET 2999 => o=0
SELECT (COUNT(*) AS ?n) { SELECT DISTINCT (CONCAT(STR(?o), STR(?o)) AS ?t) { ?s :q ?o } } => n=1500
SELECT (MIN(?n) AS ?m) (COUNT(*) AS ?c) { SELECT ?o (COUNT(*) AS ?n) { ?s :q ?o } GROUP BY ?o } => c=1500 m=2
SELECT (SUM(?a - ?b) AS ?n) { ?s :p ?a ; :q ?o . ?o :p ?b } => n=2250000
""")
    void theAnswerIsTheSameAndTheLimitHolds(String query, String expected) throws IOException {
        allow(Long.MAX_VALUE);
        assertThat(answer(query)).isEqualTo(expected);
        allow(1000);
        assertThatThrownBy(() -> answer(query))
                .isInstanceOf(Budget.TooLargeException.class)
                .hasMessageContainingAll("MB of disk", "thence.spill.megabytes");
        Path temporary = sail.store().newTemporary();
        String suffix = temporary.toString().substring(temporary.toString().lastIndexOf('.'));
        try (Stream<Path> left = Files.list(temporary.getParent())) {
            assertThat(left).noneMatch(file -> file.toString().endsWith(suffix));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
CONSTRUCT { ?s :is :seen . :all :has ?s } WHERE { ?s :shares ?b . ?t :shares ?b } | 600
DESCRIBE ?t { ?s :shares ?b . ?t :shares ?b }                                     | 303
""")
    void aGraphAnswerHasEachTripleOnceInAnyRoom(String query, int triples) {
        given(IntStream.range(0, 300)
                .mapToObj(i -> ":n" + i + " :shares _:b" + i % 3 + " . _:b" + i % 3 + " :tag " + i % 3 + " .")
                .collect(Collectors.joining(" ")));
        QueryTuning usual = QueryTuning.DEFAULT;
        for (QueryTuning tuning :
                List.of(usual, new QueryTuning(2000, usual.spillBytes(), 50, 1, usual.rewrites(), usual.methods()))) {
            sail.setTuning(tuning);
            assertThat(QueryResults.asList(
                            connection.prepareGraphQuery(PREFIXES + query).evaluate()))
                    .hasSize(triples)
                    .doesNotHaveDuplicates();
        }
    }

    /** Batches of two rows make a few hundred keys too many for the cache. No disk is allowed, as the heap has room. */
    @ParameterizedTest
    @CsvSource(delimiterString = " => ", textBlock = """
    SELECT (COUNT(*) AS ?n) (SUM(?k) AS ?t) { SELECT DISTINCT ?k ?z { ?s :p ?v BIND(?v - 1000 * xsd:integer(?v / 1000) AS ?k) } } => n=1000 t=499500
    SELECT (COUNT(*) AS ?n) { SELECT DISTINCT ?o (STR(?o) AS ?t) { ?s :q ?o } } => n=1500
    SELECT (COUNT(*) AS ?n) (MIN(?c) AS ?m) (SUM(?t) AS ?u) { SELECT (COUNT(*) AS ?c) (SUM(?v) AS ?t) { ?s :p ?v } GROUP BY (FLOOR(?v / 3)) } => m=3 n=1000 u=4498500
    """)
    void keysThatOutgrowTheCacheArePartitionedInMemory(String query, String expected) {
        allow(0);
        QueryTuning usual = QueryTuning.DEFAULT;
        sail.setTuning(new QueryTuning(usual.operatorBytes(), 0, 2, Long.MAX_VALUE, usual.rewrites(), usual.methods()));
        assertThat(answer(query)).isEqualTo(expected);
    }
}
