package dev.thence.sparql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thence.Regime;
import dev.thence.Stores;
import dev.thence.geometry.literal.Serialization;
import dev.thence.limit.Cancellation;
import dev.thence.sail.ThenceConnection;
import dev.thence.store.layer.Setting;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.eclipse.rdf4j.common.transaction.IsolationLevels;
import org.eclipse.rdf4j.repository.sail.SailRepositoryConnection;
import org.eclipse.rdf4j.sail.SailConflictException;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

class SpatialIndexTest extends GeometryCase {
    private static final String WINDOW = "~POLYGON((0.5 0.5, 2.5 0.5, 2.5 1.5, 0.5 1.5, 0.5 0.5))~";
    private static final String IN_WINDOW = "SELECT ?s { ?s :at ?w FILTER(geof:sfWithin(?w, " + WINDOW + ")) }";

    /** Points on a grid, each of which lies in one of a sixteenth as many squares. */
    private void grid(int side) {
        StringBuilder data = new StringBuilder("INSERT DATA {");
        for (int x = 0; x < side; x++) {
            for (int y = 0; y < side; y++) {
                data.append(":p%d_%d a :Shop ; :at ~POINT(%1$d %2$d)~ .".formatted(x, y));
                if (x % 4 == 0 && y % 4 == 0) {
                    data.append(
                            ":d%d_%d a :District ; :at ~POLYGON((%3$s %4$s, %5$s %4$s, %5$s %6$s, %3$s %6$s, %3$s %4$s))~ ."
                                    .formatted(x, y, x - 0.5, y - 0.5, x + 3.5, y + 3.5));
                }
            }
        }
        update(data + "}");
    }

    private Path index() {
        return sail.getDataDir().toPath().resolve("geometry");
    }

    @TestFactory
    Stream<DynamicTest> filtersAndJoinsUseTheIndex() {
        grid(40);
        return table("""
                ?s :at ?w FILTER(geof:sfWithin(?w, WINDOW)) => 2
                ?s a :Shop ; :at ?w FILTER(geof:sfContains(WINDOW, ?w) = true && ?s != :p1_1) => 1
                ?s :at|:near ?w FILTER(geof:relate(?w, WINDOW, 'T*F**F***')) => 2
                ?s :at ?w BIND(WINDOW AS ?box) FILTER(geof:sfWithin(?w, ?box)) => 2
                VALUES ?box { WINDOW ~POINT(9 9)~ } ?s :at ?w FILTER(geof:sfWithin(?w, ?box)) => 3
                ?s a :Shop ; :at ?w FILTER(120000 > geof:metricDistance(~POINT(5 5)~, ?w)) => 5
                ?s a :Shop ; :at ?w BIND(geof:distance(?w, ~POINT(5 5)~, unit:KiloM) AS ?d) FILTER(?d <= 120) => 5
                :p5_5 :at ?c BIND(geof:metricBuffer(?c, 120000) AS ?b) ?s :at ?w FILTER(geof:sfWithin(?w, ?b)) => 5
                ?d a :District ; :at ?a . ?s a :Shop ; :at ?w FILTER(geof:sfContains(?a, ?w)) => 1600
                ?d a :District ; :at ?a OPTIONAL { ?s a :Shop ; :at ?w FILTER(geof:sfContains(?a, ?w)) } => 1600
                ?d a :District ; :at ?a FILTER NOT EXISTS { ?s a :Shop ; :at ?w FILTER(geof:sfTouches(?a, ?w)) } => 100
                { SELECT ?a { ?d a :District ; :at ?a } } { SELECT ?w { ?s a :Shop ; :at ?w } } FILTER(geof:sfContains(?a, ?w)) => 1600
                """.replace("WINDOW", WINDOW), row -> {
            String query = "SELECT (COUNT(*) AS ?n) { " + row[0] + " }";
            assertThat(plan(query)).contains("Spatial index");
            assertThat(answer(query)).isEqualTo("n=" + row[1]);
        });
    }

