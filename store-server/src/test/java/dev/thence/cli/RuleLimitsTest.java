package dev.thence.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RuleLimitsTest {
    /** With 1,000 triples, the limit is 20,000 conclusions more than the one that is set. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ?x != ?y         | drawn more than 25,000 conclusions
            ?x + ?y = -1     | tried more than 250,000 matches
            """)
    void aRuleThatRunsAwayIsNamedAndChangesNothing(String filter, String excess, @TempDir Path folder)
            throws IOException, InterruptedException {
        Path store = folder.resolve("store");
        List<String> triples = IntStream.range(0, 1000)
                .mapToObj(i -> "<urn:n" + i + "> <urn:v> " + i + " .")
                .toList();
        Run.thence("load", store, Files.write(folder.resolve("data.ttl"), triples))
                .ok();
        Path rules = Files.writeString(
                folder.resolve("pairs.srl"),
                "# pairs\nRULE { ?a <urn:near> ?b } WHERE { ?a <urn:v> ?x . ?b <urn:v> ?y FILTER(" + filter + ") }");

        Process process = Run.process(List.of("-Dthence.rules.limit=5000"), "rules", store, rules)
                .redirectErrorStream(true)
                .start();
        assertThat(new String(process.getInputStream().readAllBytes(), UTF_8))
                .contains("the rule pairs has " + excess + " in one commit");
        assertThat(process.waitFor()).isEqualTo(3);
        assertThat(Run.thence("rules", store).ok()).doesNotContain("urn:near");
    }
}
