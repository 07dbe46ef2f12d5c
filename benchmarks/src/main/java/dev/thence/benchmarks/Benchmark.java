package dev.thence.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.Iterables;
import dev.thence.benchmarks.application.ApplicationBenchmark;
import dev.thence.benchmarks.cluster.SparkBenchmark;
import dev.thence.benchmarks.geometry.GeometryBenchmark;
import dev.thence.benchmarks.peer.Peer;
import dev.thence.benchmarks.report.Chart;
import dev.thence.benchmarks.report.Report;
import dev.thence.benchmarks.run.Annotations;
import dev.thence.benchmarks.run.Measurement;
import dev.thence.benchmarks.run.NameSearches;
import dev.thence.benchmarks.run.Results;
import dev.thence.benchmarks.run.SideBySide;
import dev.thence.benchmarks.run.Trial;
import dev.thence.benchmarks.shacl.ShaclBenchmark;
import dev.thence.benchmarks.workload.Workload;
import dev.thence.io.parse.Input;
import dev.thence.request.ClassifiedFailure;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The command: runs workloads on stores, in turns and then one at a time, and writes a table, JSON and charts. */
@Command(
        name = "benchmarks/run",
        mixinStandardHelpOptions = true,
        sortOptions = false,
        description = "Measure Thence beside its peers.")
public final class Benchmark implements Callable<Integer> {
    private static final Path ROOT = Path.of(System.getProperty("thence.root", "."));

    @Option(
            names = "--data",
            split = ",",
            description =
                    "lubm1, lubm10, lubm-like-N for N universities, bsbm, shop-N, readings-N, taxonomy, graphs, labels, emapa, pato. Default: lubm10 if it is there, else lubm-like-10.")
    private List<String> data = new ArrayList<>();

    @Option(names = "--files", split = ",", description = "Your own RDF files, as one more data set.")
    private List<Path> files = new ArrayList<>();

    @Option(names = "--queries", description = "A folder of queries (*.rq) for those files.")
    private @Nullable Path queries;

    @Option(
            names = "--peers",
            split = ",",
            description =
                    "Any of ${COMPLETION-CANDIDATES}. Thence always runs. Default: the servers for bsbm, shop and readings, and the others for the rest.")
    private List<Peer> peers = new ArrayList<>();

    @Option(names = "--baseline", description = "Another checkout of Thence to measure, such as the last release's.")
    private @Nullable Path baseline;

    @Option(
            names = "--only",
            description = "After the load, only the work whose name has this regular expression in it.")
    private Pattern wanted = Pattern.compile("");

    @Option(names = "--heap", description = "Every store's heap. Default: ${DEFAULT-VALUE}.")
    private String heap = "4g";

    @Option(names = "--jvm", description = "A further option for every store's JVM. Repeatable.")
    private List<String> jvm = new ArrayList<>();

    @Option(
            names = "--limit",
            description = "Seconds for one answer; a repeated step gets three times this. Default: ${DEFAULT-VALUE}.")
    private int limit = 20;

    @Option(
            names = "--rounds",
            description = "How many times the stores take their turns, each in a new JVM. Default: ${DEFAULT-VALUE}.")
    private int rounds = 1;

    @Option(
            names = "--side-by-side",
            description = "Only let Thence and each peer take turns on the queries, which gives the headline ratios.")
    private boolean sideBySide;

    @Option(
            names = "--alone",
            description =
                    "Only measure each store alone: its load, size, commits and queries. By default both are done.")
    private boolean alone;

    @Option(names = "--load-limit", description = "Seconds for a load. Default: ${DEFAULT-VALUE}.")
    private int loadLimit = 300;

    @Option(names = "--lubm", description = "The folder of the official LUBM files.")
    private Path lubm = ROOT.resolve("../shared/data/lubm");

    @Option(names = "--bsbm", description = "The folder of the BSBM files.")
    private Path bsbm = ROOT.resolve("../shared/data/bsbm");

    @Option(names = "--obo", description = "The folder of the ontologies EMAPA and PATO.")
    private Path obo = ROOT.resolve("../shared/data/owl/obo");

