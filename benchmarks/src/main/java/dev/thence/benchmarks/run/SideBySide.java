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

/**
 * Compares Thence's queries with a peer's, where the machine's speed drifts by more than they differ. Both stores stay loaded,
 * each in its own JVM, and take many short turns. Each two neighbouring turns give one ratio.
 */
public final class SideBySide {
    private static final int TURNS = 25;

    /** A store, and the regime that it is asked under. */
    private record Side(Session worker, Regime regime) {}

    private final Trial.Rules rules;

    /** For each row of the table, its first cells and its ratios. Answers that differ under one regime have none. */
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
        worker.load(workload.files());
        return worker;
    }

    private void compare(Workload workload, Peer peer, Side thence, Side other) throws IOException, Session.Lost {
        Map<String, String> queries = new LinkedHashMap<>();
        for (Map.Entry<String, String> query : workload.queries().entrySet()) {
            String work = query.getKey() + " (" + other.regime + ")";
            if (rules.wanted().matcher(work).find()) {
                String own = ask(thence, "answer", query.getValue());
                String peers = ask(other, "answer", query.getValue());
                boolean comparable = !own.equals(Digest.REFUSED)
                        && !peers.equals(Digest.REFUSED)
                        && (thence.regime != other.regime || Digest.agrees(own, peer, peers));
                String row = String.join(
                        " | ",
                        workload.name(),
                        work,
                        peer.toString(),
                        Digest.size(own),
                        comparable ? Digest.size(peers) : Digest.disagreement(peers));
                ratios.putIfAbsent(row, new ArrayList<>());
                if (comparable) {
                    queries.put(row, query.getValue());
                }
            }
        }
        thence.worker.warmUp(thence.regime, queries.values());
        other.worker.warmUp(other.regime, queries.values());
        for (Map.Entry<String, String> query : queries.entrySet()) {
            List<Double> found = requireNonNull(ratios.get(query.getKey()));
            for (int turn = 0; turn < TURNS; turn++) {
                double own = Double.parseDouble(ask(thence, "turn", query.getValue()));
                found.add(Double.parseDouble(ask(other, "turn", query.getValue())) / own);
            }
        }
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
        ratios.forEach((row, found) -> table.append("| " + row + " | " + figures(found) + " |\n"));
        return table.toString();
    }

    private static String figures(List<Double> ratios) {
        if (ratios.isEmpty()) {
            return " | ";
        }
        Map<Integer, Double> quartiles = Quantiles.quartiles().indexes(1, 2, 3).compute(ratios);
        return String.format(Locale.ROOT, "%.2f | %.2f to %.2f", quartiles.get(2), quartiles.get(1), quartiles.get(3));
    }
}
