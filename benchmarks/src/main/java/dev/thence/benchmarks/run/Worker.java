package dev.thence.benchmarks.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thence.Regime;
import dev.thence.benchmarks.peer.Contender;
import dev.thence.benchmarks.peer.Peer;
import dev.thence.benchmarks.peer.SailContender;
import dev.thence.benchmarks.workload.Workload;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.common.exception.RDF4JException;

/**
 * One store in a JVM of its own. It takes commands on standard input, a line each with tabs between the words, and
 * answers each with a line: results as {@code name=value,value}, again with tabs between.
 */
public final class Worker {
    private static final double WARM_UP_MILLIS = 400;
    private static final int FEW_QUERIES = 40;

    private final Peer peer;
    private final Path folder;
    private Contender store;
    private Steps steps;
    private boolean warm;

    private Worker(Peer peer, Path folder) {
        this.peer = peer;
        this.folder = folder;
        store = peer.open(folder);
        steps = new Steps(store);
    }

    public static void main(String[] args) throws IOException, InterruptedException {
        PrintStream replies = System.out;
        System.setOut(System.err);
        Worker worker = new Worker(Peer.valueOf(args[0]), Path.of(args[1]));
        BufferedReader commands = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        for (String line = commands.readLine(); line != null; line = commands.readLine()) {
            Map<String, ? extends List<?>> results = worker.obey(Arrays.stream(line.split("\t", -1))
                    .map(word -> URLDecoder.decode(word, UTF_8))
                    .toList());
            replies.println(results.entrySet().stream()
                    .map(result -> result.getKey() + "="
                            + result.getValue().stream().map(Object::toString).collect(Collectors.joining(",")))
                    .collect(Collectors.joining("\t")));
        }
        worker.store.close();
        System.exit(0);
    }

    private Map<String, ? extends List<?>> obey(List<String> words) throws IOException, InterruptedException {
        String command = words.get(0);
        return switch (command) {
            case "load" -> load(words.stream().skip(1).map(Path::of).toList());
            case "answer" -> Map.of(command, List.of(answer(words.get(1), Regime.parse(words.get(2)))));
            case "warm" -> warmUp(words.subList(2, words.size()), Regime.parse(words.get(1)));
            case "query" ->
                Map.of(command, Sampling.of(() -> Sampling.query(store, words.get(1), Regime.parse(words.get(2)))));
            case "turn" ->
                Map.of(
                        command,
                        List.of(Sampling.turn(() -> Sampling.query(store, words.get(1), Regime.parse(words.get(2))))));
            case "open" -> Map.of(command, Sampling.of(this::reopen));
            case "plain" -> {
                ((SailContender) store).usePlainRepository(Boolean.parseBoolean(words.get(1)));
                yield Map.of(command, List.of(0));
            }
            case "step" -> steps.run(words.get(1));
            case Workload.CLIENTS -> steps.clients(words.subList(1, words.size()));
            case Shapes.SYNCS -> Shapes.syncs(folder);
            case Shapes.OWL_SHAPES -> Shapes.owl(folder);
            case Workload.REASONING ->
                Reasoning.run(folder, words.stream().skip(1).map(Path::of).toList());
            case Replication.STEP -> Replication.run(folder);
            default -> new ThenceSteps(((SailContender) store).thence(), store, steps).run(words);
        };
    }

    private Map<String, List<Double>> load(List<Path> files) throws IOException {
        long start = System.nanoTime();
        store.load(files);
        double millis = (System.nanoTime() - start) / 1e6;
        long[] triples = {0};
        if (peer.isServer() || peer.isReasoner()) {
            return Map.of("load", List.of(millis));
        }
        store.query(
                peer == Peer.THENCE ? "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }" : "SELECT (0 AS ?n) {}",
                Regime.SIMPLE,
                term -> triples[0] += term == null ? 0 : Long.parseLong(term));
        System.gc();
        return Map.of(
                "load",
                List.of(millis),
                "heap",
                List.of((double)
                        ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed()),
                "triples",
                List.of((double) triples[0]));
    }

    private String answer(String query, Regime regime) {
        try {
            return Digest.of(store, query, regime);
        } catch (UncheckedIOException | RDF4JException refusal) {
            return Digest.REFUSED;
        }
    }

    /** Runs the queries in turn, each for an equal share of the time, so that the JIT has seen them all. */
    private Map<String, List<Double>> warmUp(List<String> queries, Regime regime) {
        double[] spent = new double[queries.size()];
        // A store that is asked under one regime only must be as warm as one that has been through several.
        double most = warm || queries.size() > FEW_QUERIES ? WARM_UP_MILLIS : 3 * WARM_UP_MILLIS;
        warm = true;
        for (double share = 10; share <= most; share += 10) {
            for (int i = 0; i < spent.length; i++) {
                while (spent[i] < share) {
                    spent[i] += Sampling.query(store, queries.get(i), regime);
                }
            }
        }
        return Map.of("warm", List.of(Arrays.stream(spent).sum()));
    }

    /** From a closed store to its first answer. */
    private double reopen() {
        store.close();
        return Sampling.millis(() -> {
            store = peer.open(folder);
            steps = new Steps(store);
            store.query("SELECT * { ?s ?p ?o } LIMIT 1", Regime.SIMPLE, term -> {});
        });
    }
}
