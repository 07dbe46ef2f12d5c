package dev.thence.benchmarks.cluster;

import static dev.thence.benchmarks.cluster.LocalCluster.output;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code ./thence-spark} on a real master with two workers, and on an S3 server. The profile {@code cluster} runs these. */
@Tag("cluster")
class SparkClusterTest {
    private static final Path ROOT = Path.of("..");
    private static final String SOUND = "The data set is sound.\n";

    @TempDir
    static Path folder;

    private static Path lubm;
    private static LocalCluster cluster;
    private static Process secondWorker;

    @BeforeAll
    static void start() throws IOException {
        lubm = Path.of(System.getProperty("thence.data"), "lubm").toAbsolutePath();
        assertThat(lubm)
                .as("the public data; name its folder with -Dthence.data=FOLDER")
                .isDirectory();
        cluster = new LocalCluster(ROOT, folder.resolve("cluster"));
        cluster.addWorker(0);
        secondWorker = cluster.addWorker(1);
    }

    @AfterAll
    static void stop() {
        Optional.ofNullable(cluster).ifPresent(LocalCluster::close);
    }

    private static Process startLogging(Path log, ProcessBuilder command) throws IOException {
        command.command().add("--debug");
        return command.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    }

    /** The rows that a query is to give on LUBM(10): without inference, and with RDFS. */
    private static Map<String, List<Long>> expectedRows() throws IOException {
        Map<String, List<Long>> rows = new TreeMap<>();
        Files.readAllLines(lubm.resolve("expected.tsv")).stream()
                .skip(1)
                .map(line -> line.split("\t", -1))
                .forEach(cells -> rows.put(cells[0], List.of(Long.valueOf(cells[3]), Long.valueOf(cells[4]))));
        return rows;
    }

    @Test
    void lubmGivesItsRowsThoughAWorkerIsKilledInTheLoad() throws Exception {
        Path dataset = folder.resolve("lubm10");
        Path log = folder.resolve("worker-killed.log");
        Process load = startLogging(
                log,
                cluster.thenceSpark("load", dataset, lubm.resolve("univ-bench.owl"), lubm.resolve("lubm10.nt.gz")));
        // By then both workers have shuffled rows and kept results, which the later stages need.
        LocalCluster.await(load, log, "(?s)(ShuffleMapStage \\d+ [^\n]* finished.*?){2}Job \\d+ finished");
        LocalCluster.kill(secondWorker);
        assertThat(load.waitFor()).as(log.toString()).isZero();
        secondWorker = cluster.addWorker(1);
        assertThat(log).content().contains("Lost executor");
        assertThat(output(cluster.thenceSpark("verify", dataset))).isEqualTo(SOUND);

        Path store = folder.resolve("store");
        output(cluster.sparkSubmit("store", dataset, store));
        output(LocalCluster.command(ROOT.resolve("thence"), List.of(), "verify", store));
        assertThat(expectedRows()).hasSize(14);
        for (Map.Entry<String, List<Long>> query : expectedRows().entrySet()) {
            Path file = lubm.resolve("queries/" + query.getKey() + ".rq");
            List<String> rows = output(cluster.thenceSpark("query", dataset, "-f", file, "--format", "tsv"))
                    .lines()
                    .toList();
            assertThat(rows.size() - 1L)
                    .as(query.getKey())
                    .isEqualTo(query.getValue().get(1));
            assertThat(rows.stream().sorted().toList())
                    .as(query.getKey())
                    .isEqualTo(output(LocalCluster.command(
                                    ROOT.resolve("thence"), List.of(), "query", store, "-f", file, "--format", "tsv"))
                            .lines()
                            .sorted()
                            .toList());
        }
        String asserted = output(cluster.sparkSubmit(
                "query", dataset, "-f", lubm.resolve("queries/q14.rq"), "--format", "tsv", "--regime", "simple"));
        assertThat(asserted.lines().count() - 1)
                .isEqualTo(expectedRows().get("q14").get(0));
    }

