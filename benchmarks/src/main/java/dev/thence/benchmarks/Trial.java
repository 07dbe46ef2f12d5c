package dev.thence.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.thence.Regime;
import java.io.BufferedReader;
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
final class Trial {
    /** Seconds for a load and for anything else, and the options of the worker's JVM. */
    record Rules(int loadLimit, int limit, List<String> jvmOptions, Pattern wanted) {}

    /** Ends the name of a query that Thence answers behind RDF4J's parser. */
    static final String PLAIN = ", through SailRepository";

    /** These are many measurements in one, so the limit on one does not fit them. */
    private static final Set<String> LONG_STEPS = Set.of("churn", Searches.STEP, Replication.STEP);

    private static final int LONG_STEP_SECONDS = 900;

    private final Workload workload;
    private final Peer peer;
    private final Path folder;
    private final Rules rules;
    private final Results results;
    private @Nullable Session session;

    Trial(Workload workload, Peer peer, Path folder, Rules rules, Results results) {
        this.workload = workload;
        this.peer = peer;
        this.folder = folder;
        this.rules = rules;
        this.results = results;
    }

    void run() throws IOException {
        try {
            Map<String, String> loaded = new HashMap<>(load());
            results.noteTriples(workload.name(), (long) Double.parseDouble(loaded.getOrDefault("triples", "0")));
            loaded.remove("triples");
            loaded.forEach(this::record);
            if (peer.isPersistent()) {
                record("disk", Long.toString(diskBytes()));
                measure("open", List.of("open"));
            }
            for (Regime regime : peer.regimes()) {
                queries(regime, "");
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
                        step.matches("(delete|remove) .*") || (step.equals(Searches.STEP) && !peer.searchesText());
                if (!skipped && !measure(step, List.of("step", step))) {
                    // The store was killed in the middle of a write, so it no longer holds the same data.
                    return;
                }
            }
            if (peer == Peer.THENCE && workload.queries().containsKey("q05")) {
                thenceAlone();
            }
        } catch (Session.Lost e) {
            results.add(new Measurement(workload.name(), "load", peer, List.of(), String.valueOf(e.getMessage())));
        } finally {
            if (session != null) {
                session.close();
            }
        }
    }

    private void thenceAlone() throws IOException, Session.Lost {
        measure("explain check", List.of("inquire"));
        measure("http", List.of("http", requireNonNull(workload.queries().get("q05"))));
        measure(Replication.STEP, List.of(Replication.STEP));
        if (measure("churn", List.of("churn")) && rules.wanted.matcher("churn").find()) {
            queries(Regime.RDFS, ", after 100,000 commits");
        }
    }

    private Map<String, String> load() throws IOException, Session.Lost {
        session = new Session(peer, folder, rules.jvmOptions);
        return session.ask(
                rules.loadLimit,
                Stream.concat(Stream.of("load"), workload.files().stream()).toList());
    }

    /** The worker, started again if it was lost. */
    private Session session() throws IOException, Session.Lost {
        if (session == null && peer.isPersistent()) {
            session = new Session(peer, folder, rules.jvmOptions);
        } else if (session == null) {
            load();
        }
        return requireNonNull(session);
    }

    private void queries(Regime regime, String suffix) throws IOException, Session.Lost {
        Map<String, String> agreed = new LinkedHashMap<>();
        for (Map.Entry<String, String> query : workload.queries().entrySet()) {
            String work = query.getKey() + " (" + regime + ")";
            String answer = rules.wanted.matcher(work).find()
                    ? ask(work + suffix, rules.limit, List.of("answer", query.getValue(), regime))
                            .get("answer")
                    : null;
            if (answer != null && results.agrees(workload.name() + " " + work, answer)) {
                agreed.put(work + suffix, query.getValue());
            } else if (answer != null) {
                results.add(new Measurement(
                        workload.name(),
                        work + suffix,
                        peer,
                        List.of(),
                        "differs: " + answer.replaceFirst(" #.*", "")));
            }
        }
        ask(
                "warm-up",
                rules.loadLimit,
                Stream.concat(Stream.of("warm", regime), agreed.values().stream())
                        .toList());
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
        return session != null;
    }

    /** The worker's results or, if it is lost, none, with a note of why. */
    private Map<String, String> ask(String work, int seconds, List<?> command) throws IOException, Session.Lost {
        Session worker = session();
        try {
            return worker.ask(seconds, command);
        } catch (Session.Lost e) {
            session = null;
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
        if (peer == Peer.THENCE) {
            return PathUtils.sizeOfDirectory(folder);
        }
        try (BufferedReader usage =
                new ProcessBuilder("du", "-sk", folder.toString()).start().inputReader(UTF_8)) {
            return 1024 * Long.parseLong(usage.readLine().split("\\s", 2)[0]);
        }
    }
}