    @Option(
            names = "--shacl",
            arity = "0..1",
            fallbackValue = "../shared/data/shacl",
            description =
                    "Measure SHACL and nothing else, on the sets in this folder. Its parts are validation, commits and large.")
    private @Nullable Path shacl;

    @Option(
            names = "--names",
            description = "Measure the workbench's search by name and nothing else, on LUBM(1) and LUBM(10).")
    private boolean names;

    @Option(
            names = "--annotations",
            arity = "0..1",
            fallbackValue = "1000000",
            description = "Measure queries on this many annotated statements, and nothing else. Default: a million.")
    private int annotations;

    @Option(
            names = "--applications",
            description = "Measure what the feed of changes and tokens cost, and nothing else.")
    private boolean applications;

    @Option(
            names = "--spark",
            arity = "0..1",
            fallbackValue = "300",
            description =
                    "Measure Thence on Spark, with this many universities on a cluster of two workers, and nothing else. Default: ${FALLBACK-VALUE}.")
    private int spark;

    @Option(
            names = "--geometry",
            arity = "0..1",
            fallbackValue = "1000000",
            description =
                    "Measure spatial queries on this many points, and nothing else. Its parts are jena and growth. Default: a million.")
    private int geometry;

    @Option(names = "--out", description = "Where the results and the generated data go.")
    private Path out = ROOT.resolve("benchmarks/target/results");

    public static void main(String[] args) {
        System.exit(run(args));
    }

    static int run(String... args) {
        return new CommandLine(new Benchmark())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExecutionExceptionHandler((failure, command, parsed) -> {
                    System.err.println(
                            "benchmark: " + ClassifiedFailure.of(failure).message());
                    return 2;
                })
                .execute(args);
    }

    @Override
    public Integer call() throws IOException {
        Path tempSpace = Files.createDirectories(out.resolve("data"));
        if (shacl != null) {
            return report("shacl.md", ShaclBenchmark.run(shacl, lubm, tempSpace, heap, wanted));
        }
        if (names) {
            return report("names.md", NameSearches.run(lubm, tempSpace));
        }
        if (annotations > 0) {
            return report("annotations.md", Annotations.run(annotations, tempSpace));
        }
        if (geometry > 0) {
            return report("geometry.md", GeometryBenchmark.run(geometry, tempSpace, heap, wanted));
        }
        if (applications) {
            return report("applications.md", ApplicationBenchmark.run(lubm, tempSpace));
        }
        if (spark > 0) {
            return report("spark.md", SparkBenchmark.run(ROOT, lubm, tempSpace, Math.max(10, spark)));
        }
        if (data.isEmpty() && files.isEmpty()) {
            data.add(Files.isDirectory(lubm) ? "lubm10" : "lubm-like-10");
        }
        List<Workload> workloads = new ArrayList<>();
        for (String name : data) {
            workloads.add(Workload.named(name, lubm, bsbm, obo, tempSpace));
        }
        if (!files.isEmpty()) {
            workloads.add(new Workload(
                    "own",
                    Input.files(files, System.err::println),
                    queries == null ? Map.of() : Workload.queriesIn(queries),
                    List.of()));
        }
        Trial.Rules rules = new Trial.Rules(
                loadLimit,
                limit,
                Stream.concat(Stream.of("-Xms" + heap, "-Xmx" + heap, "-XX:+AlwaysPreTouch"), jvm.stream())
                        .toList(),
                wanted,
                ROOT,
                baseline);
        List<String> failures = sideBySide || !alone ? compareSideBySide(workloads, rules, tempSpace) : List.of();
        failures.forEach(failure -> System.err.println("benchmark: " + failure));
        if (alone || !sideBySide) {
            measure(workloads, rules, tempSpace);
        }
        // Measured alone, a store that runs out of time is a result, which the table shows.
        return sideBySide && !failures.isEmpty() ? 2 : 0;
    }

