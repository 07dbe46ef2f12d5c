package dev.thence.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import com.google.common.hash.Hashing;
import dev.thence.PublicData;
import dev.thence.Regime;
import dev.thence.Run;
import dev.thence.Stores;
import dev.thence.Turtle;
import dev.thence.W3c;
import dev.thence.sparql.parse.RuleParser;
import dev.thence.store.Store;
import dev.thence.store.layer.Snapshot;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Models;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.eclipse.rdf4j.model.vocabulary.SHACL;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The public tests and data sets of OWL 2 RL and of the rules language, through the commands. */
class OwlSuitesTest {
    /** These take literals for ill-typed that XML Schema 1.1 allows. docs/owl-rl.md names them. */
    private static final String OF_XSD_1_0 = "rdfbased-dat-dtype-(anyuri-illtyped|(double|float)-illtyped-(hi|lo))";

    private static Stream<List<String>> rows(Path table, int header) throws IOException {
        return Files.readAllLines(table).stream().skip(header).map(Splitter.on('\t')::splitToList);
    }

    private static Path file(Path folder, String name) {
        return Files.exists(folder.resolve(name + ".ttl"))
                ? folder.resolve(name + ".ttl")
                : folder.resolve(name + ".rdf");
    }

    @TestFactory
    Stream<DynamicTest> conformance(@TempDir Path tempSpace) throws IOException {
        List<DynamicTest> tests = new ArrayList<>();
        Path never = Files.writeString(tempSpace.resolve("never.nt"), "<urn:no> <urn:such> <urn:triple> .");
        for (Path suite : List.of(PublicData.path("owl/w3c"), PublicData.path("owl/schneider"))) {
            rows(suite.resolve("index.tsv"), 1)
                    .forEach(row -> tests.add(DynamicTest.dynamicTest(row.get(0) + " " + row.get(1), () -> {
                        Path folder = suite.resolve(row.get(0));
                        Path premise = Files.createTempDirectory(tempSpace, "premise");
                        for (String name : List.of("premise", "import")) {
                            if (Files.exists(file(folder, name))) {
                                Files.copy(
                                        file(folder, name),
                                        premise.resolve(file(folder, name).getFileName()));
                            }
                        }
                        String kind = row.get(1);
                        Run run = Run.thence(
                                "entails",
                                "--regime",
                                "owl-rl",
                                "--base",
                                Turtle.BASE,
                                premise,
                                kind.equals("positive")
                                        ? file(folder, "conclusion")
                                        : kind.equals("negative") ? file(folder, "non-conclusion") : never);
                        boolean reached =
                                !(row.get(3).equals("fail") && row.get(2).equals("fail"))
                                        && !row.get(0).matches(OF_XSD_1_0);
                        assertThat(run.status())
                                .as(run.out() + run.err())
                                .isEqualTo(kind.matches("positive|inconsistent") && reached ? 0 : 1);
                        assertThat(run.out().contains("inconsistent"))
                                .as(run.out())
                                .isEqualTo(kind.equals("inconsistent") && reached);
                    })));
        }
        return tests.stream();
    }

    @ParameterizedTest
    @CsvSource({
        "brick, Brick-1.1.ttl, soda_brick.ttl",
        "ro-gocam, ro-merged.owl, 57c82fad00000639.ttl",
        "skos-physh, skos.nq, physh.ttl"
    })
    void realDataHasTheExpectedClosure(String name, String ontology, String data, @TempDir Path store)
            throws IOException {
        Path folder = PublicData.path("owl/" + name);
        Run.thence("load", store, folder.resolve(ontology), "--maintain", "owl-rl")
                .ok();
        Run.thence("load", store, folder.resolve(data)).ok();
        List<String> counts = Run.thence("query", store, "--regime", "owl-rl", "--format", "csv", """
    SELECT ?kind ?iri (COUNT(*) AS ?n) { ?s ?p ?o FILTER(isIRI(?s) && isIRI(?o))
      BIND(IF(?p = rdf:type, "class", "property") AS ?kind) BIND(IF(?p = rdf:type, ?o, ?p) AS ?iri) } GROUP BY ?kind ?iri""")
                .ok()
                .lines()
                .toList();
        List<String> expected = rows(folder.resolve("expected.tsv"), 2)
                .map(row -> String.join(",", row.get(0), row.get(1), row.get(3)))
                .toList();
        assertThat(expected).isNotEmpty().isSubsetOf(counts);
        Run.thence("verify", store).ok();
    }

