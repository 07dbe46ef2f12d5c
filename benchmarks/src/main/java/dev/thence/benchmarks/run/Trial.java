package dev.thence.benchmarks.run;

import static java.util.Objects.requireNonNull;

import dev.thence.Regime;
import dev.thence.benchmarks.peer.Peer;
import dev.thence.benchmarks.workload.TurtleCopy;
import dev.thence.benchmarks.workload.Workload;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;
import org.jspecify.annotations.Nullable;

/** Takes one store through one workload. */
public final class Trial {
    /** Seconds for a load and for anything else, the options of the worker's JVM, and the checkouts. */
    public record Rules(
            int loadLimit,
            int limit,
            List<String> jvmOptions,
            Pattern wanted,
            Path checkout,
            @Nullable Path baseline) {
        Path checkout(Peer peer) {
            return peer.isBaseline() ? requireNonNull(baseline) : checkout;
        }
    }

    /** Ends the name of a query that Thence answers behind RDF4J's parser. */
    public static final String PLAIN = ", through SailRepository";

    /** These are many measurements in one, so the limit on one does not fit them. */
    private static final Set<String> LONG_STEPS =
            Set.of("churn", Shapes.OWL_SHAPES, Workload.CLIENTS, Workload.SEARCH, Workload.REASONING, Replication.STEP);

    private static final int LONG_STEP_SECONDS = 900;

    private final Workload workload;
    private final Peer peer;
    private final Path folder;
    private final Rules rules;
    private final Results results;
    private final RunningStore store;

    public Trial(Workload workload, Peer peer, Path folder, Rules rules, Results results) throws IOException {
        this.workload = workload;
        List<Path> files = peer == Peer.THENCE_TURTLE
                ? TurtleCopy.of(workload.files(), requireNonNull(folder.getParent()))
                : workload.files();
        this.store = new RunningStore(peer, files, folder, rules);
        this.peer = peer;
        this.folder = folder;
        this.rules = rules;
        this.results = results;
    }

    public void run() throws IOException {
        try (store) {
            Map<String, String> loaded = new HashMap<>(store.load());
            results.noteTriples(workload.name(), (long) Double.parseDouble(loaded.getOrDefault("triples", "0")));
            loaded.remove("triples");
            loaded.forEach(this::record);
            if (peer.isPersistent()) {
                record("disk", Long.toString(diskBytes()));
                measure("open", List.of("open"));
            }
            for (Regime regime : peer.regimes()) {
                if (workload.infers() || regime == Regime.SIMPLE) {
                    queries(regime, "");
                }
            }
            if (peer == Peer.THENCE
                    && workload.queries().containsKey("q05")
                    && rules.wanted.matcher(PLAIN).find()) {
                ask(PLAIN, rules.limit, List.of("plain", true));
                queries(Regime.RDFS, PLAIN);
                ask(PLAIN, rules.limit, List.of("plain", false));
            }
            for (String step : workload.steps()) {
                boolean skipped =
                        step.matches("(delete|remove) .*") || step.equals(Workload.PROCESS) || !peer.takes(step);
                List<String> command = step.equals(Workload.CLIENTS)
                        ? Stream.concat(Stream.of(step), workload.queries().values().stream())
                                .toList()
                        : step.equals(Workload.REASONING)
                                ? List.of(step, workload.files().get(0).toString())
                                : List.of("step", step);
                if (!skipped && !measure(step, command)) {
                    // The store was killed in the middle of a write, so it no longer holds the same data.
                    return;
                }
            }
            if (peer == Peer.THENCE && workload.queries().containsKey("q05")) {
                thenceAlone();
            }
            if (workload.steps().contains(Workload.PROCESS)
                    && peer.takes(Workload.PROCESS)
                    && rules.wanted.matcher(Workload.PROCESS).find()) {
                wholeProcess();
            }
        } catch (Session.Lost e) {
            results.add(new Measurement(workload.name(), "load", peer, List.of(), String.valueOf(e.getMessage())));
        }
    }

