package dev.thence.differential;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.collect.Multisets;
import dev.thence.Regime;
import dev.thence.Seeds;
import dev.thence.Stores;
import dev.thence.Turtle;
import dev.thence.geometry.Box;
import dev.thence.geometry.Reach;
import dev.thence.geometry.Relation;
import dev.thence.geometry.Unit;
import dev.thence.geometry.literal.GeometryValue;
import dev.thence.geometry.plane.GeometryException;
import dev.thence.limit.Cancellation;
import dev.thence.sail.ThenceConnection;
import dev.thence.sail.ThenceRepository;
import dev.thence.sparql.exec.batch.QueryTuning;
import dev.thence.sparql.plan.JoinMethod;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.jena.sparql.core.DatasetGraph;
import org.eclipse.rdf4j.query.QueryResults;
import org.eclipse.rdf4j.query.explanation.Explanation;
import org.eclipse.rdf4j.repository.RepositoryConnection;
import org.eclipse.rdf4j.repository.sail.SailRepositoryConnection;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class RandomGeometryTest {
    private static final String PREFIXES = Turtle.PREFIXES + RandomGeometries.PREFIXES;

    static IntStream seeds() {
        return Seeds.range(10);
    }

    private static QueryTuning only(JoinMethod... methods) {
        QueryTuning usual = QueryTuning.DEFAULT;
        return new QueryTuning(usual.operatorBytes(), usual.spillBytes(), 7, 1, usual.rewrites(), Set.of(methods));
    }

    private static List<String> rows(RepositoryConnection connection, String query) {
        return QueryResults.asList(
                        connection.prepareTupleQuery(PREFIXES + query).evaluate())
                .stream()
                .map(Object::toString)
                .sorted()
                .toList();
    }

    /** A failure shows only the rows that differ. */
    private static void assertSame(List<String> actual, List<String> expected, String what) {
        Multiset<String> got = HashMultiset.create(actual);
        Multiset<String> wanted = HashMultiset.create(expected);
        assertThat(Multisets.difference(wanted, got))
                .as("missing from %s", what)
                .isEmpty();
        assertThat(Multisets.difference(got, wanted)).as("too many in %s", what).isEmpty();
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
            connection
                    .prepareUpdate(PREFIXES + "INSERT DATA { :exactlyAt rdfs:subPropertyOf :at . :s1 owl:sameAs :s2 }")
                    .execute();
            subject.sail
                    .store()
                    .write(
                            Cancellation.NEVER,
                            transaction -> transaction.setRules(
                                    PREFIXES
                                            + "RULE { ?s :at ?c } WHERE { ?s a :C1 ; :exactlyAt ?w BIND(geof:centroid(?w) AS ?c) }"));
            for (int step = 0; step < 5; step++) {
                connection.begin();
                connection
                        .prepareUpdate(PREFIXES + "INSERT DATA { " + draw.triples(7) + " GRAPH :g { " + draw.triples(2)
                                + " } } ;" + "DELETE WHERE { :s" + random.nextInt(9) + " ?p ?o }")
                        .execute();
                for (int n = 0; n < 8; n++) {
                    if (n == 3) {
                        (random.nextInt(3) == 0 ? (Runnable) connection::rollback : (Runnable) connection::commit)
                                .run();
                    } else if (n == 6 && random.nextInt(4) == 0) {
                        subject.sail.store().compact();
                    }
                    thence.setRegime(Regime.values()[random.nextInt(Regime.values().length)]);
                    String query = draw.query();
                    subject.sail.setTuning(only(JoinMethod.SEEK, JoinMethod.HASH));
                    List<String> scanned = rows(connection, query);
                    // With no other method allowed, the index is used wherever it can be.
                    subject.sail.setTuning(only(JoinMethod.SPATIAL));
                    indexed += connection
                                    .prepareTupleQuery(PREFIXES + query)
                                    .explain(Explanation.Level.Optimized)
                                    .toString()
                                    .contains("Spatial index")
                            ? 1
                            : 0;
                    assertSame(rows(connection, query), scanned, query);
                    QueryTuning tuning = subject.retune(16);
                    assertSame(rows(connection, query), scanned, query + " with " + tuning);
                }
            }
        }
        assertThat(indexed).isGreaterThan(12);
    }

    /** A query tries few of the pairs that matter, such as those whose distance is just its radius. */
    @ParameterizedTest
    @MethodSource("seeds")
    void theWindowsAroundAGeometryMissNothingWithinReach(int seed) {
        RandomGeometries draw = new RandomGeometries(Seeds.random(seed), false);
        List<GeometryValue> values =
                Stream.generate(draw::value).flatMap(Optional::stream).limit(20).toList();
        for (GeometryValue a : values) {
            for (GeometryValue b : values) {
                Box box = Box.of(b, Cancellation.NEVER);
                for (Reach reach : reaches(a, b)) {
                    assertThat(reach.around(a, Cancellation.NEVER))
                            .as(
                                    "%s of %s in %s and %s in %s",
                                    reach,
                                    a.geometry(),
                                    a.system().iri(),
                                    b.geometry(),
                                    b.system().iri())
                            .anyMatch(window -> window.meets(box.west(), box.south(), box.east(), box.north()));
                }
            }
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aRoughComparisonNeverContradictsTheDistance(int seed) {
        Random random = Seeds.random(seed);
        RandomGeometries draw = new RandomGeometries(random, false);
        int decided = 0;
        for (GeometryValue value :
                Stream.generate(draw::value).flatMap(Optional::stream).limit(20).toList()) {
            double longitude = random.nextDouble(-180, 180);
            double latitude = random.nextDouble(-90, 90);
            for (Reach exact : reaches(value, GeometryValue.point(longitude, latitude))) {
                for (double factor : new double[] {0.5, 0.9999, 1, 1.0001, 2}) {
                    Reach reach = new Reach(exact.distance() * factor, exact.unit());
                    int rough = reach.roughlyCompare(value, longitude, latitude, Cancellation.NEVER);
                    assertThat(rough).isIn(0, Double.compare(exact.distance(), reach.distance()));
                    decided += Math.abs(rough);
                }
            }
        }
        assertThat(decided).isPositive();
    }

    private static List<Reach> reaches(GeometryValue a, GeometryValue b) {
        List<Reach> reaches = new ArrayList<>();
        try {
            reaches.addAll(Relation.SF_INTERSECTS.holds(a, b, Cancellation.NEVER) ? List.of(Reach.CONTACT) : List.of());
            for (Unit unit : List.of(new Unit(Unit.Kind.ANGLE, 1), Unit.METRE)) {
                reaches.add(new Reach(unit.distance(a, b, Cancellation.NEVER), unit));
            }
            return reaches;
        } catch (GeometryException offTheGlobe) {
            return reaches;
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aRuleConcludesWhatItsBodyFinds(int seed, @TempDir Path folder) {
        Random random = Seeds.random(seed);
        RandomGeometries draw = new RandomGeometries(random, seed % 4 != 0);
        String body = "{ ?s :exactlyAt ?v . ?t :at ?w FILTER("
                + new RandomGeometries(Seeds.random(seed), false).condition("?v", "?w") + ") }";
        try (Subject subject = new Subject(folder, random);
                SailRepositoryConnection connection = new ThenceRepository(subject.sail).getConnection()) {
            ((ThenceConnection) connection.getSailConnection()).setRegime(Regime.RULES);
            subject.sail
                    .store()
                    .write(
                            Cancellation.NEVER,
                            transaction -> transaction.setRules(PREFIXES + "RULE { ?s :with ?t } WHERE " + body));
            for (String update : List.of(
                    "INSERT DATA { " + draw.triples(120) + " }", "DELETE { ?s ?p ?o } WHERE { ?s a :C0 ; ?p ?o }")) {
                connection.prepareUpdate(PREFIXES + update).execute();
                assertSame(
                        rows(connection, "SELECT * { ?s :with ?t }"),
                        rows(connection, "SELECT DISTINCT ?s ?t " + body),
                        body);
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
            RandomGeometries ours = new RandomGeometries(Seeds.random(seed), true);
            RandomGeometries jenas = new RandomGeometries(Seeds.random(seed), true);
            jenas.forJena = true;
            for (int n = 0; n < 25; n++) {
                // Each engine spells a computed geometry in its own way, so only the subjects are compared.
                String query = ours.query().replaceFirst("\\*", "?s ?t ?g");
                subject.retune(16);
                assertSame(
                        subject.rows(PREFIXES + query, Regime.SIMPLE),
                        Jena.usual(PREFIXES + jenas.query().replaceFirst("\\*", "?s ?t ?g"), data),
                        query);
            }
        }
    }
}
