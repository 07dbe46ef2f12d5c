package dev.thence.benchmarks;

import dev.thence.Regime;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The results as Markdown: the ratios that matter, then every measurement. */
final class Report {
    private static final Predicate<String> LUBM_QUERY =
            Pattern.compile("q\\d\\d \\(rdfs\\)").asMatchPredicate();

    private final Results results;
    private final StringBuilder text = new StringBuilder();

    private Report(Results results) {
        this.results = results;
    }

    static String of(Results results) {
        Report report = new Report(results);
        for (String data : results.dataSets()) {
            report.text.append(
                    String.format(Locale.ROOT, "## %s, %,d asserted triples%n%n", data, results.triples(data)));
            report.ratios(data);
            report.table(data);
        }
        return report.text.toString();
    }

    private List<String> works(String data) {
        return results.of(data).stream().map(Measurement::work).distinct().toList();
    }

    private void ratios(String data) {
        Predicate<Peer> any = peer -> true;
        List<String> lubm = works(data).stream().filter(LUBM_QUERY).toList();
        List<String> others = works(data).stream()
                .filter(work -> work.endsWith("(rdfs)") && !lubm.contains(work))
                .toList();
        text.append("| Ratio | Value |\n|---|--:|\n");
        ratio(
                "Load: times faster than the best peer with RDFS",
                results.lead(data, "load", peer -> peer.regimes().contains(Regime.RDFS)));
        ratio(
                "Load: times faster than the best persistent peer with no inference",
                results.lead(data, "load", peer -> peer.isPersistent() && !peer.storesInferences()));
        ratio(
                "LUBM queries under RDFS: the least lead",
                lubm.stream()
                        .flatMapToDouble(work -> results.lead(data, work, any).stream())
                        .min());
        ratio(
                "LUBM queries under RDFS: times faster than the best peer for each, geometric mean",
                geometricMean(lubm, work -> results.lead(data, work, any)));

        ratio(
                "The same mean, with Thence behind a plain SailRepository",
                geometricMean(
                        lubm,
                        work -> results.lead(data, work, any).stream()
                                .flatMap(lead -> quotient(data, work, work + Trial.PLAIN).stream()
                                        .map(share -> lead * share))
                                .findFirst()));
        ratio(
                "Other queries under RDFS: times faster than the best peer for each, geometric mean",
                geometricMean(others, work -> results.lead(data, work, any)));
        ratio(
                "One-triple delete: times faster than the best peer that stores inferences",
                results.lead(data, "delete 1", Peer::storesInferences));
        ratio(
                "Bytes on disk per asserted triple",
                results.thence(data, "disk").stream()
                        .map(bytes -> bytes / results.triples(data))
                        .findFirst());
        Searches.RANKS.forEach(rank -> ratio(
                "CONTAINS, over the search for word " + rank,
                quotient(data, Searches.work("CONTAINS", rank), Searches.work("search", rank))));
        Replication.COMMIT_SIZES.forEach(size -> ratio(
                "Commits of " + size + ": the rate while publishing, in per cent of the rate without",
                quotient(data, Replication.work(size, false), Replication.work(size, true)).stream()
                        .map(share -> 100 * share)
                        .findFirst()));
        ratio("Explain, over Query 5", quotient(data, "explain", "q05 (rdfs)"));
        ratio("Check, over the load", quotient(data, "check", "load"));
        ratio("Load, over moving a leaf class", quotient(data, "load", "move leaf"));
        ratio(
                "Queries after 100,000 small commits, over those on a fresh load, geometric mean",
                geometricMean(works(data), work -> quotient(data, work + ", after 100,000 commits", work)));
        text.append('\n');
    }

    private OptionalDouble quotient(String data, String above, String below) {
        return results.thence(data, above).stream()
                .flatMap(a -> results.thence(data, below).stream().map(b -> a / b))
                .findFirst();
    }

    private static OptionalDouble geometricMean(List<String> works, Function<String, OptionalDouble> ratio) {
        return works.stream().flatMapToDouble(work -> ratio.apply(work).stream()).map(Math::log).average().stream()
                .map(Math::exp)
                .findFirst();
    }

    private void ratio(String name, OptionalDouble value) {
        value.ifPresent(number -> text.append("| ")
                .append(name)
                .append(" | ")
                .append(Measurement.figure(number))
                .append(" |\n"));
    }

    private void table(String data) {
        List<Peer> peers =
                results.of(data).stream().map(Measurement::peer).distinct().toList();
        text.append(peers.stream()
                        .map(Peer::toString)
                        .collect(Collectors.joining(" | ", "| Work | ", " | Best peer over Thence |\n")))
                .append("|---|")
                .append("--:|".repeat(peers.size() + 1))
                .append('\n');
        for (String work : works(data)) {
            text.append(peers.stream()
                    .map(peer -> results.find(data, work, peer)
                            .map(Measurement::show)
                            .orElse(""))
                    .collect(Collectors.joining(" | ", "| " + work.replace("|", "\\|") + " | ", " | ")));
            results.lead(data, work, peer -> true).ifPresent(lead -> text.append(Measurement.figure(lead)));
            text.append(" |\n");
        }
        text.append('\n');
    }
}