    /** {@code thence query STORE 'ASK {}'}, from the start of the script to its end. */
    private void wholeProcess() {
        store.close();
        String[] command = {rules.checkout(peer).resolve("thence").toString(), "query", folder.toString(), "ASK {}"};
        Session.output(command);
        Session.output(command);
        results.add(new Measurement(
                workload.name(),
                Workload.PROCESS,
                peer,
                Stream.generate(() -> Sampling.millis(() -> Session.output(command)))
                        .limit(11)
                        .toList(),
                ""));
    }

    private void thenceAlone() throws IOException, Session.Lost {
        measure("explain check", List.of("inquire"));
        measure("http", List.of("http", requireNonNull(workload.queries().get("q05"))));
        measure(Replication.STEP, List.of(Replication.STEP));
        measure(Shapes.SYNCS, List.of(Shapes.SYNCS));
        measure(Shapes.OWL_SHAPES, List.of(Shapes.OWL_SHAPES));
        if (measure("churn", List.of("churn")) && rules.wanted.matcher("churn").find()) {
            queries(Regime.RDFS, ", after 100,000 commits");
        }
    }

    private void queries(Regime regime, String suffix) throws IOException, Session.Lost {
        Map<String, String> agreed = new LinkedHashMap<>();
        for (Map.Entry<String, String> query : workload.queries().entrySet()) {
            String work = query.getKey() + " (" + regime + ")";
            String answer = rules.wanted.matcher(work).find()
                    ? ask(work + suffix, rules.limit, List.of("answer", query.getValue(), regime))
                            .get("answer")
                    : null;
            if (answer != null && results.agrees(workload.name() + " " + work, peer, answer)) {
                agreed.put(work + suffix, query.getValue());
            } else if (answer != null) {
                results.add(
                        new Measurement(workload.name(), work + suffix, peer, List.of(), Digest.disagreement(answer)));
            }
        }
        attempt("warm-up", worker -> worker.warmUp(regime, agreed.values()));
        for (Map.Entry<String, String> query : agreed.entrySet()) {
            ask(query.getKey(), 3 * rules.limit, List.of("query", query.getValue(), regime))
                    .values()
                    .forEach(samples -> record(query.getKey(), samples));
        }
    }

    private boolean measure(String work, List<String> command) throws IOException, Session.Lost {
        if (!rules.wanted.matcher(work).find()) {
            return true;
        }
        ask(work, LONG_STEPS.contains(work) ? LONG_STEP_SECONDS : 3 * rules.limit, command)
                .forEach(this::record);
        return store.isRunning();
    }

    private Map<String, String> ask(String work, int seconds, List<?> command) throws IOException, Session.Lost {
        return attempt(work, worker -> worker.ask(seconds, command));
    }

    /** The worker's results or, if it is lost, none, with a note of why. */
    private Map<String, String> attempt(String work, RunningStore.Request request) throws IOException, Session.Lost {
        // A store that cannot even be started again ends the trial.
        store.worker();
        try {
            return store.request(request);
        } catch (Session.Lost e) {
            // An insert is timed together with the delete that undoes it, and either may have been the slow one.
            String note = e.getMessage() + (work.matches("(insert|add) .*") ? " with its delete" : "");
            results.add(new Measurement(workload.name(), work, peer, List.of(), note));
            return Map.of();
        }
    }

    private void record(String work, String samples) {
        results.add(new Measurement(
                workload.name(),
                work,
                peer,
                Arrays.stream(samples.split(",", -1)).map(Double::valueOf).toList(),
                ""));
    }

    /** LMDB and TDB2 keep sparse files, so for the peers it is blocks in use that count. Thence is charged in full. */
    private long diskBytes() throws IOException {
        if (peer.isThence()) {
            return PathUtils.sizeOfDirectory(folder);
        }
        return 1024
                * Long.parseLong(Session.output("du", "-sk", folder.toString()).split("\\s", 2)[0]);
    }
}
