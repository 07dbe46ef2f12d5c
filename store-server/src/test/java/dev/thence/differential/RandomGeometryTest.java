package dev.thence.differential;

import dev.thence.Regime;
import dev.thence.Seeds;
import dev.thence.Stores;
import dev.thence.Turtle;
import dev.thence.limit.Cancellation;
import dev.thence.sail.ThenceConnection;
import dev.thence.sail.ThenceRepository;
import dev.thence.sparql.exec.batch.QueryTuning;
import dev.thence.sparql.plan.JoinMethod;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.jena.sparql.core.DatasetGraph;
import org.eclipse.rdf4j.repository.RepositoryConnection;
import org.eclipse.rdf4j.repository.sail.SailRepositoryConnection;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import static org.assertj.core.api.Assertions.assertThat;
import org.eclipse.rdf4j.query.explanation.Explanation;

class RandomGeometryTest {
    private static final String PREFIXES = Turtle.PREFIXES + RandomGeometries.PREFIXES;

    static IntStream seeds() {
        return Seeds.range(5);
    }

    private static QueryTuning only(JoinMethod... methods) {
        QueryTuning usual = QueryTuning.DEFAULT;
        return new QueryTuning(usual.operatorBytes(), usual.spillBytes(), 7, 1, usual.rewrites(), Set.of(methods));
    }

    private static List<String> rows(RepositoryConnection connection, String query) {
        return Jena.rows(connection.prepareTupleQuery(PREFIXES + query).evaluate()).stream().sorted().toList();
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theIndexChangesNoAnswer(int seed, @TempDir Path folder) {
        Random random = Seeds.random(seed);
        RandomGeometries draw = new RandomGeometries(random, false);
        int indexed = 0;
        try (Subject subject = new Subject(folder, random);
                SailRepositoryConnection connection = new ThenceRepository(subject.sail).getConnection()) {
            ThenceConnection thence = (ThenceConnection) connection.getSailConnection();
            connection.prepareUpdate(PREFIXES + "INSERT DATA { :exactlyAt rdfs:subPropertyOf :at . :s1 owl:sameAs :s2 }").execute();
            subject.sail.store().write(Cancellation.NEVER, transaction -> transaction.setRules(
                    PREFIXES + "RULE { ?s :at ?c } WHERE { ?s a :C1 ; :exactlyAt ?w BIND(geof:centroid(?w) AS ?c) }"));
            for (int step = 0; step < 5; step++) {
                connection.begin();
                connection.prepareUpdate(PREFIXES + "INSERT DATA { " + draw.triples(7) + " GRAPH :g { " + draw.triples(2) + " } } ;"
                        + "DELETE WHERE { :s" + random.nextInt(9) + " ?p ?o }").execute();
                for (int n = 0; n < 8; n++) {
                    if (n == 3) {
                        (random.nextInt(3) == 0 ? (Runnable) connection::rollback : (Runnable) connection::commit).run();
                    } else if (n == 6 && random.nextInt(4) == 0) {
                        subject.sail.store().compact();
                    }
                    thence.setRegime(Regime.values()[random.nextInt(Regime.values().length)]);
                    String query = draw.query();
                    subject.sail.setTuning(only(JoinMethod.SEEK, JoinMethod.HASH));
                    List<String> scanned = rows(connection, query);
                    // With no other method allowed, the index is used wherever it can be.
                    subject.sail.setTuning(only(JoinMethod.SPATIAL));
                    indexed += connection.prepareTupleQuery(PREFIXES + query).explain(Explanation.Level.Optimized).toString().contains("Spatial index") ? 1 : 0;
                    assertThat(rows(connection, query)).as(query).isEqualTo(scanned);
                    QueryTuning tuning = subject.retune(16);
                    assertThat(rows(connection, query)).as("%s with %s", query, tuning).isEqualTo(scanned);
                }
            }
        }
        assertThat(indexed).isGreaterThan(12);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aRuleConcludesWhatItsBodyFinds(int seed, @TempDir Path folder) {
        Random random = Seeds.random(seed);
        RandomGeometries draw = new RandomGeometries(random, seed % 4 != 0);
        String body = "{ ?s :exactlyAt ?v . ?t :at ?w FILTER(" + new RandomGeometries(Seeds.random(seed), false).condition("?v", "?w") + ") }";
        try (Subject subject = new Subject(folder, random);
                SailRepositoryConnection connection = new ThenceRepository(subject.sail).getConnection()) {
            ((ThenceConnection) connection.getSailConnection()).setRegime(Regime.RULES);
            subject.sail.store().write(Cancellation.NEVER, transaction -> transaction.setRules(PREFIXES + "RULE { ?s :with ?t } WHERE " + body));
            for (String update : List.of("INSERT DATA { " + draw.triples(120) + " }", "DELETE { ?s ?p ?o } WHERE { ?s a :C0 ; ?p ?o }")) {
                connection.prepareUpdate(PREFIXES + update).execute();
                assertThat(rows(connection, "SELECT * { ?s :with ?t }")).as(body).isEqualTo(rows(connection, "SELECT DISTINCT ?s ?t " + body));
            }
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void jenaGivesTheSameRows(int seed, @TempDir Path folder) {
        Random random = Seeds.random(seed);
        RandomGeometries draw = new RandomGeometries(random, true);
        try (Subject subject = new Subject(folder, random)) {
            Stores.add(subject.sail.store(), draw.triples(30) + " :g { " + draw.triples(8) + " }");
            DatasetGraph data = Jena.dataset(Stores.quads(subject.sail.store(), Regime.SIMPLE));
            for (int n = 0; n < 25; n++) {
                // Each engine spells a computed geometry in its own way, so only the subjects are compared.
                String query = PREFIXES + draw.query().replaceFirst("\\*", "?s ?t ?g");
                subject.retune(16);
                assertThat(subject.rows(query, Regime.SIMPLE)).as(query.substring(PREFIXES.length())).containsExactlyInAnyOrderElementsOf(Jena.usual(query, data));
            }
        }
    }
}
