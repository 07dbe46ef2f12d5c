package dev.thence.benchmarks.run;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterators;
import com.google.common.collect.Multiset;
import com.google.common.math.Quantiles;
import dev.thence.Regime;
import dev.thence.benchmarks.peer.Contender;
import dev.thence.benchmarks.peer.Peer;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.apache.commons.io.FileUtils;

/** Queries on annotated statements, beside Jena's TDB2. Each statement has a reifier with a source and a confidence. */
public final class Annotations {
    private static final String PREFIX = "PREFIX : <http://example.org/>\n";
    private static final int STATEMENTS_FOR_EACH_SOURCE = 100;
    private static final int TURNS = 9;

    /** Each turn asks about this many statements or sources, so that no one answer stays in a cache. */
    private static final int ASKED = 200;

    private Annotations() {}

    /** Gives a table in Markdown. */
    public static String run(int statements, Path tempSpace) throws IOException {
        Path folder = Files.createTempDirectory(tempSpace, "stores");
        StringBuilder table = new StringBuilder("| Work | Thence, ms | TDB2, ms | Times faster |\n|---|--:|--:|--:|\n");
        try (Contender thence = Peer.THENCE.open(folder.resolve("thence"));
                Contender jena = Peer.TDB2.open(folder.resolve("jena"))) {
            List<Path> data = List.of(generate(statements, folder.resolve("data.ttl")));
            row(table, "Load", load(thence, data), load(jena, data));
            Map<String, IntFunction<String>> queries = ImmutableMap.of(
                    "A statement's sources", n -> "SELECT ?source { << " + statement(n) + " >> :source ?source }",
                    "A source's statements",
                            n -> "SELECT ?s ?p ?o { << ?s ?p ?o >> :source " + source(n, statements) + " }",
                    "The sources of a subject's statements",
                            n -> "SELECT ?p ?o ?source { :s" + n / 10 + " ?p ?o {| :source ?source |} }");
            queries.forEach((name, query) -> {
                double[][] times = times(
                        List.of(thence, jena),
                        new Random(1)
                                .ints(0, statements)
                                .mapToObj(n -> PREFIX + query.apply(n))
                                .iterator());
                row(
                        table,
                        name,
                        Quantiles.median().compute(times[0]),
                        Quantiles.median().compute(times[1]));
            });
        } finally {
            FileUtils.deleteDirectory(folder.toFile());
        }
        return table.toString();
    }

    private static String statement(int n) {
        return ":s" + n / 10 + " :p" + n % 10 + " :o" + n * 7919L % 200_003;
    }

    private static String source(int n, int statements) {
        return ":source" + n % Math.max(1, statements / STATEMENTS_FOR_EACH_SOURCE);
    }

    private static Path generate(int statements, Path file) throws IOException {
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write(PREFIX);
            for (int n = 0; n < statements; n++) {
                out.write(statement(n) + " {| :source " + source(n, statements) + " ; :confidence 0." + n % 97
                        + " |} .\n");
            }
        }
        return file;
    }

    private static double load(Contender store, List<Path> files) throws IOException {
        long start = System.nanoTime();
        store.load(files);
        return (System.nanoTime() - start) / 1e6;
    }

    /** The stores take turns on the same queries. The first turns warm them up, and check that they agree. */
    private static double[][] times(List<Contender> stores, Iterator<String> queries) {
        double[][] times = new double[stores.size()][TURNS];
        for (int turn = -2 * TURNS; turn < TURNS; turn++) {
            List<String> asked = ImmutableList.copyOf(Iterators.limit(queries, ASKED));
            if (turn < 0 && !answer(stores.get(0), asked.get(0)).equals(answer(stores.get(1), asked.get(0)))) {
                throw new IllegalStateException("the stores disagree on " + asked.get(0));
            }
            for (int i = 0; i < stores.size(); i++) {
                Contender store = stores.get(i);
                times[i][Math.max(0, turn)] =
                        Sampling.millis(() -> asked.forEach(query -> store.read(query, Regime.SIMPLE))) / ASKED;
            }
        }
        return times;
    }

    private static Multiset<String> answer(Contender store, String query) {
        Multiset<String> terms = HashMultiset.create();
        store.query(query, Regime.SIMPLE, term -> terms.add(String.valueOf(term)));
        if (terms.isEmpty()) {
            throw new IllegalStateException("nothing matches " + query);
        }
        return terms;
    }

    private static void row(StringBuilder table, String work, double ours, double theirs) {
        table.append(DoubleStream.of(ours, theirs, theirs / ours)
                .mapToObj(Measurement::figure)
                .collect(Collectors.joining(" | ", "| " + work + " | ", " |\n")));
    }
}
