package dev.thence.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.benchmarks.peer.Peer;
import dev.thence.benchmarks.run.Measurement;
import dev.thence.benchmarks.run.Results;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BenchmarkTest {
    @Test
    void aStoreWhoseAnswerDiffersIsNotTimed(@TempDir Path folder) throws IOException {
        Path data = Files.writeString(folder.resolve("data.ttl"), "<urn:x> <urn:p> <urn:y> .");
        Files.writeString(folder.resolve("types.rq"), "SELECT ?type { <urn:x> a ?type }");
        // RDFS makes every subject an rdfs:Resource, which Jena's RDFSFactory leaves out.
        assertThat(Benchmark.run(
                        "--files",
                        data.toString(),
                        "--queries",
                        folder.toString(),
                        "--peers",
                        "tdb2",
                        "--only",
                        "rdfs",
                        "--heap",
                        "256m",
                        "--out",
                        folder.toString()))
                .isZero();
        assertThat(Files.readString(folder.resolve("results.md")))
                .containsPattern("\\| types \\(rdfs\\) \\| [\\d.]+ ms .*\\| differs: 0 rows \\|  \\|");
        assertThat(Files.readString(folder.resolve("own-regimes.svg"))).contains(">types<", ">rdfs<");
    }

    @Test
    void sideBySideSetsOwlBesideRdfsAndShowsBothAnswers(@TempDir Path folder) throws IOException {
        Path data = Files.writeString(
                folder.resolve("data.ttl"),
                "<urn:x> <urn:p> <urn:y> . <urn:p> a <http://www.w3.org/2002/07/owl#SymmetricProperty> .");
        Files.writeString(folder.resolve("links.rq"), "SELECT * { ?a <urn:p> ?b }");
        assertThat(Benchmark.run(
                        "--files",
                        data.toString(),
                        "--queries",
                        folder.toString(),
                        "--peers",
                        "thence-owl",
                        "--side-by-side",
                        "--heap",
                        "256m",
                        "--out",
                        folder.toString()))
                .isZero();
        assertThat(Files.readString(folder.resolve("side-by-side.md")))
                .containsPattern(
                        "\\| links \\(owl-rl\\) \\| thence-owl \\| 1 rows \\| 2 rows \\| [\\d.]+ \\| [\\d.]+ to [\\d.]+ \\|");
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
}
