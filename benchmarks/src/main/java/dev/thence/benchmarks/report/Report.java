package dev.thence.benchmarks.report;

import dev.thence.Regime;
import dev.thence.benchmarks.peer.Peer;
import dev.thence.benchmarks.run.Measurement;
import dev.thence.benchmarks.run.Reasoning;
import dev.thence.benchmarks.run.Replication;
import dev.thence.benchmarks.run.Results;
import dev.thence.benchmarks.run.Searches;
import dev.thence.benchmarks.run.Trial;
import dev.thence.benchmarks.workload.Workload;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The results as Markdown: the ratios that matter, then every measurement. */
public final class Report {
    private static final Predicate<String> LUBM_QUERY =
            Pattern.compile("q\\d\\d \\(rdfs\\)").asMatchPredicate();

    private final Results results;
    private final StringBuilder text = new StringBuilder();

    private Report(Results results) {
        this.results = results;
    }

    public static String of(Results results) {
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
        besideOtherForms(data);
        underOwl(data);
        Reasoning.RATIOS.forEach(
                works -> ratio(works.get(0) + ", over " + works.get(1), quotient(data, works.get(0), works.get(1))));
        growth(data);
        text.append('\n');
    }

    private static OptionalDouble least(List<String> works, Function<String, OptionalDouble> ratio) {
        return works.stream()
                .flatMapToDouble(work -> ratio.apply(work).stream())
                .min();
    }

    private void besideOtherForms(String data) {
        List<String> simple =
                works(data).stream().filter(work -> work.endsWith("(simple)")).toList();
        Function<String, OptionalDouble> overVirtuoso =
                work -> results.quotient(data, work, Peer.VIRTUOSO, Peer.THENCE_HTTP);
        simple.stream()
                .collect(Collectors.groupingBy(
                        work -> work.contains("/") ? work.substring(0, work.indexOf('/')) : data,
                        LinkedHashMap::new,
                        Collectors.toList()))
                .forEach((set, works) -> {
                    long compared = works.stream()
                            .filter(work -> overVirtuoso.apply(work).isPresent())
                            .count();
                    ratio(
                            set + " over HTTP: times faster than Virtuoso, geometric mean of the " + compared + " of "
                                    + works.size() + " whose answers agree",
                            geometricMean(works, overVirtuoso));
                    ratio(set + " over HTTP: the least lead", least(works, overVirtuoso));
                });
        ratio(
                "LUBM queries under simple: the least lead",
                least(
                        simple.stream()
                                .filter(work -> work.matches("q\\d\\d .*"))
                                .toList(),
                        work -> results.lead(data, work, peer -> true)));
        Function<String, OptionalDouble> overBaseline =
                work -> results.quotient(data, work, Peer.BASELINE, Peer.THENCE);
        List<String> lubm = works(data).stream().filter(LUBM_QUERY).toList();
        ratio(
                "Queries: times faster than the baseline, geometric mean",
                geometricMean(
                        works(data).stream().filter(work -> work.endsWith(")")).toList(), overBaseline));
        ratio("LUBM queries under RDFS: the least lead over the baseline", least(lubm, overBaseline));
        ratio("BI Query 4: times faster than the baseline", overBaseline.apply("bi/q04 (simple)"));
        ratio("The whole process for ASK {}: times faster than the baseline", overBaseline.apply(Workload.PROCESS));
        ratio(
                "Sorting every triple: the time in a heap of 256 MB, over that in the full heap",
                results.quotient(data, Workload.SORT, Peer.THENCE_SMALL, Peer.THENCE));
        ratio(
                "Load: from Turtle, over from N-Triples",
                results.quotient(data, "load", Peer.THENCE_TURTLE, Peer.THENCE));
        ratio(
                "With slow syncs: the commit rate of 16 writers, over that of one",
                quotient(data, "slow syncs, 1 writer", "slow syncs, 16 writers"));
        ratio(
                "16 clients: the rate with parallel scans, over that without",
                results.quotient(data, Workload.CLIENTS, Peer.THENCE_SERIAL, Peer.THENCE_HTTP));
    }

    private void underOwl(String data) {
        for (String work : List.of("load", "insert 1", "delete 1")) {
            ratio(
                    work + ": with owl-rl maintained, over RDFS alone",
                    results.quotient(data, work, Peer.THENCE_OWL, Peer.THENCE));
            ratio(work + ": times faster than the baseline", results.quotient(data, work, Peer.BASELINE, Peer.THENCE));
        }
        ratio(
                "Load with owl-rl: times faster than the better of the reasoners that finished",
                Stream.of(Peer.JENA_OWL_MICRO, Peer.CLINGO)
                        .flatMapToDouble(peer -> results.quotient(data, "load", peer, Peer.THENCE_OWL).stream())
                        .min());
        // A query with no answer under RDFS has no cost for each row.
        List<String> answered = works(data).stream()
                .filter(LUBM_QUERY)
                .filter(work -> results.rows(data, work).orElse(0) > 0)
                .toList();
        Function<String, OptionalDouble> forEachRow = work -> {
            String owl = work.replace("(rdfs)", "(owl-rl)");
            return results.find(data, owl, Peer.THENCE_OWL).filter(Measurement::hasValue).stream()
                    .flatMapToDouble(own -> results.thence(data, work).stream()
                            .map(time -> own.median()
                                    / time
                                    * results.rows(data, work).orElseThrow()
                                    / results.rows(data, owl).orElseThrow()))
                    .findFirst();
        };
        ratio(
                "LUBM queries, for each row: under owl-rl over under RDFS, geometric mean",
                geometricMean(answered, forEachRow));
        ratio(
                "The same, at the most",
                answered.stream()
                        .flatMapToDouble(work -> forEachRow.apply(work).stream())
                        .max());
    }

    /** Where the same generator ran at a smaller size before. */
    private void growth(String data) {
        int position = results.dataSets().indexOf(data);
        String smaller = position == 0 ? "" : results.dataSets().get(position - 1);
        if (smaller.replaceAll("\\d", "").equals(data.replaceAll("\\d", ""))) {
            double triples = (double) results.triples(data) / results.triples(smaller);
            Function<String, OptionalDouble> excess = work -> results.thence(data, work).stream()
                    .flatMap(large -> results.thence(smaller, work).stream()
                            .map(small -> large
                                    / small
                                    / Math.max(
                                            triples,
                                            results.rows(data, work).orElse(0)
                                                    / Math.max(
                                                            1,
                                                            results.rows(smaller, work)
                                                                    .orElse(1)))))
                    .findFirst();
            ratio(
                    "The most that a query's time grows from " + smaller + ", over the growth in its input or output",
                    works(data).stream()
                            .filter(work -> work.endsWith(")"))
                            .flatMapToDouble(work -> excess.apply(work).stream())
                            .max());
        }
    }

    private OptionalDouble quotient(String data, String above, String below) {
        return results.thence(data, above).stream()
                .flatMap(a -> results.thence(data, below).stream().map(b -> a / b))
                .findFirst();
    }

    private static OptionalDouble geometricMean(List<String> works, Function<String, OptionalDouble> ratio) {
        return Measurement.geometricMean(works.stream().flatMapToDouble(work -> ratio.apply(work).stream()));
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
