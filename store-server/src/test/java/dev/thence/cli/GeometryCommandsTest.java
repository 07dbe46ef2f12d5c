package dev.thence.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Run;
import dev.thence.geometry.literal.GeometryValue;
import dev.thence.geometry.literal.Serialization;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GeometryCommandsTest {
    private static final String ESTATE = "../docs/examples/estate.ttl";
    private static final String PREFIXES = "PREFIX : <http://example.org/estate#> PREFIX geo: <" + Serialization.GEO
            + "> PREFIX sh: <http://www.w3.org/ns/shacl#>\n";

    @TempDir
    Path folder;

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), PREFIXES + text);
    }

    @Test
    void checkSaysWhatIsWrongWithEachGeometry() throws IOException {
        assertThat(Run.thence("check", ESTATE).ok()).doesNotContain("geometries");
        Run run = Run.thence(
                "check", "--strict", file("bad.ttl", """
                :a geo:asWKT 'POLYGON((0 0, 1 1, 1 0, 0 1, 0 0))'^^geo:wktLiteral .
                :b geo:asWKT 'POLYGON((0 0, 1 1, 1 0, 0 1))'^^geo:wktLiteral .
                :c geo:asWKT 'POINT(52 120)'^^geo:wktLiteral .
                :d geo:asWKT '<urn:mars> POINT(1 2)'^^geo:wktLiteral .
                :e geo:asGeoJSON '{"type": "{}"}'^^geo:geoJSONLiteral .
                :f geo:asGML '<Point><pos>1 x</pos></Point>'^^geo:gmlLiteral .
                :g geo:asWKT 'LINESTRING(%s 0 0)'^^geo:wktLiteral .
                """.formatted("1 1,".repeat(GeometryValue.MAX_VERTICES))));
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.out().length()).isLessThan(5000);
        assertThat(run.out())
                .contains(
                        "geo:asWKT has geometries that are invalid: self-intersection",
                        "ill-formed: Points of LinearRing do not form a closed linestring",
                        "a latitude is beyond 90 degrees",
                        "the reference system <urn:mars> is not supported",
                        "{ } is not a type of geometry",
                        "'x' is not a number",
                        "more than 1000000 vertices");
    }

    @Test
    void aShapeKeepsFieldsFromOverlapping() throws IOException {
        Path store = folder.resolve("store");
        Run.thence("load", store, ESTATE).ok();
        Run.thence("shapes", store, "--enforce", file("shapes.ttl", """
                :Apart sh:targetClass :Field ; sh:sparql [ sh:select '''
                    PREFIX geo: <http://www.opengis.net/ont/geosparql#>
                    SELECT $this ?value { $this geo:hasDefaultGeometry/geo:asWKT ?own . ?value geo:hasDefaultGeometry/geo:asWKT ?other
                        FILTER(<http://www.opengis.net/def/function/geosparql/sfOverlaps>(?own, ?other)) }''' ] .""")).ok();
        String insert =
                "INSERT DATA { :new a :Field ; geo:hasDefaultGeometry [ geo:asWKT 'POLYGON((%s 16.991, 73.2 17, 73.2 16, %1$s 16.991))'^^geo:wktLiteral ] }";
        Run refused = Run.thence("update", store, insert.formatted("73.301"));
        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.out() + refused.err()).contains(":grove", ":new");
        Run.thence("update", store, insert.formatted("73.300")).ok();
    }

    @Test
    void aBackupKeepsTheSettingAndBuildsItsOwnIndex() throws IOException {
        Path store = folder.resolve("store");
        Path copy = folder.resolve("copy");
        String within = "SELECT (COUNT(*) AS ?n) { ?tree a :Tree ; geo:sfWithin :grove }";
        Run.thence(
                        "load",
                        store,
                        ESTATE,
                        file(
                                "far.ttl",
                                IntStream.range(0, 500)
                                        .mapToObj(n -> ":t" + n + " a :Tree ; geo:asWKT 'POINT(0 0." + n
                                                + ")'^^geo:wktLiteral .")
                                        .collect(Collectors.joining())))
                .ok();
        assertThat(Run.thence("query", store, within, "--format", "csv").ok()).isEqualTo("n\r\n0\r\n");
        assertThat(Run.thence("settings", store, "geo-relations", "yes").refused())
                .contains("takes on or off");
        Run.thence("settings", store, "geo-relations", "on").ok();
        assertThat(Run.thence("query", store, within, "--plan").ok()).contains("Spatial index");
        Run.thence("backup", store, copy).ok();
        assertThat(copy.resolve("geometry")).doesNotExist();
        assertThat(Run.thence("query", copy, within, "--format", "csv").ok()).isEqualTo("n\r\n2\r\n");
        assertThat(copy.resolve("geometry")).exists();
    }

    @Test
    void aStoreWithoutGeometryLoadsNoneOfItsLibraries() throws IOException, InterruptedException {
        Path store = folder.resolve("store");
        Run.thence("load", store, "../examples").ok();
        for (List<String> command : List.of(
                List.of(
                        "query",
                        store.toString(),
                        "SELECT * { ?a ?p ?b . ?c ?q ?d FILTER(?b < ?d && ?p = ?q) } LIMIT 1"),
                List.of("check", store.toString()))) {
            Process process = Run.process(List.of("-verbose:class"), command.toArray())
                    .redirectErrorStream(true)
                    .start();
            assertThat(new String(process.getInputStream().readAllBytes(), UTF_8))
                    .contains("dev.thence.store.Store ")
                    .doesNotContain("org.locationtech", "org.apache.lucene");
            assertThat(process.waitFor()).isLessThan(2);
        }
    }
}
