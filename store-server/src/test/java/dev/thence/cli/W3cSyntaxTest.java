package dev.thence.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.PublicData;
import dev.thence.Run;
import dev.thence.W3c;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.util.Models;
import org.eclipse.rdf4j.rio.ParserConfig;
import org.eclipse.rdf4j.rio.RDFFormat;
import org.eclipse.rdf4j.rio.Rio;
import org.eclipse.rdf4j.rio.helpers.BasicParserSettings;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** The W3C's syntax suites, through {@code load}. */
class W3cSyntaxTest {
    /** A relative IRI in N-Triples or N-Quads is read with a warning. */
    private static final Pattern TOLERATED = Pattern.compile("(nt-syntax-bad-uri-0[6-9]|nq-syntax-bad-uri-01)\\..*");

    @TempDir
    static Path folder;

    @TestFactory
    Stream<DynamicTest> suites() {
        return Stream.of("rdf-n-triples", "rdf-n-quads", "rdf-turtle", "rdf-trig", "rdf-xml")
                .flatMap(suite -> W3c.tests(PublicData.path("w3c/rdf/rdf11/" + suite + "/manifest.ttl")).stream()
                        .map(test -> DynamicTest.dynamicTest(test.name(), () -> run(suite, test))));
    }

    private static void run(String suite, W3c test) throws IOException {
        Path file = test.get("action").path();
        Path store = Files.createTempDirectory(folder, "store");
        String base = "https://w3c.github.io/rdf-tests/rdf/rdf11/" + suite + "/"
                + PublicData.path("w3c/rdf/rdf11/" + suite).relativize(file);
        Run load = Run.thence("load", store, file, "--base", base);
        String name = file.getFileName() + " " + load.err();
        if (TOLERATED.matcher(file.getFileName().toString()).matches()) {
            assertThat(name).containsOnlyOnce("warning").contains("which this syntax forbids");
        } else {
            assertThat(load.status()).as(name).isEqualTo(test.type().contains("Negative") ? 2 : 0);
        }
        if (test.has("result") && load.status() == 0) {
            Model actual = quads(Run.thence("dump", store).ok());
            Model expected = quads(test.get("result").content());
            assertThat(Models.isomorphic(actual, expected))
                    .as("%s %s against %s", name, actual, expected)
                    .isTrue();
        }
    }

    private static Model quads(String text) throws IOException {
        return Rio.parse(
                new StringReader(text),
                "",
                RDFFormat.NQUADS,
                new ParserConfig().set(BasicParserSettings.VERIFY_URI_SYNTAX, false),
                SimpleValueFactory.getInstance(),
                null);
    }
}
