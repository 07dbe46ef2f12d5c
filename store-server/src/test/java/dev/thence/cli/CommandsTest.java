package dev.thence.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Run;
import dev.thence.io.write.Format;
import dev.thence.store.Store;
import dev.thence.store.layer.Snapshot;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.util.Models;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.eclipse.rdf4j.rio.RDFFormat;
import org.eclipse.rdf4j.rio.Rio;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CommandsTest {
    @TempDir
    Path folder;

    private Path store;

    @BeforeEach
    void loadTheExample() {
        store = folder.resolve("store");
        Run.thence("load", store, "../examples").ok();
    }

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private String ask(String pattern, Object regime) {
        return Run.thence("query", store, "ASK {" + pattern + "}", "--regime", regime)
                .ok()
                .strip();
    }

    @Test
    void aRegimeIsNamedInAnyCaseOrByItsIri() {
        assertThat(Stream.of("SIMPLE", "Rdf", "http://www.w3.org/ns/entailment/RDFS")
                        .map(regime -> ask(":mango a :Plant", regime)))
                .containsExactly("false", "false", "true");
        assertThat(Run.thence("query", store, "ASK {}", "--regime", "owl").refused())
                .contains("simple, rdf, rdfs, owl-rl or rules");
    }

    @Test
    void aBadFileNamesItsLineAndUndoesTheWholeLoad() throws IOException {
        String before = Run.thence("stats", store).ok();
        Run load = Run.thence(
                "load",
                store,
                file("good.nt", "<urn:s> <urn:p> <urn:o> .\n"),
                file("bad.ttl", "<urn:s> <urn:p> 1 .\n\n<urn:s> ex:p 2 .\n"));
        assertThat(load.refused()).contains("bad.ttl, line 3", "'ex'");
        assertThat(Run.thence("stats", store).ok()).isEqualTo(before);
    }

    @Test
    void aBadQueryNamesItsPlace() {
        assertThat(Run.thence("query", store, "SELECT *\n{ ?s ?p }").refused()).contains("line 2, column 9", "}");
        assertThat(Run.thence("query", store, "SELECT * { ?s nope:p ?o }").refused())
                .contains("nope");
        assertThat(Run.thence("query", store, "SELECT * { FILTER(<urn:f>(1)) }").refused())
                .contains("unknown function <urn:f>");
    }

    @Test
    void anUpdateThatFailsLaterUndoesItsEarlierOperations() {
        assertThat(Run.thence("update", store, "INSERT DATA { :fig a :Tree } ; LOAD <missing.ttl>")
                        .refused())
                .contains("missing.ttl");
        assertThat(ask(":fig a :Tree", "rdfs")).isEqualTo("false");
    }

    @Test
    void anUpdateReadsUnderItsRegimeAndChangesAssertedTriplesOnly() {
        Run.thence("update", store, "--regime", "simple", "INSERT { ?x a :Seen } WHERE { ?x a :Plant }")
                .ok();
        assertThat(ask("?x a :Seen", "rdfs")).isEqualTo("false");
        assertThat(Run.thence("update", store, "DELETE { ?x a :Plant } INSERT { ?x a :Seen } WHERE { ?x a :Plant }")
                        .err())
                .isEqualTo("Added 3 triples and removed 0 triples.\n");
        assertThat(ask(":mango a :Seen , :Plant", "rdfs")).isEqualTo("true");
    }

    @ParameterizedTest
    @ValueSource(strings = {"ttl", "nt"})
    void twoFilesThatUseOneLabelHaveTwoBlankNodes(String extension) throws IOException {
        String text = "_:b0 <urn:p> <urn:o> .\n";
        Run.thence("load", store, file("a." + extension, text), file("b." + extension, text))
                .ok();
        assertThat(Run.thence("query", store, "SELECT (COUNT(*) AS ?n) { ?b <urn:p> ?o }", "--format", "csv")
                        .ok())
                .isEqualTo("n\r\n2\r\n");
    }

    @Test
    void standardInputLoadsIntoANamedGraph() {
        Run.withInput("<urn:s> <urn:p> 01 .".getBytes(UTF_8), "load", store, "-", "--graph", "urn:g")
                .ok();
        assertThat(Run.thence("dump", store, "--graph", "urn:g").ok())
                .isEqualTo("<urn:s> <urn:p> \"01\"^^<" + XSD.INTEGER + "> <urn:g> .\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"nquads", "trig", "jsonld", "ntriples", "turtle", "rdfxml"})
    void aDumpLoadsBackAsTheSameData(String format) throws IOException {
        Run.thence(
                        "load",
                        store,
                        file(
                                "odd.nq",
                                """
            _:a- <urn:x#p> _:a2d .
            _:a2d <urn:x#p> "01"^^<http://www.w3.org/2001/XMLSchema#integer> .
            <urn:x#\\u00e9> <urn:x#p> "1.0E0"^^<http://www.w3.org/2001/XMLSchema#double> .
            <urn:x#s> <urn:x#p> " two\\r\\nlines, \\"quoted\\" <b> & \\\\ \\U0001F96D "@en-gb .
            <urn:x#s> <urn:x#p> "<b>a &amp; b</b>"^^<http://www.w3.org/1999/02/22-rdf-syntax-ns#XMLLiteral> .
            """
                                        + (Format.OF_QUADS.contains(Format.parse(format))
                                                ? "_:a- <urn:x#p> \"\\u0000\" <urn:x#g> .\n<urn:x#s> <urn:x#p> \"\" _:g .\n"
                                                : "")))
                .ok();
        Path copy = folder.resolve("copy");
        Run.thence(
                        "load",
                        copy,
                        file(
                                "dump",
                                Run.thence("dump", store, "--format", format).ok()))
                .ok();
        assertThat(Models.isomorphic(dump(copy), dump(store)))
                .as("%s", dump(copy))
                .isTrue();
    }

    private static Model dump(Path store) throws IOException {
        return Rio.parse(new StringReader(Run.thence("dump", store).ok()), RDFFormat.NQUADS);
    }

    @Test
    void aPlanShowsEstimatedAndActualRows() {
        assertThat(Run.thence("query", store, "--plan", "SELECT * { ?x a :Plant ; :height ?h }")
                        .ok())
                .matches("(?s).*\\?x :height \\?h .*\\[estimated 2, rows 2, [\\d.]+ ms].*");
    }

    @Test
    void aPathInPlaceOfTheQueryIsToldOfTheFileOption() {
        assertThat(Run.thence("query", store, "queries/plants.rq").err()).contains("use -f queries/plants.rq");
    }

    @Test
    void anUpdateLeavesTheStoresPrefixesAlone() {
        Run.thence("update", store, "PREFIX own: <urn:own:> INSERT DATA { own:a own:b own:c }")
                .ok();
        try (Store opened = Store.open(store);
                Snapshot snapshot = opened.snapshot()) {
            assertThat(snapshot.summary().namespaces()).containsOnlyKeys("", "rdfs", "xsd");
        }
    }

    @Test
    void aMistypedStoreCreatesNothing() {
        assertThat(Run.thence("query", folder.resolve("stoer"), "ASK {}").refused())
                .contains("there is no store at");
        assertThat(folder.resolve("stoer")).doesNotExist();
    }
}
