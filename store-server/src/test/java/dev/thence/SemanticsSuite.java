package dev.thence;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;

/** Runs the tests of the W3C's suites for RDF Semantics through {@code entails} and {@code check}. */
public final class SemanticsSuite {
    private SemanticsSuite() {}

    public static DynamicTest of(W3c test) {
        return DynamicTest.dynamicTest(test.name(), () -> {
            String datatypes = Stream.concat(
                            Stream.of("none"),
                            test.list("recognizedDatatypes").stream().map(W3c::text))
                    .collect(Collectors.joining(","));
            // RDFS-Plus is RDFS with owl:sameAs and a few more of OWL's terms, all of which OWL 2 RL has.
            String regime = test.get("entailmentRegime").text().replace("RDFS-Plus", "owl-rl");
            boolean ofConsistency = test.get("result").node().isLiteral();
            Run run = ofConsistency
                    ? Run.thence("check", test.get("action").path(), "--regime", regime, "--datatypes", datatypes)
                    : Run.thence(
                            "entails",
                            test.get("action").path(),
                            test.get("result").path(),
                            "--regime",
                            regime,
                            "--datatypes",
                            datatypes);
            assertThat(run.status())
                    .as(test.name() + run)
                    .isEqualTo(test.type().startsWith("Positive") == ofConsistency ? 1 : 0);
        });
    }
}
