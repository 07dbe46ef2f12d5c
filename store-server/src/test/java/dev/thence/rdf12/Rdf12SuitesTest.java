package dev.thence.rdf12;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.PublicData;
import dev.thence.Run;
import dev.thence.SemanticsSuite;
import dev.thence.W3c;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.util.IsoMatcher;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** The W3C's suites for RDF 1.2, through the command line. Jena reads what is expected. */
class Rdf12SuitesTest {
    /** These only tighten RDF 1.1, so they are run with {@code VERSION "1.2"}. */
    private static final String TIGHTENING =
            "(ntriples-langdir-bad-[45]|ntriples12-bad-iri-1|(turtle|trig)12-surrogate-pair-bad-0[12])\\..*";

    @TempDir
    static Path folder;

    private static List<W3c> tests(String suite) {
        return W3c.tests(PublicData.path("w3c/rdf/rdf12/" + suite + "/manifest.ttl")).stream()
                .filter(test -> test.get("action").text().contains("/rdf12/"))
                .toList();
    }

    @TestFactory
    Stream<DynamicTest> syntaxes() {
        List<W3c> tests = Stream.of("rdf-n-triples", "rdf-n-quads", "rdf-turtle", "rdf-trig", "rdf-xml")
                .flatMap(suite -> tests(suite).stream())
                .toList();
        assertThat(tests.size() + tests("rdf-semantics").size()).isEqualTo(361);
        return tests.stream().map(test -> DynamicTest.dynamicTest(test.name(), () -> syntax(test)));
    }

    private static void syntax(W3c test) throws IOException {
        Path file = test.get("action").path();
        String base = "https://w3c.github.io/rdf-tests/rdf/rdf12/"
                + PublicData.path("w3c/rdf/rdf12").relativize(file);
        if (file.getFileName().toString().matches(TIGHTENING)) {
            assertThat(Run.thence("load", Files.createTempDirectory(folder, "store"), file)
                            .status())
                    .as("with no VERSION")
                    .isZero();
            file = Files.writeString(folder.resolve(file.getFileName()), "VERSION \"1.2\"\n" + Files.readString(file));
        }
        Path store = Files.createTempDirectory(folder, "store");
        Run load = Run.thence("load", store, file, "--base", base);
        assertThat(load.status()).as(file + load.err()).isEqualTo(test.type().contains("Negative") ? 2 : 0);
        if (test.type().contains("C14N")) {
            assertThat(Run.thence("dump", store, "--format", "canonical")
                            .ok()
                            .replaceAll("_:\\w+", "_:")
                            .split("\n"))
                    .containsExactlyInAnyOrder(test.get("result")
                            .content()
                            .replaceAll("_:\\w+", "_:")
                            .split("\n"));
        } else if (test.has("result")) {
            String dump = Run.thence("dump", store).ok();
            assertThat(IsoMatcher.isomorphic(
                            quads(dump), quads(test.get("result").content())))
                    .as(file + "\n" + dump)
                    .isTrue();
        }
        if (load.status() == 0) {
            Run.thence("verify", store).ok();
        }
    }

    private static DatasetGraph quads(String text) {
        return RDFParser.fromString(text, Lang.NQUADS).toDatasetGraph();
    }

    @TestFactory
    Stream<DynamicTest> semantics() {
        return tests("rdf-semantics").stream().map(SemanticsSuite::of);
    }
}