    @Test
    void candidatesOfTheWrongKindAreDroppedBeforeTheyAreTested() {
        grid(40);
        assertThat(plan("SELECT * { ?d a :District ; :at ?a . ?s a :Shop ; :at ?w FILTER(geof:sfIntersects(?a, ?w)) }"))
                .containsSubsequence("Spatial index ?w", "?s rdf:type :Shop", "Test the candidates");
    }

    @Test
    void aQueryThatCanDoWithoutTheIndexDoesNotBuildIt() {
        grid(40);
        assertThat(answer("SELECT (COUNT(*) AS ?n) { :p1_1 :at ?w FILTER(geof:sfWithin(?w, " + WINDOW + ")) }"))
                .isEqualTo("n=1");
        assertThat(answer("SELECT (COUNT(*) AS ?n) { ?s :at ?w FILTER(geof:sfDisjoint(?w, " + WINDOW + ")) }"))
                .isEqualTo("n=1697");
        assertThat(index()).doesNotExist();
        assertThat(answer(IN_WINDOW)).isEqualTo("s=:p1_1; s=:p2_1");
        assertThat(index()).exists();
    }

    @Test
    void theIndexFollowsTransactionsAndCompaction() {
        grid(20);
        connection.begin();
        update("DELETE DATA { :p1_1 :at ~POINT(1 1)~ } ; INSERT DATA { :new :at ~POINT(1.1 1.1)~, ~POINT(1~ }");
        assertThat(answer(IN_WINDOW)).isEqualTo("s=:new; s=:p2_1");
        connection.rollback();
        update("INSERT DATA { :far :at ~POINT(50 50)~ . :p2_1 :at ~E4326 POINT(1.2 2.2)~ }");
        assertThat(answer(IN_WINDOW)).isEqualTo("s=:p1_1; s=:p2_1; s=:p2_1");
        update("DELETE WHERE { :p2_1 :at ?w }");
        sail.store().compact();
        assertThat(index()).doesNotExist();
        assertThat(answer(IN_WINDOW)).isEqualTo("s=:p1_1");
    }

    @Test
    void aSerializableTransactionNoticesANewGeometryInItsWindow() {
        grid(20);
        connection.begin(IsolationLevels.SERIALIZABLE);
        update("INSERT { ?s a :Seen } WHERE { " + IN_WINDOW + " }");
        Stores.add(sail.store(), ":new :at 'POINT(1.1 1.1)'^^<" + Serialization.WKT.datatype() + ">");
        assertThatThrownBy(connection::commit).hasCauseInstanceOf(SailConflictException.class);
    }

    @TestFactory
    Stream<DynamicTest> relationsAreComputedOnlyWhereTheSettingAsks() {
        grid(20);
        update("""
                INSERT DATA { :park geo:hasDefaultGeometry :lawn . :lawn geo:asWKT ~POLYGON((0 0, 2 0, 2 2, 0 2, 0 0))~ ;
                    geo:asGeoJSON '{"type":"Polygon","coordinates":[[[0,0],[2,0],[2,2],[0,2],[0,0]]]}'^^geo:geoJSONLiteral .
                :oak geo:hasDefaultGeometry :trunk ; geo:sfWithin :park, :england . :trunk geo:asWKT ~POINT(1 1)~ .
                GRAPH :g { :elm geo:asWKT ~POINT(1 1.5)~ . :yard geo:asWKT ~POLYGON((0 0, 9 0, 0 9, 0 0))~ } }""");
        assertThat(answer("SELECT * { :oak geo:sfWithin ?b }")).isEqualTo("b=:england; b=:park");
        sail.store().write(Cancellation.NEVER, transaction -> transaction.setting(Setting.GEO_RELATIONS, "on"));
        return table("""
                SELECT * { :oak geo:sfWithin ?b } => b=:england; b=:lawn; b=:oak; b=:park; b=:trunk
                SELECT * { :park geo:ehContains ?b } => b=:oak; b=:trunk
                SELECT * { ?a geo:sfDisjoint ?a } => none
                SELECT * { :park ^geo:ehInside/geo:hasDefaultGeometry ?b } => b=:trunk
                SELECT * { GRAPH ?g { ?a geo:ehInside ?b } } => a=:elm b=:yard g=:g
                SELECT * { ?a geo:hasDefaultGeometry [] FILTER NOT EXISTS { ?a geo:ehInside :park } } => a=:park
                SELECT * { :oak geo:sfWithin+ ?b } => b=:england; b=:park
                ASK { :trunk geo:sfIntersects :park } => true
                ASK { :trunk geo:sfTouches :park } => false
                """, row -> assertThat(answer(row[0])).isEqualTo(row[1]));
    }

