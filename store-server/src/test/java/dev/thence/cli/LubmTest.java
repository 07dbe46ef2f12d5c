package dev.thence.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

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
        for (String line : expected.subList(1, 15)) {
            String[] cells = line.split("\t");
            for (Regime regime : Regime.values()) {
                String answer = Run.thence(
                                "query",
                                store,
                                "-f",
                                lubm.resolve("queries/" + cells[0] + ".rq"),
                                "--regime",
                                regime,
                                "--format",
                                "tsv")
                        .ok();
                assertThat(answer.lines().count() - 1)
                        .as(cells[0] + " " + regime)
                        .isEqualTo(Long.parseLong(cells[column + (regime == Regime.RDFS ? 1 : 0)]));
            }
        }
        Run.thence("verify", store).ok();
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
