package dev.thence.rdf12;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.PublicData;
import dev.thence.W3c;
import dev.thence.http.Served;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.resultset.ResultSetLang;
import org.apache.jena.sparql.resultset.ResultsCompare;
import org.apache.jena.sparql.resultset.ResultsReader;
import org.apache.jena.sparql.resultset.SPARQLResult;
import org.apache.jena.sparql.util.IsoMatcher;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** The W3C's suite for SPARQL 1.2, over HTTP. Jena reads both the answers and what is expected. */
class Sparql12SuiteTest {
    /** These only tighten SPARQL 1.1, so they are run with {@code VERSION "1.2"}. */
    private static final String TIGHTENING = "(codepoint-esc-0[13]-bad|surrogate-esc-0[15]-bad|not-not)\\.rq";

    @TempDir
    static Path folder;

    private static Served server;

    @BeforeAll
    static void start() {
        server = Served.plain(folder);
    }

    @AfterAll
    static void stop() throws IOException {
        server.close();
    }

    @TestFactory
    Stream<DynamicTest> suite() {
        List<W3c> tests = W3c.tests(PublicData.path("w3c/sparql/sparql12/manifest.ttl"));
        assertThat(tests).hasSize(269);
        return tests.stream().map(test -> DynamicTest.dynamicTest(test.name(), () -> run(test)));
    }

    private static void run(W3c test) {
        server.send("DELETE", "/store", null).expect(204);
        W3c action = test.get("action");
        if (test.type().contains("Syntax")) {
            Served.Answer answer = post(action, "*/*");
            assertThat(answer.status())
                    .as(test.name() + answer.body())
                    .isIn(test.type().startsWith("Negative") ? List.of(400) : List.of(200, 204));
            return;
        }
        action.all("data").forEach(file -> load(file, file.text().matches(".*\\.(trig|nq)") ? "" : "?default"));
        action.all("graphData").forEach(file -> load(file, "?graph=" + Served.encode(file.text())));
        if (action.has("request")) {
            post(action.get("request"), "*/*").expect(204);
            same(
                    test,
                    server.send("GET", "/store", null).expect(200),
                    test.get("result").get("data"));
        } else if (test.get("result").text().matches(".*\\.(ttl|nt)")) {
            same(test, post(action.get("query"), "application/n-triples").expect(200), test.get("result"));
        } else {
            solutions(test, ResultSetLang.RS_JSON);
            solutions(test, ResultSetLang.RS_XML);
        }
    }

    private static void load(W3c file, String graph) {
        assertThat(server.send(
                                "POST",
                                "/store" + graph,
                                "@base <" + file.text() + "> .\n" + file.content(),
                                "Content-Type",
                                graph.isEmpty() ? "application/trig" : "text/turtle")
                        .status())
                .isLessThan(300);
    }

    private static Served.Answer post(W3c file, String accept) {
        String version = file.path().getFileName().toString().matches(TIGHTENING) ? "VERSION \"1.2\"\n" : "";
        return server.send(
                "POST",
                "/sparql/simple",
                version + "BASE <" + file.text() + ">\n" + file.content(),
                "Content-Type",
                file.text().endsWith(".ru") ? "application/sparql-update" : "application/sparql-query",
                "Accept",
                accept);
    }

    private static void same(W3c test, String quads, W3c expected) {
        assertThat(IsoMatcher.isomorphic(
                        RDFParser.fromString(quads, Lang.NQUADS).toDatasetGraph(),
                        RDFParser.source(expected.path()).toDatasetGraph()))
                .as(test.name() + "\n" + quads)
                .isTrue();
    }

    private static void solutions(W3c test, Lang syntax) {
        W3c query = test.get("action").get("query");
        String answer = post(query, syntax.getHeaderString()).expect(200);
        SPARQLResult actual = read(answer, syntax);
        SPARQLResult expected = read(
                test.get("result").content(),
                test.get("result").text().endsWith(".srx") ? ResultSetLang.RS_XML : ResultSetLang.RS_JSON);
        boolean same = expected.isBoolean()
                ? expected.getBooleanResult().equals(actual.getBooleanResult())
                : query.content().matches("(?is).*ORDER\\s+BY[^}]*")
                        ? ResultsCompare.equalsByTermAndOrder(expected.getResultSet(), actual.getResultSet())
                        : ResultsCompare.equalsByTerm(expected.getResultSet(), actual.getResultSet());
        assertThat(same).as(test.name() + "\n" + answer).isTrue();
    }

    private static SPARQLResult read(String text, Lang syntax) {
        return ResultsReader.create().lang(syntax).build().readAny(new ByteArrayInputStream(text.getBytes(UTF_8)));
    }
}
