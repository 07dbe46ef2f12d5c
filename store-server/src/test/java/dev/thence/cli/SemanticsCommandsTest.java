package dev.thence.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.PublicData;
import dev.thence.Run;
import dev.thence.SemanticsSuite;
import dev.thence.Turtle;
import dev.thence.W3c;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.rio.RDFFormat;
import org.eclipse.rdf4j.rio.Rio;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SemanticsCommandsTest {
    @TempDir
    Path folder;

    private Path file(String name, String turtle) throws IOException {
        return Files.writeString(folder.resolve(name), Turtle.expand(turtle));
    }

    @TestFactory
    Stream<DynamicTest> theW3cSuite() {
        return W3c.tests(PublicData.path("w3c/rdf/rdf11/rdf-mt/manifest.ttl")).stream()
                .map(SemanticsSuite::of);
    }

    @Test
    void entailsPrintsTheMappingOrWhatIsMissingOrTheClash() throws IOException {
        Path premise = file("premise.ttl", ":s :p 010 .");
        assertThat(Run.thence("entails", premise, file("yes.ttl", "_:who :p 10.0 ."))
                        .ok())
                .isEqualTo("Entailed.\n  _:who = :s\n");
        assertThat(Run.thence("entails", premise, file("no.ttl", ":s :p 10 , 11 .")))
                .isEqualTo(new Run(1, "Not entailed.\n  No match for:\n      :s :p 11\n", ""));
        assertThat(Run.thence("entails", file("bad.ttl", ":s :p 'x'^^xsd:int ."), premise)
                        .ok())
                .contains("the premise is inconsistent", ":s :p \"x\"^^xsd:int");
    }

    @Test
    void checkFailsOnFindingsOnlyWhenStrict() throws IOException {
        Path data = file("data.ttl", ":a sc :b . :b sc :a .");
        assertThat(Run.thence("check", data).ok()).contains("subclass-cycle (1)", "Consistent.");
        assertThat(Run.thence("check", data, "--strict").status()).isEqualTo(1);
        assertThat(Rio.parse(
                                new StringReader(Run.thence("check", data, "--format", "turtle")
                                        .ok()),
                                RDFFormat.TURTLE)
                        .objects())
                .contains(Values.literal("subclass-cycle"));
        assertThat(Run.thence(
                                "check",
                                data,
                                "--rules",
                                file("own.rq", "SELECT ?c { ?c sc :a FILTER(?c != :a) }"),
                                "--format",
                                "json")
                        .ok())
                .contains("\"kind\":\"own\",\"message\":\"?c = :b\"");
    }

    @Test
    void explainTakesABlankNodeAsAQueryPrintsIt() throws IOException {
        Path store = folder.resolve("store");
        Run.thence("load", store, file("data.trig", ":a sc :b . :g { _:my-node a :a }"))
                .ok();
        String node = Run.thence("query", store, "SELECT * { ?x a :a }", "--format", "tsv")
                .ok()
                .lines()
                .toList()
                .get(1);
        assertThat(Run.thence("explain", store, node + " a :b", "--all").ok())
                .contains("[rdfs9]", "Sources:\n  " + node + " a :a  [asserted in :g]");
        assertThat(Run.thence("explain", store, node + " a :b", "--format", "dot")
                        .ok())
                .contains("n1 -> n0");
        assertThat(Run.thence("explain", store, ":b rdfs:subClassOf :a").status())
                .isEqualTo(1);
        assertThat(Run.thence("explain", store, ":a :b").refused()).contains("SUBJECT PREDICATE OBJECT");
    }

    @Test
    void anAnonymousClassIsShownByWhatItIs(@TempDir Path files) throws IOException {
        Path data = Files.writeString(files.resolve("a.ttl"), """
                @prefix : <urn:> . @prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
                :p rdfs:domain [ owl:intersectionOf (:A [ owl:onProperty :q ; owl:someValuesFrom [ owl:unionOf (:B :C) ] ]) ] .
                :x a :D ; :p 1 .
                """);
        assertThat(Run.thence("check", data).ok())
                .contains("its domain is (:A and (:q some (:B or :C)))", ":p rdfs:domain (:A and")
                .doesNotContain("_:");
    }

    @ParameterizedTest
    @CsvSource({
        "lubm/univ-bench.owl, lubm/lubm1.nt.gz",
        "owl/ro-gocam/ro-merged.owl, owl/ro-gocam/57c82fad00000639.ttl",
        "owl/skos-physh/skos.nq, owl/skos-physh/physh.ttl"
    })
    void soundOwlDataHasNoFindings(String ontology, String data) {
        assertThat(Run.thence("check", PublicData.path(ontology), PublicData.path(data))
                        .ok())
                .contains("Inconsistencies: 0. Findings: 0.");
    }
}