    @Test
    void aComputedRelationUsesTheIndex() {
        grid(40);
        update("INSERT { ?s geo:hasDefaultGeometry [ geo:asWKT ?w ] } WHERE { ?s :at ?w }");
        sail.store().write(Cancellation.NEVER, transaction -> transaction.setting(Setting.GEO_RELATIONS, "on"));
        for (String where : List.of(
                "?s a :Shop ; geo:sfWithin :d0_0",
                "?d a :District ; geo:sfContains ?s . ?s a :Shop",
                ":p0_0 geo:sfWithin ?d . ?d a :District")) {
            assertThat(plan("SELECT * { " + where + " }"))
                    .contains("Spatial index")
                    .doesNotContain("Filter");
        }
        assertThat(answer("SELECT (COUNT(*) AS ?n) { ?d a :District ; geo:sfContains ?s . ?s a :Shop }"))
                .isEqualTo("n=1600");
    }

    private long setRules(String rules) {
        AtomicLong checks = new AtomicLong();
        sail.store().write(checks::incrementAndGet, transaction -> transaction.setRules(PREFIXES + expand(rules)));
        ((ThenceConnection) ((SailRepositoryConnection) connection).getSailConnection()).setRegime(Regime.RULES);
        return checks.get();
    }

    @Test
    void rulesJoinGeometriesWithoutTryingEachPair() {
        grid(80);
        long checks = setRules("""
                RULE { ?s :in ?d } WHERE { ?s a :Shop ; :at ?w . ?d a :District ; :at ?a FILTER(geof:sfWithin(?w, ?a)) }
                RULE { ?s :near ?t } WHERE { ?s a :Shop ; :at ?w . ?t a :Shop ; :at ?v FILTER(geof:distance(?w, ?v, uom:degree) <= 1) }""");
        assertThat(answer("SELECT (COUNT(*) AS ?n) { ?s :in ?d }")).isEqualTo("n=6400");
        assertThat(answer("SELECT (COUNT(*) AS ?n) { ?s :near ?t }")).isEqualTo("n=" + (6400 + 4 * 80 * 79));
        // Each test of a pair is one check, and the first rule alone has 2,560,000 pairs.
        assertThat(checks).isLessThan(1_000_000);
    }

    @Test
    void rulesKeepTheirGeometriesCurrent() {
        grid(8);
        setRules("""
                RULE { ?s :in ?d } WHERE { ?s a :Shop ; :at ?w . ?d a :District ; :at ?a FILTER(geof:sfWithin(?w, ?a)) }
                RULE { ?d :spread ?box } WHERE { { SELECT ?d (geof:aggBoundingBox(?w) AS ?box) { ?s :in ?d ; :at ?w } GROUP BY ?d } }""");
        String spread = "SELECT (STR(geof:maxX(?box)) AS ?x) { :d0_0 :spread ?box }";
        assertThat(answer(spread)).isEqualTo("x='3.0E0'");
        update("INSERT DATA { :new a :Shop ; :at ~POINT(3.25 1)~ }");
        assertThat(answer(spread)).isEqualTo("x='3.25E0'");
        update("DELETE WHERE { :new :at ?w }");
        assertThat(answer(spread)).isEqualTo("x='3.0E0'");
        assertThat(answer("SELECT * { ?s :spread [] FILTER(?s = :d4_4) }")).isEqualTo("s=:d4_4");
    }
}
