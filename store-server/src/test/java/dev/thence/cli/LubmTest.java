package dev.thence.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import dev.thence.PublicData;
import dev.thence.Regime;
import dev.thence.Run;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LubmTest {
    @ParameterizedTest
    @CsvSource({"lubm1, 1", "lubm10, 3"})
    void everyQueryGivesTheExpectedRowsUnderEveryRegime(String data, int column, @TempDir Path store) throws Exception {
        Path lubm = PublicData.path("lubm");
        Process load = Run.process(
                        List.of("-Xmx512m"),
                        "load",
                        store,
                        lubm.resolve("univ-bench.owl"),
                        lubm.resolve(data + ".nt.gz"))
                .redirectErrorStream(true)
                .start();
        assertThat(new String(load.getInputStream().readAllBytes(), UTF_8)).startsWith("Loaded");
        assertThat(load.waitFor()).isZero();
        List<String> expected = Files.readAllLines(lubm.resolve("expected.tsv"));
        assertThat(expected).hasSize(15);
        List<String> underOwl = Files.readAllLines(lubm.resolve("expected-owl.tsv"));
        compare(store, Regime.SIMPLE, expected, column);
        compare(store, Regime.RDF, expected, column);
        compare(store, Regime.RDFS, expected, column + 1);
        compare(store, Regime.RULES, expected, column + 1);
        if (data.equals("lubm1")) {
            compare(store, Regime.OWL_RL, underOwl, 2);
        }
        Run.thence("maintain", store, "owl-rl").ok();
        compare(store, Regime.OWL_RL, underOwl, data.equals("lubm1") ? 2 : 3);
        Run.thence("verify", store).ok();
    }

    private static void compare(Path store, Regime regime, List<String> expected, int column) {
        for (String line : expected.subList(1, 15)) {
            List<String> cells = Splitter.on('\t').splitToList(line);
            String answer = Run.thence(
                            "query",
                            store,
                            "-f",
                            PublicData.path("lubm/queries/" + cells.get(0) + ".rq"),
                            "--regime",
                            regime,
                            "--format",
                            "tsv")
                    .ok();
            assertThat(answer.lines().count() - 1)
                    .as(cells.get(0) + " " + regime)
                    .isEqualTo(Long.parseLong(cells.get(column)));
        }
    }

    @Test
    void aRelativeIriInNTriplesIsResolvedWithOneWarning(@TempDir Path store) {
        Run load = Run.thence(
                "load", store, PublicData.path("lubm/lubm1-as-generated.nt.gz"), "--base", "http://example.org/lubm");
        assertThat(load.err().lines().filter(line -> line.startsWith("warning")))
                .singleElement()
                .asString()
                .contains("line 1: <> is relative");
        assertThat(Run.thence("query", store, "ASK { <http://example.org/lubm> a owl:Ontology }")
                        .ok())
                .isEqualTo("true\n");
    }
}