    /** Returns the comparisons that did not finish. */
    private List<String> compareSideBySide(List<Workload> workloads, Trial.Rules rules, Path tempSpace)
            throws IOException {
        SideBySide comparison = new SideBySide(rules);
        for (Workload workload : workloads) {
            for (Peer peer : Iterables.concat(Collections.nCopies(rounds, peersFor(workload)))) {
                if (SideBySide.takes(peer)) {
                    Path folder = Files.createTempDirectory(tempSpace, "stores");
                    try {
                        comparison.run(workload, peer, folder);
                    } finally {
                        FileUtils.deleteDirectory(folder.toFile());
                    }
                }
            }
        }
        Files.writeString(out.resolve("side-by-side.md"), comparison.table());
        new PrintStream(System.out, true, UTF_8).print(comparison.table());
        return comparison.failures();
    }

    private void measure(List<Workload> workloads, Trial.Rules rules, Path tempSpace) throws IOException {
        Results results = new Results(System.err::println);
        for (Workload workload : workloads) {
            for (Peer peer : Iterables.concat(Collections.nCopies(rounds, peersFor(workload)))) {
                Path folder = Files.createTempDirectory(tempSpace, "store");
                try {
                    new Trial(workload, peer, folder, rules, results).run();
                } finally {
                    FileUtils.deleteDirectory(folder.toFile());
                }
                write(results);
            }
        }
        new PrintStream(System.out, true, UTF_8).print(Report.of(results));
        System.err.println("The table, JSON and charts are in " + out.normalize());
    }

    private Set<Peer> peersFor(Workload workload) {
        Set<Peer> chosen = EnumSet.of(Peer.THENCE, peers.toArray(new Peer[0]));
        if (peers.isEmpty()) {
            Arrays.stream(Peer.values())
                    .filter(peer -> peer.isServer() != workload.infers() || peer == Peer.DUCKDB)
                    .forEach(chosen::add);
        }
        chosen.removeIf(peer -> (peer.isBaseline() && baseline == null)
                || (peer == Peer.DUCKDB && !workload.name().startsWith("readings"))
                || ((peer == Peer.THENCE_SMALL || peer == Peer.THENCE_SERIAL)
                        && workload.steps().stream().noneMatch(peer::takes)));
        if (baseline != null && !chosen.contains(Peer.BASELINE_HTTP)) {
            chosen.add(Peer.BASELINE);
        }
        for (Peer peer : List.copyOf(chosen)) {
            peer.missingProgram().ifPresent(program -> {
                chosen.remove(peer);
                System.err.println(
                        "Skipping " + peer + ": " + program + " is not on the path. See docs/performance.md.");
            });
        }
        return chosen;
    }

    private void write(Results results) throws IOException {
        Files.writeString(out.resolve("results.md"), Report.of(results));
        results.writeJson(out.resolve("results.json"));
        for (String name : results.dataSets()) {
            List<Measurement> times = results.of(name).stream()
                    .filter(one -> one.hasValue() && one.unit().equals("ms"))
                    .toList();
            Function<Measurement, Chart.Dot> byStore = one ->
                    new Chart.Dot(one.work().replace(" (rdfs)", ""), one.peer().toString(), one.median());
            Chart.write(
                    out.resolve(name + "-queries.svg"),
                    name + ": queries under RDFS",
                    times.stream()
                            .filter(one -> one.work().endsWith("(rdfs)"))
                            .map(byStore)
                            .toList());
            Chart.write(
                    out.resolve(name + "-writes.svg"),
                    name + ": loading, opening and commits",
                    times.stream()
                            .filter(one -> one.work().matches("[a-z]+( [a-z ]+| \\d+)?"))
                            .map(byStore)
                            .toList());
            Chart.write(
                    out.resolve(name + "-regimes.svg"),
                    name + ": Thence under each regime",
                    times.stream()
                            .filter(one -> (one.peer() == Peer.THENCE || one.peer() == Peer.THENCE_OWL)
                                    && one.work().endsWith(")"))
                            .map(one -> new Chart.Dot(
                                    one.work().replaceFirst(" \\([\\w-]+\\)$", ""),
                                    one.work().replaceFirst(".*\\(([\\w-]+)\\)$", "$1"),
                                    one.median()))
                            .toList());
        }
    }

    private int report(String name, String tables) throws IOException {
        Files.writeString(out.resolve(name), tables);
        new PrintStream(System.out, true, UTF_8).print(tables);
        return 0;
    }
}
