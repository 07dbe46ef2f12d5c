package dev.thence.differential;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Regime;
import dev.thence.Seeds;
import dev.thence.Stores;
import dev.thence.Turtle;
import dev.thence.sail.ThenceRepository;
import dev.thence.sparql.exec.batch.QueryTuning;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.jena.sparql.ARQConstants;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.engine.QueryEngineRegistry;
import org.apache.jena.sparql.engine.ref.QueryEngineRef;
import org.apache.jena.sparql.exec.UpdateExec;
import org.eclipse.rdf4j.query.parser.ParsedQuery;
import org.eclipse.rdf4j.query.parser.sparql.SPARQLParser;
import org.eclipse.rdf4j.repository.RepositoryConnection;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random queries and updates, beside Jena. */
class RandomQueryTest {
    private static final int QUERIES = 50;
    private static final List<Regime> INFERRING = List.of(Regime.RDF, Regime.RDFS, Regime.OWL_RL, Regime.RULES);

    static IntStream seeds() {
        return Seeds.range(3);
    }

    private static String fill(Subject subject, RandomQueries random) {
        List<String> parts = List.of(random.data(16), random.data(6), random.data(2), random.data(1));
        subject.fill(random.data(10), parts);
        return String.join(" ", parts).replace('\n', ' ');
    }

    /** Under a regime, Jena is given the closure as plain data. The closure has tests of its own. */
    @ParameterizedTest
    @MethodSource("seeds")
    void queriesAgreeWithJenasReferenceEngine(int seed, @TempDir Path folder) {
        compare(seed, folder, false);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void queriesOfTripleTermsAgreeWithIt(int seed, @TempDir Path folder) {
        compare(seed, folder, true);
    }

    private static void compare(int seed, Path folder, boolean annotated) {
        RandomQueries random = new RandomQueries(Seeds.random(seed), false);
        random.annotated = annotated;
        Regime regime = seed % 2 == 0 ? Regime.SIMPLE : INFERRING.get(seed / 2 % INFERRING.size());
        try (Subject subject = new Subject(folder, random.random)) {
            subject.prepareFor(regime);
            String data = fill(subject, random);
            DatasetGraph dataset = Jena.dataset(Stores.quads(subject.sail.store(), regime));
            for (int i = 0; i < QUERIES; i++) {
                String query = random.query();
                // Jena gives a triple term a string form, where the standard has an error.
                if (annotated && query.contains("STR(")) {
                    continue;
                }
                QueryTuning tuning = subject.retune(8);
                String text = Turtle.expand(query);
                // The axioms are so many that the reference engine would take minutes over the products of open
                // patterns.
                if (regime == Regime.SIMPLE
                        || !query.matches(".*(\\?e|!\\(?:|\\*\\)| a ).*(\\?e|!\\(?:|\\*\\)| a ).*")) {
                    List<String> expected = Subject.comparable(query, Jena.reference(text, dataset));
                    assertThat(Subject.comparable(query, subject.rows(text, regime)))
                            .as("%s%nunder %s with %s%non %s", query, regime, tuning, data)
                            .isEqualTo(expected);
                }
            }
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void rdf4jsAlgebraGivesTheSameAnswers(int seed, @TempDir Path folder) {
        RandomQueries random = new RandomQueries(Seeds.random(seed), true);
        try (Subject subject = new Subject(folder, random.random)) {
            String data = fill(subject, random);
            for (int i = 0; i < QUERIES / 2; i++) {
                String query = random.query();
                if (query.startsWith("SELECT")) {
                    ParsedQuery parsed = new SPARQLParser().parseQuery(Turtle.expand(query), null);
                    assertThat(Subject.comparable(
                                    query, subject.rows(parsed.getTupleExpr(), parsed.getDataset(), Regime.SIMPLE)))
                            .as("%s%non %s", query, data)
                            .isEqualTo(Subject.comparable(query, subject.rows(Turtle.expand(query), Regime.SIMPLE)));
                }
            }
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void updatesLeaveTheSameDataAsJenas(int seed, @TempDir Path folder) {
        RandomQueries random = new RandomQueries(Seeds.random(seed), false);
        try (Subject subject = new Subject(folder, random.random)) {
            fill(subject, random);
            try (RepositoryConnection connection = new ThenceRepository(subject.sail).getConnection()) {
                for (int i = 0; i < QUERIES / 5; i++) {
                    DatasetGraph expected = Jena.dataset(Stores.quads(subject.sail.store(), Regime.SIMPLE));
                    Set<String> before = Jena.quads(expected);
                    String update = random.update();
                    QueryTuning tuning = subject.retune(8);
                    connection.prepareUpdate(Turtle.expand(update)).execute();
                    UpdateExec.dataset(expected)
                            .update(Turtle.expand(update))
                            .set(ARQConstants.registryQueryEngines, referenceEngine())
                            .execute();
                    assertThat(Jena.quads(Jena.dataset(Stores.quads(subject.sail.store(), Regime.SIMPLE))))
                            .as("%s%nwith %s%non %s", update, tuning, before)
                            .isEqualTo(Jena.quads(expected));
                }
            }
        }
    }

    @Test
    void anInvertedSequenceIsFollowedFromItsFarEnd(@TempDir Path folder) {
        try (Subject subject = new Subject(folder, Seeds.random(0))) {
            Stores.add(subject.sail.store(), ":a :p :b . :b :q :c");
            assertThat(subject.rows(Turtle.expand("SELECT * { ?x ^(:p/:q) ?y }"), Regime.SIMPLE))
                    .containsExactly("{x=<http://example.org/c>, y=<http://example.org/a>}");
        }
    }

    private static QueryEngineRegistry referenceEngine() {
        QueryEngineRegistry engines = new QueryEngineRegistry();
        engines.add(QueryEngineRef.getFactory());
        return engines;
    }
}
