package dev.thence.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thence.PublicData;
import dev.thence.Regime;
import dev.thence.W3c;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.impl.LinkedHashModel;
import org.eclipse.rdf4j.model.util.Models;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.rio.RDFFormat;
import org.eclipse.rdf4j.rio.Rio;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** The W3C's query, update, entailment, result format and federation tests, over HTTP against a real store. */
class W3cSparqlTest {
    /** Tests that must go on failing until they are taken off this list. docs/standards.md gives each one's cause. */
    private static final Set<String> KNOWN_FAILURES = Set.of();

    @TempDir
    static Path folder;

    private static Served second;
    private static Served first;
    private static Served main;

    @BeforeAll
    static void start() {
        second = new Served(folder);
        first = new Served(folder, second.url("/"));
        main = Served.plain(folder, first.url("/"), second.url("/"));
    }

    @AfterAll
    static void stop() throws IOException {
        main.close();
        first.close();
        second.close();
    }

    @TestFactory
    Stream<DynamicTest> sparql10() {
        return suite("sparql10/manifest.ttl");
    }

    @TestFactory
    Stream<DynamicTest> sparql11() {
        return Stream.of("query", "update", "results", "fed")
                .flatMap(part -> suite("sparql11/manifest-sparql11-" + part + ".ttl"));
    }

    @TestFactory
    Stream<DynamicTest> entailment() {
        List<W3c> tests = W3c.tests(PublicData.path("w3c/sparql/sparql11/entailment/manifest.ttl")).stream()
                .filter(test -> !regimes(test).isEmpty())
                .toList();
        assertThat(tests).hasSize(42);
        return tests.stream()
                .map(test -> DynamicTest.dynamicTest(test.name(), () -> {
                    for (Regime regime : regimes(test)) {
                        query(test, regime);
                    }
                }));
    }

    private static List<Regime> regimes(W3c test) {
        return Stream.of(Regime.RDF, Regime.RDFS, Regime.OWL_RL)
                .filter(regime -> regime != Regime.OWL_RL
                        || test.get("action").list("EntailmentProfile").stream()
                                .anyMatch(profile -> profile.localName().equals("RL")))
                .filter(regime -> test.get("action").list("entailmentRegime").stream()
                        .anyMatch(listed -> listed.text().equals(regime.iri())))
                .toList();
    }

    private static Stream<DynamicTest> suite(String manifest) {
        return W3c.tests(PublicData.path("w3c/sparql/" + manifest)).stream()
                .map(test -> DynamicTest.dynamicTest(test.name(), () -> {
                    if (KNOWN_FAILURES.contains(test.name())) {
                        assertThatThrownBy(() -> run(test), "%s now passes: take it off the list", test.name())
                                .isInstanceOf(AssertionError.class);
                    } else {
                        Assertions.assertDoesNotThrow(() -> run(test), test.name());
                    }
                }));
    }

    private static void run(W3c test) throws IOException {
        if (test.type().contains("Syntax")) {
            syntax(test);
        } else if (test.type().equals("UpdateEvaluationTest")) {
            update(test);
        } else {
            query(test, Regime.SIMPLE);
        }
    }

    private static Served.Answer post(W3c file, Regime regime, String accept, Map<String, String> endpoints) {
        String text = "BASE <" + file.text() + ">\n" + localised(file.content(), endpoints);
        return main.send(
                "POST",
                "/sparql/" + regime,
                text,
                "Content-Type",
                file.text().endsWith(".ru") ? "application/sparql-update" : "application/sparql-query",
                "Accept",
                accept);
    }

    private static String localised(String text, Map<String, String> endpoints) {
        String result = text;
        for (Map.Entry<String, String> endpoint : endpoints.entrySet()) {
            result = result.replace(endpoint.getKey(), endpoint.getValue());
        }
        return result;
    }

    /** A well-formed request may still be refused for the remote address or the function that it names. */
    private static void syntax(W3c test) {
        main.send("DELETE", "/store", null).expect(204);
        Served.Answer answer = post(test.get("action"), Regime.SIMPLE, "*/*", Map.of());
        boolean malformed =
                answer.status() == 400 && !answer.body().matches("(?s)unknown function.*|SERVICE .* is not bound.*");
        assertThat(answer.status()).as(answer.body()).isLessThan(500);
        assertThat(malformed).as(answer.body()).isEqualTo(test.type().startsWith("Negative"));
    }

    private static void load(Served server, W3c file, String graph, Map<String, String> endpoints) {
        boolean xml = file.text().endsWith(".rdf");
        String text = xml ? file.content() : "@base <" + file.text() + "> .\n" + localised(file.content(), endpoints);
        Served.Answer answer = server.send(
                "POST",
                graph == null ? "/store?default" : "/store?graph=" + Served.encode(graph),
                text,
                "Content-Type",
                xml ? "application/rdf+xml" : "text/turtle");
        assertThat(answer.status()).as(answer.body()).isLessThan(300);
    }

    private static void query(W3c test, Regime regime) throws IOException {
        W3c action = test.get("action");
        Map<String, String> endpoints = new HashMap<>();
        for (W3c service : action.all("serviceData")) {
            Served server = service.get("endpoint").text().contains("example2") ? second : first;
            server.send("DELETE", "/store", null).expect(204);
            load(server, service.get("data"), null, Map.of());
            endpoints.put(service.get("endpoint").text(), server.url("/sparql/simple"));
        }
        main.send("DELETE", "/store", null).expect(204);
        action.all("data").forEach(file -> load(main, file, null, endpoints));
        W3c query = action.get("query");
        Set<W3c> graphs = new LinkedHashSet<>(action.all("graphData"));
        Pattern.compile("(?i)FROM\\s+(?:NAMED\\s+)?<([^>:]*)>")
                .matcher(query.content())
                .results()
                .forEach(from -> graphs.add(new W3c(
                        test.model(),
                        Values.iri(query.path()
                                .resolveSibling(from.group(1))
                                .toUri()
                                .toString()))));
        graphs.forEach(file -> load(main, file, file.text(), endpoints));
        Expected expected = new Expected(test.get("result").path());
        Served.Answer answer = post(query, regime, expected.mediaType(), endpoints);
        boolean lax = test.has("resultCardinality");
        expected.check(
                answer.expect(200),
                lax,
                query.content().matches("(?is).*ORDER\\s+BY[^}]*"),
                text -> localised(text, endpoints));
    }

    private static void update(W3c test) throws IOException {
        main.send("DELETE", "/store", null).expect(204);
        W3c action = test.get("action");
        action.all("data").forEach(file -> load(main, file, null, Map.of()));
        action.all("graphData")
                .forEach(graph ->
                        load(main, graph.get("graph"), graph.get("label").text(), Map.of()));
        post(action.get("request"), Regime.SIMPLE, "*/*", Map.of()).expect(204);
        Model expected = new LinkedHashModel();
        test.get("result").all("data").forEach(file -> expected.addAll(W3c.read(file.path())));
        for (W3c graph : test.get("result").all("graphData")) {
            W3c.read(graph.get("graph").path())
                    .forEach(quad -> expected.add(
                            quad.getSubject(),
                            quad.getPredicate(),
                            quad.getObject(),
                            Values.iri(graph.get("label").text())));
        }
        Model actual =
                Rio.parse(new StringReader(main.send("GET", "/store", null).expect(200)), RDFFormat.NQUADS);
        assertThat(Models.isomorphic(actual, expected))
                .as("%s against %s", actual, expected)
                .isTrue();
    }
}
