package dev.thence.sparql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Regime;
import dev.thence.sail.ThenceRepository;
import dev.thence.sparql.exec.batch.QueryTuning;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Scans of a property whose asserted and inferred triples alternate in the index. */
class ClosureScanTest extends SparqlCase {
    /** The chain has 40 links, so some of the sizes end a batch just where the asserted triples end. */
    @ParameterizedTest
    @ValueSource(ints = {1, 7, 8, 1024})
    void eachTripleComesOnceWhereverABatchEnds(int batchRows) {
        sail.store().write(() -> {}, transaction -> transaction.maintain(Regime.OWL_RL));
        given(IntStream.range(0, 40)
                .mapToObj(i -> ":n" + i + " :before :n" + (i + 1) + " . ")
                .collect(Collectors.joining(
                        "",
                        ":before a <" + OWL.TRANSITIVEPROPERTY + "> . ",
                        ":n40 :after :n0 . :after <" + OWL.INVERSEOF + "> :before .")));
        QueryTuning usual = QueryTuning.DEFAULT;
        sail.setTuning(new QueryTuning(
                usual.operatorBytes(),
                usual.spillBytes(),
                batchRows,
                usual.parallelRows(),
                usual.rewrites(),
                usual.methods()));
        sail.setRegime(Regime.OWL_RL);
        connection.close();
        connection = new ThenceRepository(sail).getConnection();

        assertThat(
                        answer(
                                "SELECT (COUNT(*) AS ?n) (COUNT(DISTINCT CONCAT(STR(?a), STR(?b))) AS ?pairs) { ?a :before ?b }"))
                .isEqualTo("n=820 pairs=820");
        assertThat(answer("SELECT ?b (COUNT(*) AS ?n) { ?a :before ?b } GROUP BY ?b ORDER BY DESC(?n) LIMIT 2"))
                .isEqualTo("b=:n40 n=40; b=:n39 n=39");
        assertThat(answer("SELECT (COUNT(*) AS ?n) { SELECT DISTINCT ?b { ?a :before ?b } }"))
                .isEqualTo("n=40");
        assertThat(answer("SELECT (COUNT(*) AS ?n) { SELECT DISTINCT ?b { ?a :after ?b } }"))
                .isEqualTo("n=40");
    }
}
