package dev.thence.sparql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.sail.ThenceConnection;
import dev.thence.sparql.exec.batch.QueryTuning;
import dev.thence.sparql.parse.Prefixes;
import dev.thence.sparql.parse.QueryParser;
import dev.thence.sparql.translate.QueryCarrier;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which way to join is chosen, on data where one way is plainly the best. */
class PlanTest extends SparqlCase {
    private static final int NODES = 4000;

    /** Only ten nodes are both left and right, where the planner expects all of the smaller class to be. */
    @BeforeEach
    void fill() {
        given(IntStream.range(0, NODES)
                .mapToObj(i -> ":n" + i + " :next :n" + (7 * i + 1) % NODES + " ; :other :n"
                        + (i % 100 == 0 ? 7 * i + 1 : i) % NODES
                        + (i % 2 == 0 ? " ; :value " + i : "")
                        + (i < NODES / 2 ? " ; a :Left" : "")
                        + (i >= NODES / 2 - 10 ? " ; a :Right ." : " ."))
                .collect(Collectors.joining("\n")));
    }

    private List<String> plan(String query) {
        try (ThenceConnection own = sail.getConnection()) {
            return own.plan(new QueryCarrier(QueryParser.parse(PREFIXES + query, null, Prefixes.NONE)), null)
                    .lines()
                    .toList();
        }
    }

    @Test
    void aSelectiveQueryStartsFromItsConstantAndSeeks() {
        assertThat(plan("SELECT * { ?b :next ?c . ?a :next ?b . :n1 :next ?a }"))
                .satisfiesExactly(
                        first -> assertThat(first).startsWith("Seek :n1 :next ?a"),
                        second -> assertThat(second).matches("(Seek|Merge) \\?a :next \\?b .*"),
                        third -> assertThat(third).matches("(Seek|Merge) \\?b :next \\?c .*"));
    }

    @Test
    void twoLargePatternsAreHashed() {
        String query = "SELECT (COUNT(*) AS ?n) { ?a :next ?b . ?a :other ?b }";
        assertThat(plan(query).get(1)).startsWith("Hash join");
        assertThat(answer(query)).isEqualTo("n=40");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", textBlock = """
            ?b :value ?v => n=5
            OPTIONAL { ?b :value ?v } => n=10
            FILTER EXISTS { ?b :value ?v } => n=5
            FILTER NOT EXISTS { ?b :value ?v } => n=5
            """)
    void noTableIsBuiltForFarFewerRowsThanWereEstimated(String step, String expected) {
        String query =
                "SELECT (COUNT(*) AS ?n) { { SELECT DISTINCT ?a { ?a a :Left, :Right } } BIND(?a AS ?b) " + step + " }";
        assertThat(answer(query)).isEqualTo(expected);
        assertThat(plan(query))
                .filteredOn(line -> line.contains("?b :value ?v"))
                .singleElement()
                .asString()
                .startsWith("  Seek")
                .contains("rows 0,");

        QueryTuning usual = QueryTuning.DEFAULT;
        sail.setTuning(
                new QueryTuning(usual.operatorBytes(), usual.spillBytes(), 2, 1, usual.rewrites(), usual.methods()));
        assertThat(answer(query)).as("with the seeks shared among cores").isEqualTo(expected);
    }
}
