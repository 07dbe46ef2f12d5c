package dev.thence.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.benchmarks.peer.Peer;
import dev.thence.benchmarks.run.Measurement;
import dev.thence.benchmarks.run.Results;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BenchmarkTest {
    /** RDFS makes every subject an rdfs:Resource, which Jena's RDFSFactory leaves out. */
    private static final String TYPES = "SELECT ?type { <urn:x> a ?type }";

    @TempDir
    Path folder;

    private void run(String turtle, String query, String options) throws IOException {
        assertThat(status(turtle, query, options)).isZero();
    }

    private int status(String turtle, String query, String options) throws IOException {
        Path data = Files.writeString(folder.resolve("data.ttl"), turtle);
        Files.writeString(folder.resolve("asked.rq"), query);
        Stream<String> places = Stream.of("--files=" + data, "--queries=" + folder, "--out=" + folder, "--heap=256m");
        return Benchmark.run(
                Stream.concat(places, Stream.of(options.split(" "))).toArray(String[]::new));
    }

    @Test
    void aStoreWhoseAnswerDiffersIsNotTimed() throws IOException {
        run("<urn:x> <urn:p> <urn:y> .", TYPES, "--peers tdb2 --only rdfs");
        assertThat(Files.readString(folder.resolve("results.md")))
                .containsPattern("\\| asked \\(rdfs\\) \\| [\\d.]+ ms .*\\| differs: 0 rows \\|  \\|");
        assertThat(Files.readString(folder.resolve("own-regimes.svg"))).contains(">asked<", ">rdfs<");
        assertThat(folder.resolve("side-by-side.md"))
                .as("the peers take turns by default")
                .content()
                .contains("| all (rdfs) | tdb2 | 0 of 1 |");
    }

    @Test
    void sideBySideGivesNoRatioForAnswersThatDiffer() throws IOException {
        run("<urn:x> <urn:p> <urn:y> .", TYPES, "--peers tdb2 --only rdfs --side-by-side");
        assertThat(Files.readString(folder.resolve("side-by-side.md")))
                .contains("| asked (rdfs) | tdb2 | 1 rows | differs: 0 rows |  |  |");
    }

    @Test
    void sideBySideSetsOwlBesideRdfsAndShowsBothAnswers() throws IOException {
        run(
                "<urn:x> <urn:p> <urn:y> . <urn:p> a <http://www.w3.org/2002/07/owl#SymmetricProperty> .",
                "SELECT * { ?a <urn:p> ?b }",
                "--peers thence-owl --side-by-side");
        assertThat(Files.readString(folder.resolve("side-by-side.md")))
                .containsPattern(
                        "\\| asked \\(owl-rl\\) \\| thence-owl \\| 1 rows \\| 2 rows \\| [\\d.]+ \\| [\\d.]+ to [\\d.]+ \\|");
    }

    @Test
    void theLeadIsOverTheBestPeerThatFinished() {
        Results results = new Results(line -> {});
        results.add(new Measurement("d", "load", Peer.THENCE, List.of(3.0, 1.0, 2.0), ""));
        results.add(new Measurement("d", "load", Peer.LMDB, List.of(10.0), ""));
        results.add(new Measurement("d", "load", Peer.MEMORY, List.of(6.0), ""));
        results.add(new Measurement("d", "load", Peer.NATIVE, List.of(), "over 20 s"));
        assertThat(results.lead("d", "load", peer -> true)).hasValue(3.0);
        assertThat(results.lead("d", "load", Peer::isPersistent)).hasValue(5.0);
    }

    @Test
    void roundsCountEquallyAndOneThatFailedIsNotHidden() {
        Results results = new Results(line -> {});
        for (List<Double> round : List.of(List.of(1.0, 1.0, 1.0, 1.0, 1.0), List.of(4.0), List.of(5.0))) {
            results.add(new Measurement("d", "load", Peer.THENCE, round, ""));
            results.add(new Measurement("d", "load", Peer.LMDB, round.size() == 1 ? round : List.of(), "failed"));
        }
        assertThat(results.thence("d", "load")).hasValue(4.0);
        assertThat(results.find("d", "load", Peer.LMDB).orElseThrow().show()).isEqualTo("failed");
    }

    @Test
    void sideBySideFailsIfAStoreDoesNotLoad() throws IOException {
        assertThat(status("<urn:x> <urn:p> <urn:y> .", TYPES, "--peers memory --side-by-side --load-limit 0"))
                .isEqualTo(2);
    }
}
