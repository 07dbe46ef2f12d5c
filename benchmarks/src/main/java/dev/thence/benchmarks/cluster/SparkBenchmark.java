package dev.thence.benchmarks.cluster;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Streams;
import com.google.common.math.Quantiles;
import dev.thence.benchmarks.workload.Workload;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.FileUtils;

/** Loads and deletes on Spark, beside a store's load. Each time is that of a whole command, with the start of its JVMs. */
public final class SparkBenchmark {
    private static final int ROUNDS = 3;
    private static final int DELETED_ONE_IN = 1000;
    private static final java.util.regex.Pattern SHUFFLED =
            java.util.regex.Pattern.compile("\"Shuffle Bytes Written\":(\\d+)");

    private final Path root;
    private final Path lubm;
    private final Path tempSpace;
    private final Path folder;
    private final StringBuilder table =
            new StringBuilder("| What | Figure | Beside | Figure | Ratio |\n|---|--:|---|--:|--:|\n");

    private SparkBenchmark(Path root, Path lubm, Path tempSpace) throws IOException {
        this.root = root.toAbsolutePath();
        this.lubm = lubm;
        this.tempSpace = tempSpace;
        this.folder = Files.createTempDirectory(tempSpace, "spark").toAbsolutePath();
    }

    /** Gives a table in Markdown. The larger data set has so many universities, and the smaller a tenth of that. */
    public static String run(Path root, Path lubm, Path tempSpace, int universities) throws IOException {
        SparkBenchmark benchmark = new SparkBenchmark(root, lubm, tempSpace);
        try {
            benchmark.onLocalCores();
            benchmark.onACluster(universities);
        } finally {
            FileUtils.deleteDirectory(benchmark.folder.toFile());
        }
        return benchmark.table.toString();
    }

    private void row(String what, double figure, String beside, double other, String unit) {
        table.append(String.format(
                Locale.ROOT,
                "| %s | %.1f %s | %s | %.1f %s | %.2f |%n",
                what,
                figure,
                unit,
                beside,
                other,
                unit,
                figure / other));
    }

    private static double seconds(ProcessBuilder command) throws IOException {
        long start = System.nanoTime();
        LocalCluster.output(command);
        return (System.nanoTime() - start) / 1e9;
    }

    private ProcessBuilder local(String program, Object... arguments) {
        ProcessBuilder command = LocalCluster.command(root.resolve(program), List.of(), arguments);
        command.environment().putAll(Map.of("JAVA_OPTS", "-Xmx2g", "SPARK_LOCAL_IP", "127.0.0.1"));
        return command;
    }

    /** The two take turns. The first round builds them, and does not count. */
    private void onLocalCores() throws IOException {
        String name = Files.isDirectory(lubm) ? "lubm10" : "lubm-like-10";
        List<Path> files = Workload.named(name, lubm, lubm, lubm, tempSpace).files();
        double[] store = new double[ROUNDS + 1];
        double[] spark = new double[ROUNDS + 1];
        for (int round = 0; round <= ROUNDS; round++) {
            store[round] =
                    seconds(local("thence", "load", folder.resolve("store" + round), files.get(0), files.get(1)));
            spark[round] =
                    seconds(local("thence-spark", "load", folder.resolve("local" + round), files.get(0), files.get(1)));
        }
        row(
                "Load of " + name + " on local cores",
                Quantiles.median().compute(Arrays.copyOfRange(spark, 1, spark.length)),
                "a store's",
                Quantiles.median().compute(Arrays.copyOfRange(store, 1, store.length)),
                "s");
    }

