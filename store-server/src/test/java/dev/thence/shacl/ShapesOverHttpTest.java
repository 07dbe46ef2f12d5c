package dev.thence.shacl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thence.Run;
import dev.thence.Turtle;
import dev.thence.http.Served;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.rdf4j.common.exception.ValidationException;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.vocabulary.RDF4J;
import org.eclipse.rdf4j.model.vocabulary.SHACL;
import org.eclipse.rdf4j.query.UpdateExecutionException;
import org.eclipse.rdf4j.repository.RepositoryConnection;
import org.eclipse.rdf4j.repository.RepositoryException;
import org.eclipse.rdf4j.repository.config.RepositoryConfig;
import org.eclipse.rdf4j.repository.manager.RemoteRepositoryManager;
import org.eclipse.rdf4j.repository.sail.config.SailRepositoryConfig;
import org.eclipse.rdf4j.sail.memory.config.MemoryStoreConfig;
import org.eclipse.rdf4j.sail.shacl.config.ShaclSailConfig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ShapesOverHttpTest {
    private static final String SHAPES = RandomShapes.PREFIXES + """
            # One name each.
            :Person a rdfs:Class, sh:NodeShape ; sh:property [ sh:path :name ; sh:minCount 1 ; sh:maxCount 1 ] .
            """;

    private static final String[] TURTLE = {"Content-Type", "text/turtle"};

    @TempDir
    Path folder;

    private static String turtle(String text) {
        return Turtle.expand(text);
    }

    @Test
    void shapesArePostedAsToFuseki() throws IOException {
        try (Served server = new Served(folder)) {
            server.update(
                            "INSERT DATA { :ann a :Person . :knows rdfs:range :Person . GRAPH :g { :bo a :Person . :bo :knows :cy } }")
                    .expect(204);
            Function<String, List<String>> failing =
                    query -> server.send("POST", "/shacl?format=tsv&" + query, SHAPES, TURTLE)
                            .expect(200)
                            .lines()
                            .skip(1)
                            .map(line -> line.substring(20, 22))
                            .sorted()
                            .toList();
            assertThat(failing.apply("")).containsExactly("an", "bo");
            assertThat(failing.apply("graph=union&regime=rdfs")).containsExactly("an", "bo", "cy");
            assertThat(failing.apply("graph=default")).containsExactly("an");
            assertThat(failing.apply("graph=" + Turtle.BASE + "g")).containsExactly("bo");
            assertThat(failing.apply("target=" + Turtle.BASE + "bo")).containsExactly("bo");

            Served.Answer report = server.send("POST", "/shacl", SHAPES, TURTLE);
            assertThat(report.header("Content-Type")).startsWith("text/turtle");
            assertThat(Turtle.parse(report.expect(200)).filter(null, SHACL.RESULT, null))
                    .hasSize(2);
            assertThat(server.send("POST", "/shacl?graph=urn:none", SHAPES, TURTLE)
                            .expect(404))
                    .contains("urn:none");
            assertThat(server.send("POST", "/shacl", SHAPES.replace("minCount 1", "minCount -1"), TURTLE)
                            .expect(400))
                    .contains(":Person", "sh:minCount");
            assertThat(server.send("POST", "/shacl", "", TURTLE).expect(400)).contains("no triples");
            server.send("GET", "/shacl", null).expect(404);
        }
    }

    @Test
    void everyWayOfWritingIsRefusedWithTheReportAndChangesNothing() throws IOException {
        try (Served server = new Served(folder)) {
            server.update(
                            "INSERT DATA { :old a :Person . GRAPH :g { :ann :name 'Ann' } :ann a :Person . :bo a :Pupil }")
                    .expect(204);
            server.send("PUT", "/shapes?enforce=true&regime=rules", SHAPES, TURTLE)
                    .expect(204);
            assertThat(server.send("GET", "/shapes", null).expect(200)).isEqualTo(SHAPES);
            String commit = server.query("ASK {}").header("Thence-Commit");
            String bad = turtle(":cy a :Person .");
            List<Served.Answer> refusals = List.of(
                    server.update("INSERT DATA { :cy a :Person }"),
                    server.update("INSERT DATA { :Pupil sc :Person }"),
                    server.update("DROP GRAPH :g"),
                    server.send("POST", "/store?default", bad, TURTLE),
                    server.send("PUT", "/store?graph=" + Turtle.BASE + "g", turtle(":x :y :z ."), TURTLE),
                    server.send("DELETE", "/store?graph=" + Turtle.BASE + "g", null),
                    server.send("POST", "/data", bad, TURTLE),
                    server.send("PUT", "/rules", turtle("RULE { ?x a :Person } WHERE { ?x a :Pupil }")));
            assertThat(refusals)
                    .allSatisfy(refusal -> assertThat(refusal.expect(409))
                            .contains("1 violation", "Must have at least 1 value")
                            .doesNotContain(":old"));
            assertThat(server.update("INSERT DATA { :cy a :Person }", "Accept", "application/json")
                            .expect(409))
                    .contains("\"conforms\":false");
            assertThat(Turtle.parse(server.update("INSERT DATA { :cy a :Person }", "Accept", "text/turtle")
                                    .expect(409))
                            .filter(null, SHACL.FOCUS_NODE, null)
                            .objects())
                    .containsExactly(Turtle.iri("cy"));
            Path file = Files.writeString(folder.resolve("bad.ttl"), bad);
            assertThat(Run.thence("load", server.folder, file).refused()).contains(":cy");
            assertThat(server.query("ASK {}").header("Thence-Commit")).isEqualTo(commit);

            server.update("INSERT DATA { :old :age 3 }").expect(204);
            String nodes = "SELECT ?node { GRAPH <urn:thence:report> { ?result <" + SHACL.FOCUS_NODE + "> ?node } }";
            assertThat(server.query(nodes).expect(200)).contains("old");
            assertThat(server.query("SELECT * { GRAPH ?g { ?s ?p ?o } }").expect(200))
                    .doesNotContain("report");
            server.update("INSERT DATA { :old :name 'Old' }").expect(204);
            assertThat(server.query(nodes).expect(200)).doesNotContain("old");
            assertThat(server.send("GET", "/shacl", null, "Accept", "text/plain")
                            .expect(200))
                    .isEqualTo("The data conforms.\n");

            server.send("DELETE", "/shapes", null, "If-Match", "\"stale-0\"").expect(412);
            server.send(
                            "DELETE",
                            "/shapes",
                            null,
                            "If-Match",
                            server.send("GET", "/shapes", null).header("ETag"))
                    .expect(204);
            server.update("INSERT DATA { :cy a :Person }").expect(204);
        }
    }

    @Test
    void aReaderMayValidateButNotSetShapes() throws IOException {
        try (Served server = Served.many(folder, Served.access(false, "reader", "writer"))) {
            server.send("PUT", "/repositories/kb", "", "Authorization", "Bearer writer")
                    .expect(204);
            server.send("POST", "/kb/shacl", SHAPES, TURTLE).expect(401);
            server.send("POST", "/kb/shacl", SHAPES, "Authorization", "Bearer reader")
                    .expect(200);
            server.send("PUT", "/kb/shapes", SHAPES, "Authorization", "Bearer reader")
                    .expect(403);
        }
    }

    @Test
    void racingWritersCannotTogetherBreakAShape() throws IOException {
        try (Served server = new Served(folder)) {
            server.send(
                            "PUT",
                            "/shapes?enforce",
                            RandomShapes.PREFIXES
                                    + "[] sh:targetSubjectsOf :seat ; sh:path ( :seat [ sh:inversePath :seat ] ) ; sh:maxCount 1 .",
                            TURTLE)
                    .expect(204);
            List<CompletableFuture<Long>> writers = Stream.of("a", "b", "c", "d")
                    .map(name -> CompletableFuture.supplyAsync(
                            () -> IntStream.range(0, 60)
                                    .map(seat -> server.update(
                                                    "INSERT DATA { :" + name + seat + " :seat " + seat + " }")
                                            .status())
                                    .filter(status -> status == 204)
                                    .count(),
                            task -> new Thread(task).start()))
                    .toList();
            assertThat(writers.stream().mapToLong(CompletableFuture::join).sum())
                    .isEqualTo(60);
            assertThat(server.query("SELECT (COUNT(*) AS ?n) (COUNT(DISTINCT ?seat) AS ?m) { ?who :seat ?seat }")
                            .expect(200))
                    .contains("60,60");
        }
    }

    @Test
    void aRepositoryWithAShaclSailEnforcesItsShapeGraphAsRdf4jsClientExpects() throws IOException {
        try (Served server = Served.many(folder, Served.access(false, null, null))) {
            RemoteRepositoryManager manager = RemoteRepositoryManager.getInstance(server.url(""));
            manager.addRepositoryConfig(
                    new RepositoryConfig("kb", new SailRepositoryConfig(new ShaclSailConfig(new MemoryStoreConfig()))));
            try (RepositoryConnection connection = manager.getRepository("kb").getConnection()) {
                Consumer<Runnable> refused = write -> assertThatThrownBy(write::run)
                        .isInstanceOfAny(RepositoryException.class, UpdateExecutionException.class)
                        .rootCause()
                        .isInstanceOfSatisfying(
                                ValidationException.class,
                                cause -> assertThat(cause.validationReportAsModel()
                                                .filter(null, SHACL.FOCUS_NODE, null)
                                                .objects())
                                        .containsExactly(Turtle.iri("ann")));
                Model shapes = Turtle.parse(SHAPES);
                connection.add(Turtle.parse(":ann a :Person"));
                refused.accept(() -> connection.add(shapes, RDF4J.SHACL_SHAPE_GRAPH));
                connection.add(Turtle.parse(":ann :name 'Ann'"));
                connection.add(shapes, RDF4J.SHACL_SHAPE_GRAPH);

                connection.begin();
                connection.add(Turtle.parse(":ann :name 'Anne'"));
                refused.accept(connection::commit);
                connection.rollback();
                assertThat(connection.hasStatement(Turtle.quad(":ann :name 'Anne'"), false))
                        .isFalse();

                connection.clear();
                refused.accept(() -> connection
                        .prepareUpdate(turtle("INSERT DATA { :ann a :Person }"))
                        .execute());
                connection.clear(RDF4J.SHACL_SHAPE_GRAPH);
                connection.add(Turtle.parse(":ann a :Person"));
            }
            manager.shutDown();
            Run.thence("verify", folder.resolve("kb")).ok();
        }
    }

    @Test
    void rulesArePutAsShapes() throws IOException {
        try (Served server = new Served(folder)) {
            String rules = RandomShapes.PREFIXES + """
                    :S sh:targetClass :A ; sh:rule [ sh:subject sh:this ; sh:predicate :is ; sh:object :tagged ], :now .
                    :now sh:construct 'CONSTRUCT { $this :at ?now } WHERE { BIND(NOW() AS ?now) }' .""";
            Served.Answer put = server.send("PUT", "/rules", rules, TURTLE);
            put.expect(204);
            assertThat(put.header("Thence-Warning")).contains("the rule now of the shape :S is left out", "NOW");
            server.update("INSERT DATA { :a a :A }").expect(204);
            assertThat(server.send(
                                    "GET",
                                    "/sparql/rules?format=csv&query="
                                            + Served.encode(turtle("SELECT * { :a :is ?what }")),
                                    null)
                            .expect(200))
                    .contains("tagged");
            server.send("PUT", "/rules", turtle("RULE { ?x a :B } WHERE { ?x a :A }"), TURTLE)
                    .expect(204);
        }
    }
}
