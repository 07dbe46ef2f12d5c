package dev.thence.benchmarks.run;

import dev.thence.Regime;
import dev.thence.benchmarks.peer.Contender;
import dev.thence.benchmarks.peer.TextIndexed;
import dev.thence.benchmarks.workload.Generators;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.io.FileUtils;
import org.eclipse.rdf4j.model.vocabulary.RDFS;

/** A store's text index, timed beside the same store's {@code FILTER(CONTAINS(...))}. */
public final class Searches {

    /** The words searched for, by their rank in frequency. */
    public static final List<Integer> RANKS = List.of(10, 100, 1000, 50_000);

    private Searches() {}

    public static String work(String how, int rank) {
        return how + ", word " + rank;
    }

    static Map<String, List<Double>> run(Contender store, TextIndexed index) {
        Map<String, List<Double>> results = new LinkedHashMap<>();
        long start = System.nanoTime();
        Path folder = index.buildIndex();
        results.put("text indexing", List.of((System.nanoTime() - start) / 1e6));
        results.put("text index size", List.of((double) FileUtils.sizeOfDirectory(folder.toFile())));
        for (int rank : RANKS) {
            String filter = "SELECT ?s { ?s <" + RDFS.LABEL + "> ?label FILTER(CONTAINS(?label, '"
                    + Generators.word(rank) + "')) }";
            List<String> expected = subjects(store, filter);
            String search = index.search(Generators.word(rank), expected.size());
            if (!subjects(store, search).equals(expected)) {
                throw new IllegalStateException("the search and the filter differ for " + Generators.word(rank));
            }
            results.put(work("hits", rank), List.of((double) expected.size()));
            results.put(work("CONTAINS", rank), Sampling.of(() -> Sampling.query(store, filter, Regime.SIMPLE)));
            results.put(work("search", rank), Sampling.of(() -> Sampling.query(store, search, Regime.SIMPLE), 1500));
        }
        return results;
    }

    private static List<String> subjects(Contender store, String query) {
        List<String> subjects = new ArrayList<>();
        store.query(query, Regime.SIMPLE, subjects::add);
        return subjects.stream().filter(Objects::nonNull).sorted().toList();
    }
}