    private void onACluster(int universities) throws IOException {
        Path small = unpacked(universities / 10);
        Path large = unpacked(universities);
        Path thousandth = folder.resolve("thousandth.nt");
        try (Stream<String> lines = Files.lines(large.resolve("data.nt"))) {
            Files.write(
                    thousandth,
                    Streams.mapWithIndex(lines, (line, number) -> number % DELETED_ONE_IN == 0 ? line : "")
                            .filter(line -> !line.isEmpty())
                            .toList());
        }
        Path events = Files.createDirectory(folder.resolve("events"));
        Path dataset = folder.resolve("two");
        try (LocalCluster cluster = new LocalCluster(root, folder.resolve("cluster"))) {
            cluster.addWorker(0);
            double one = seconds(cluster.thenceSpark(
                    "load",
                    folder.resolve("one"),
                    large,
                    "--conf",
                    "spark.eventLog.enabled=true",
                    "--conf",
                    "spark.eventLog.compress=false",
                    "--conf",
                    "spark.eventLog.dir=" + events));
            cluster.addWorker(1);
            double startUp = seconds(cluster.thenceSpark("load", folder.resolve("tiny"), root.resolve("examples")));
            double tenth = seconds(cluster.thenceSpark("load", folder.resolve("tenth"), small));
            double two = seconds(cluster.thenceSpark("load", dataset, large));
            Map<String, Long> figures = figures(cluster.thenceSpark("stats", dataset));
            double delete = seconds(cluster.thenceSpark("delete", dataset, thousandth));
            double store = seconds(local("thence", "load", folder.resolve("store"), large));
            Map<String, Long> ofStore = figures(local("thence", "stats", folder.resolve("store")));
            if (!Objects.equals(figures.get("triples, rdfs"), ofStore.get("triples, rdfs"))) {
                throw new IOException("the data set has " + figures + ", and the store " + ofStore);
            }
            double triples = requireNonNull(figures.get("asserted quads"));
            String load = String.format(Locale.ROOT, "Load of %.1f million triples, two workers", triples / 1e6);
            row(load, two, "a tenth of the data", tenth, "s");
            row(load, two, "a store's", store, "s");
            row("The same, one worker", one, "two workers", two, "s");
            row("Delete of a thousandth", delete, "the load", two, "s");
            row("Start-up, which is a load of a few triples", startUp, "the load", two, "s");
            row("The delete, less start-up", delete - startUp, "the load, less start-up", two - startUp, "s");
            row(
                    "Tables, for each triple",
                    requireNonNull(figures.get("bytes")) / triples,
                    "a store",
                    requireNonNull(ofStore.get("bytes")) / triples,
                    "bytes");
            row(
                    "Shuffled by the load, for each triple",
                    shuffled(events) / triples,
                    "the input",
                    Files.size(large.resolve("data.nt")) / triples,
                    "bytes");
        }
    }

    /** A folder with the schema, and the data in one plain file, which tasks can split. */
    private Path unpacked(int universities) throws IOException {
        List<Path> files = Workload.named("lubm-like-" + universities, lubm, lubm, lubm, tempSpace)
                .files();
        Path input = Files.createDirectory(folder.resolve("input" + universities));
        Files.copy(files.get(0), input.resolve(files.get(0).getFileName()));
        try (InputStream in = new GZIPInputStream(Files.newInputStream(files.get(1)), 1 << 16)) {
            Files.copy(in, input.resolve("data.nt"));
        }
        return input;
    }

    private static Map<String, Long> figures(ProcessBuilder stats) throws IOException {
        return LocalCluster.output(stats)
                .lines()
                .collect(Collectors.toMap(
                        line -> line.replaceFirst(" +\\d+$", ""), line -> Long.valueOf(line.replaceFirst(".* ", ""))));
    }

    /** The bytes that the tasks have written to shuffles, by Spark's log of events. */
    private static double shuffled(Path events) throws IOException {
        long bytes = 0;
        for (File log : FileUtils.listFiles(events.toFile(), null, true)) {
            bytes += SHUFFLED.matcher(Files.readString(log.toPath(), StandardCharsets.ISO_8859_1))
                    .results()
                    .mapToLong(task -> Long.parseLong(task.group(1)))
                    .sum();
        }
        return (double) bytes;
    }
}
