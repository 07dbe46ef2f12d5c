package dev.thence.benchmarks.run;

import static java.util.Objects.requireNonNull;

import com.google.common.math.Quantiles;
import com.google.common.primitives.Doubles;
import dev.thence.Regime;
import dev.thence.benchmarks.peer.Peer;
import dev.thence.benchmarks.workload.Workload;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Compares Thence's queries with a peer's. Both stores stay loaded, each in its own process, and take short turns on each query.
 * Each two neighbouring turns give one ratio, so drift in the machine's speed counts for little.
 */
public final class SideBySide {
    private static final int MAX_TURNS = 25;
    private static final int MIN_TURNS = 3;

    /** A query gets no more than the least number of turns once it has taken this long. */
    private static final Duration PATIENCE = Duration.ofMillis(1500);

    /** The queries that one headline is about. The set is the folder of their files, if they have one. */
    private record Group(String data, String set, Regime regime, Peer peer) {}

    private record Row(Group group, String query, String ownAnswer, String peersAnswer) {}

    private final Trial.Rules rules;

    /** Why each comparison that was cut short did not finish. */
    private final List<String> failures = new ArrayList<>();

    /** The ratios of each row. One whose answers differ, or that ran out of time, has none. */
    private final Map<Row, List<Double>> ratios = new LinkedHashMap<>();

    public SideBySide(Trial.Rules rules) {
        this.rules = rules;
    }

    /** Whether a peer answers queries, and is not the Thence that it would be set beside. */
    public static boolean takes(Peer peer) {
        return peer != opponent(peer) && !peer.regimes().isEmpty();
    }

    /** A server is set beside Thence's server, and a library beside its library. */
    private static Peer opponent(Peer peer) {
        return peer.isServer() ? Peer.THENCE_HTTP : Peer.THENCE;
    }

    /** A peer that only has a regime which Thence is not timed under is set beside RDFS. The stores are left in the folder. */
    public void run(Workload workload, Peer peer, Path folder) throws IOException {
        try (RunningStore thence = store(workload, opponent(peer), folder);
                RunningStore other = store(workload, peer, folder)) {
            thence.worker();
            other.worker();
            for (Regime regime : peer.regimes()) {
                if (workload.infers() || regime == Regime.SIMPLE) {
                    compare(workload, thence, other, regime);
                }
            }
        } catch (Session.Lost e) {
            failures.add("Thence or " + peer + " did not finish " + workload.name() + ": " + e.getMessage());
        }
    }

    private RunningStore store(Workload workload, Peer peer, Path parent) throws IOException {
        return new RunningStore(peer, workload.files(), Files.createTempDirectory(parent, "store"), rules);
    }

    public List<String> failures() {
        return List.copyOf(failures);
    }

    private static String ask(RunningStore store, String command, String query, Regime regime, int seconds)
            throws IOException, Session.Lost {
        return requireNonNull(store.request(worker -> worker.ask(seconds, List.of(command, query, regime)))
                .get(command));
    }

    private void compare(Workload workload, RunningStore thence, RunningStore other, Regime regime)
            throws IOException, Session.Lost {
        Regime own = thence.peer.regimes().contains(regime) ? regime : Regime.RDFS;
        Map<Row, String> queries = new LinkedHashMap<>();
        for (Map.Entry<String, String> query : workload.queries().entrySet()) {
            String name = query.getKey();
            if (!rules.wanted().matcher(name + " (" + regime + ")").find()) {
                continue;
            }
            Group group =
                    new Group(workload.name(), name.substring(0, Math.max(0, name.indexOf('/'))), regime, other.peer);
            String ours = "";
            try {
                ours = ask(thence, "answer", query.getValue(), own, rules.limit());
                String theirs = ask(other, "answer", query.getValue(), regime, rules.limit());
                boolean comparable = !ours.equals(Digest.REFUSED)
                        && !theirs.equals(Digest.REFUSED)
                        && (own != regime || Digest.agrees(ours, other.peer, theirs));
                Row row = new Row(
                        group, name, Digest.size(ours), comparable ? Digest.size(theirs) : Digest.disagreement(theirs));
                ratios.putIfAbsent(row, new ArrayList<>());
                if (comparable) {
                    queries.put(row, query.getValue());
                }
            } catch (Session.Lost e) {
                String note = String.valueOf(e.getMessage());
                ratios.putIfAbsent(
                        ours.isEmpty() ? new Row(group, name, note, "") : new Row(group, name, Digest.size(ours), note),
                        List.of());
            }
        }
        thence.worker().warmUp(own, queries.values());
        other.worker().warmUp(regime, queries.values());
        for (Map.Entry<Row, String> query : queries.entrySet()) {
            long end = System.nanoTime() + PATIENCE.toNanos();
            for (int turn = 0; turn < MIN_TURNS || (turn < MAX_TURNS && System.nanoTime() < end); turn++) {
                double ours = Double.parseDouble(ask(thence, "turn", query.getValue(), own, 3 * rules.limit()));
                double theirs = Double.parseDouble(ask(other, "turn", query.getValue(), regime, 3 * rules.limit()));
                requireNonNull(ratios.get(query.getKey())).add(theirs / ours);
            }
        }
    }

    /** The ratios of all the runs so far, in Markdown: first for each set of queries, and then for each query. */
    public String table() {
        StringBuilder table = new StringBuilder(
                "| Data | Queries | Peer | Compared | Times faster, geometric mean | The least lead |\n|---|---|---|--:|--:|--:|\n");
        ratios.keySet().stream()
                .collect(Collectors.groupingBy(Row::group, LinkedHashMap::new, Collectors.toList()))
                .forEach((group, rows) -> table.append(headline(group, rows)));
        table.append(
                "\n| Data | Work | Peer | Thence's answer | The peer's | The peer's time over Thence's | Quartiles |\n|---|---|---|--:|--:|--:|--:|\n");
        ratios.forEach((row, found) -> table.append(String.format(
                Locale.ROOT,
                "| %s | %s (%s) | %s | %s | %s | %s |\n",
                row.group.data,
                row.query,
                row.group.regime,
                row.group.peer,
                row.ownAnswer,
                row.peersAnswer,
                figures(found))));
        return table.toString();
    }

    private String headline(Group group, List<Row> rows) {
        double[] medians = rows.stream()
                .map(row -> requireNonNull(ratios.get(row)))
                .filter(found -> !found.isEmpty())
                .mapToDouble(Quantiles.median()::compute)
                .toArray();
        String leads = medians.length == 0
                ? " | "
                : String.format(
                        Locale.ROOT,
                        "%.2f | %.2f",
                        Measurement.geometricMean(Arrays.stream(medians)).orElseThrow(),
                        Doubles.min(medians));
        return String.format(
                Locale.ROOT,
                "| %s | %s (%s) | %s | %d of %d | %s |\n",
                group.data,
                group.set.isEmpty() ? "all" : group.set,
                group.regime,
                group.peer,
                medians.length,
                rows.size(),
                leads);
    }

    private static String figures(List<Double> ratios) {
        if (ratios.isEmpty()) {
            return " | ";
        }
        Map<Integer, Double> quartiles = Quantiles.quartiles().indexes(1, 2, 3).compute(ratios);
        return String.format(Locale.ROOT, "%.2f | %.2f to %.2f", quartiles.get(2), quartiles.get(1), quartiles.get(3));
    }
}
