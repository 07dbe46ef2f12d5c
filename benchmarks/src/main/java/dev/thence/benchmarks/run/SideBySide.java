package dev.thence.benchmarks.run;

import static java.util.Objects.requireNonNull;

import com.google.common.io.Closer;
import com.google.common.math.Quantiles;
import dev.thence.Regime;
import dev.thence.benchmarks.peer.Peer;
import dev.thence.benchmarks.workload.Workload;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Compares Thence's queries with a peer's, where the machine's speed drifts by more than they differ. Both stores stay loaded,
 * each in its own JVM, and take many short turns. Each two neighbouring turns give one ratio.
 */
public final class SideBySide {
    private static final int TURNS = 25;

    /** A store, and the regime that it is asked under. */
    private record Side(Session worker, Regime regime) {}

    private final Trial.Rules rules;

    /** For each row of the table, its first cells and its ratios. */
    private final Map<String, List<Double>> ratios = new LinkedHashMap<>();

    public SideBySide(Trial.Rules rules) {
        this.rules = rules;
    }

    /** A peer that only has a regime which Thence is not timed under is set beside RDFS. The stores are left in the folder. */
    public void run(Workload workload, Peer peer, Path folder) throws IOException {
        try (Closer closer = Closer.create()) {
            Session thence = loaded(workload, Peer.THENCE, folder, closer);
            Session other = loaded(workload, peer, folder, closer);
            for (Regime regime : peer.regimes()) {
                if (workload.infers() || regime == Regime.SIMPLE) {
                    Regime own = Peer.THENCE.regimes().contains(regime) ? regime : Regime.RDFS;
                    compare(workload, peer, new Side(thence, own), new Side(other, regime));
                }
            }
        } catch (Session.Lost e) {
            throw new IOException("Thence or " + peer + " did not finish: " + e.getMessage(), e);
        }
    }

    private Session loaded(Workload workload, Peer peer, Path folder, Closer closer) throws IOException, Session.Lost {
        Session worker = Session.start(peer, Files.createTempDirectory(folder, "store"), rules);
        closer.register(worker::close);
        worker.ask(
                rules.loadLimit(),
                Stream.concat(Stream.of("load"), workload.files().stream()).toList());
        return worker;
    }

    private void compare(Workload workload, Peer peer, Side thence, Side other) throws IOException, Session.Lost {
        Map<String, String> queries = new LinkedHashMap<>();
        for (Map.Entry<String, String> query : workload.queries().entrySet()) {
            String work = query.getKey() + " (" + other.regime + ")";
            if (rules.wanted().matcher(work).find()) {
                String answers = answer(thence, query.getValue()) + " | " + answer(other, query.getValue());
                queries.put(String.join(" | ", workload.name(), work, peer.toString(), answers), query.getValue());
            }
        }
        for (Side side : List.of(thence, other)) {
            side.worker.ask(
                    rules.loadLimit(),
                    Stream.concat(Stream.of("warm", side.regime), queries.values().stream())
                            .toList());
        }
        for (Map.Entry<String, String> query : queries.entrySet()) {
            List<Double> found = ratios.computeIfAbsent(query.getKey(), row -> new ArrayList<>());
            for (int turn = 0; turn < TURNS; turn++) {
                double own = Double.parseDouble(ask(thence, "turn", query.getValue()));
                found.add(Double.parseDouble(ask(other, "turn", query.getValue())) / own);
            }
        }
    }

    /** The size of a query's answer. */
    private String answer(Side side, String query) throws IOException, Session.Lost {
        return ask(side, "answer", query).replaceFirst(" #.*", "");
    }

    private String ask(Side side, String command, String query) throws IOException, Session.Lost {
        return requireNonNull(side.worker
                .ask(3 * rules.limit(), List.of(command, query, side.regime))
                .get(command));
    }

    /** The ratios of all the runs so far, in Markdown. */
    public String table() {
        StringBuilder table = new StringBuilder("""
                | Data | Work | Peer | Thence's answer | The peer's | The peer's time over Thence's | Quartiles |
                |---|---|---|--:|--:|--:|--:|
                """);
        ratios.forEach((row, found) -> {
            Map<Integer, Double> quartiles =
                    Quantiles.quartiles().indexes(1, 2, 3).compute(found);
            table.append(String.format(
                    Locale.ROOT,
                    "| %s | %.2f | %.2f to %.2f |\n",
                    row,
                    quartiles.get(2),
                    quartiles.get(1),
                    quartiles.get(3)));
        });
        return table.toString();
    }
}