    @Test
    void aDriverThatIsKilledLeavesTheLastCommit() throws Exception {
        Path dataset = folder.resolve("interrupted");
        output(cluster.thenceSpark("load", dataset, lubm.resolve("univ-bench.owl")));
        Supplier<ProcessBuilder> load = () -> cluster.thenceSpark("load", dataset, lubm.resolve("lubm10.nt.gz"));
        String before = output(cluster.thenceSpark("stats", dataset));
        Path log = folder.resolve("driver-killed.log");
        Process driver = startLogging(log, load.get());
        // By then the terms are committed, and the first of the new files of quads has been begun.
        int files = dataset.resolve("quads/data").toFile().list().length;
        while (dataset.resolve("quads/data").toFile().list().length == files) {
            assertThat(driver.waitFor(10, TimeUnit.MILLISECONDS))
                    .as(log.toString())
                    .isFalse();
        }
        LocalCluster.kill(driver);
        assertThat(output(cluster.thenceSpark("stats", dataset))
                        .lines()
                        .filter(line -> !line.matches("(terms|bytes).*")))
                .containsExactlyElementsOf(before.lines()
                        .filter(line -> !line.matches("(terms|bytes).*"))
                        .toList());
        assertThat(output(load.get())).startsWith("Read");
        assertThat(output(cluster.thenceSpark("verify", dataset))).isEqualTo(SOUND);
    }

    @Test
    void twoLoadsAtOnceLoseNothing() throws Exception {
        loadAtOnce(folder.resolve("raced").toString(), List.of());
    }

    /** Each load has one worker. One brings the data and the other the schema, so the later must infer from the earlier's. */
    private static void loadAtOnce(String dataset, List<String> settings) throws Exception {
        Function<List<Object>, ProcessBuilder> command = arguments -> {
            ProcessBuilder builder = cluster.thenceSpark(arguments.toArray());
            settings.forEach(setting -> builder.command().addAll(List.of("--conf", setting)));
            return builder;
        };
        Path schema = Files.writeString(
                folder.resolve("schema.ttl"),
                "<urn:Bee> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <urn:Insect> .");
        Path data = Files.writeString(folder.resolve("data.ttl"), "<urn:maya> a <urn:Bee> .");
        List<Process> loads = new ArrayList<>();
        for (Path file : List.of(schema, data)) {
            loads.add(startLogging(
                    Path.of(file + ".log"),
                    command.apply(List.of("load", dataset, file, "--conf", "spark.cores.max=1"))));
        }
        for (Process load : loads) {
            assertThat(load.waitFor())
                    .as(Files.readString(Path.of(schema + ".log")) + Files.readString(Path.of(data + ".log")))
                    .isZero();
        }
        assertThat(output(command.apply(List.of("query", dataset, "ASK { <urn:maya> a <urn:Insect> }"))))
                .isEqualTo("true\n");
        assertThat(output(command.apply(List.of("delete", dataset, schema)))).endsWith("deleted 1.\n");
        assertThat(output(command.apply(List.of("verify", dataset)))).isEqualTo(SOUND);
    }

    @Test
    void itRunsOnAnS3Server() throws Exception {
        try (LocalS3 s3 = new LocalS3(folder.resolve("s3"), "graphs")) {
            loadAtOnce("s3a://graphs/raced", s3.settings());
            List<List<Object>> commands = List.of(
                    List.of("load", "s3a://graphs/lubm", lubm.resolve("univ-bench.owl"), lubm.resolve("lubm1.nt.gz")),
                    List.of(
                            "query",
                            "s3a://graphs/lubm",
                            "CONSTRUCT WHERE { ?s a ?class }",
                            "--output",
                            "s3a://graphs/types"),
                    List.of(
                            "load",
                            "s3a://graphs/copy",
                            "s3a://graphs/types",
                            "--conf",
                            "spark.thence.splitBytes=1000000"),
                    List.of(
                            "query",
                            "s3a://graphs/copy",
                            "-f",
                            lubm.resolve("queries/q06.rq"),
                            "--regime",
                            "simple",
                            "--format",
                            "tsv"));
            String last = "";
            for (List<Object> arguments : commands) {
                ProcessBuilder command = cluster.thenceSpark(arguments.toArray());
                s3.settings().forEach(setting -> command.command().addAll(List.of("--conf", setting)));
                last = output(command);
            }
            assertThat(Files.readAllLines(lubm.resolve("expected.tsv")).get(6).split("\t", -1)[2])
                    .isEqualTo(Long.toString(last.lines().count() - 1));
        }
    }
}