    /** The count and the hash are those of what the release gave. Blank nodes go without their labels. */
    @Test
    void patoHasTheClosureThatItHadWhenEveryTripleWasStored(@TempDir Path store) {
        Run.thence("load", store, PublicData.path("owl/obo/pato.owl.xz"), "--maintain", "owl-rl")
                .ok();
        List<String> closure = Run.thence("dump", store, "--regime", "owl-rl", "--format", "nt")
                .ok()
                .lines()
                .map(line -> line.replaceAll("_:\\S+", "_:"))
                .sorted()
                .toList();
        assertThat(closure).hasSize(225_397);
        assertThat(Hashing.sha256()
                        .hashString(String.join("\n", closure), UTF_8)
                        .toString())
                .isEqualTo("abf9d8673708c4aada31a52df74d5627a8e088b7cb6f53216e66d2c50c06f734");
    }

    /** Three that are refused give a default value or a class only where none is known, and one makes random IRIs. */
    @Test
    void bricksRulesAreTakenUnlessTheyHaveNoStratifiedMeaning(@TempDir Path folder) throws IOException {
        Path brick = folder.resolve("brick");
        Run.thence("load", brick, PublicData.path("shacl/brick/Brick-1.4.ttl.xz"))
                .ok();
        List<String> rules = new ArrayList<>();
        StringBuilder prefixes = new StringBuilder();
        try (Store store = Store.open(brick);
                Snapshot snapshot = store.snapshot()) {
            snapshot.summary()
                    .namespaces()
                    .forEach((name, iri) -> prefixes.append("PREFIX " + name + ": <" + iri + ">\n"));
            Stores.quads(snapshot, Regime.SIMPLE).stream()
                    .filter(quad -> quad.getPredicate().equals(SHACL.CONSTRUCT))
                    .forEach(quad -> rules.add(quad.getObject().stringValue()));
        }
        StringBuilder taken = new StringBuilder(prefixes);
        List<String> refusals = new ArrayList<>();
        for (String rule : rules) {
            Run set = Run.thence(
                    "rules", folder.resolve("one"), Files.writeString(folder.resolve("rule.srl"), prefixes + rule));
            taken.append(set.status() == 0 ? rule + "\n" : "");
            refusals.addAll(set.status() == 0 ? List.of() : List.of(set.err()));
        }
        assertThat(rules).hasSize(23);
        assertThat(refusals)
                .hasSize(4)
                .filteredOn(refusal -> !refusal.contains("its own NOT"))
                .singleElement()
                .asString()
                .contains("STRUUID");
        Run.thence("rules", folder.resolve("all"), Files.writeString(folder.resolve("all.srl"), taken))
                .ok();
    }

    @TestFactory
    Stream<DynamicTest> rulesLanguage(@TempDir Path tempSpace) {
        return Stream.of("syntax", "wellformed", "stratification", "eval", "eval2", "examples")
                .flatMap(part -> W3c.tests(PublicData.path("srl/" + part + "/manifest.ttl")).stream())
                .map(test -> DynamicTest.dynamicTest(
                        test.get("name").text(), () -> run(test, Files.createTempDirectory(tempSpace, "store"))));
    }

    private static void run(W3c test, Path store) {
        W3c action = test.get("action");
        W3c rules = action.has("ruleset") ? action.get("ruleset") : action;
        // This one is grammatical, but its head has variables that its body lacks.
        boolean unbound = rules.text().endsWith("/syntax-template-10.srl");
        if (test.type().contains("Syntax") && test.type().contains("Positive") && !unbound) {
            assertThat(RuleParser.parse(rules.content())).as(rules.content()).isNotNull();
            return;
        }
        Run set = Run.thence("rules", store, rules.path());
        if (test.type().contains("Negative") || unbound) {
            assertThat(set.refused()).matches("(?s).*(line \\d+|not stratified|may not be recursive).*");
            return;
        }
        set.ok();
        if (action.has("data")) {
            Run.thence("load", store, action.get("data").path()).ok();
            Model concluded = dump(store, "rules");
            Model expected = W3c.read(test.get("result").path());
            // The suite lists only what the rules add to the data, and knows nothing of what RDFS adds.
            Model ofRdfs = dump(store, "rdfs");

            concluded.removeIf(triple -> !expected.contains(triple) && (ofRdfs.contains(triple) || isTrivial(triple)));
            assertThat(Models.isomorphic(concluded, expected))
                    .as("%s, not %s", concluded, expected)
                    .isTrue();
        }
    }

    private static boolean isTrivial(Statement triple) {
        return List.<Value>of(RDFS.RESOURCE, RDFS.CLASS, RDF.PROPERTY, RDF.LIST).contains(triple.getObject())
                || (triple.getSubject().equals(triple.getObject())
                        && triple.getPredicate().getNamespace().equals(RDFS.NAMESPACE));
    }

    private static Model dump(Path store, String regime) {
        return Turtle.parse(
                Run.thence("dump", store, "--regime", regime, "--format", "nt").ok());
    }
}
