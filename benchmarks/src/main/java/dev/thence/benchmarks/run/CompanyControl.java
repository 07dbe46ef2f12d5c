package dev.thence.benchmarks.run;

import static dev.thence.benchmarks.run.Shapes.commit;

import com.google.common.math.Stats;
import dev.thence.Regime;
import dev.thence.benchmarks.peer.Peer;
import dev.thence.limit.Cancellation;
import dev.thence.quad.TripleView;
import dev.thence.store.Store;
import dev.thence.store.Transaction;
import dev.thence.store.layer.Snapshot;
import java.io.IOException;
import java.io.PrintWriter;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.RDF;

/**
 * Who controls whom, among companies that hold shares in one another. Thence keeps the answer up to date, and clingo works it out from
 * nothing. After the changes, the two must have the same number of pairs.
 */
final class CompanyControl {

    static final String LOAD = "company control: load";
    static final String CHANGE = "company control: change a holding";
    static final String CLINGO = "company control by clingo";

    private static final int HOLDINGS = 1_000_000;
    private static final int HOLDERS_EACH = 4;
    private static final int CHANGES = 3000;

    /** Most of a company's holders are among so many neighbours, so that holdings add up and go round in circles. */
    private static final int NEIGHBOURS = 20;

    private static final String BASE = "http://example.org/";

    private static final String RULES = "PREFIX : <" + BASE + ">" + """
            RULE { ?a :controls ?a } WHERE { ?a a :Company }
            RULE { ?a :controls ?c } WHERE {
              SELECT ?a ?c { ?a :controls ?b . ?holding :holder ?b ; :of ?c ; :percent ?p } GROUP BY ?a ?c HAVING (SUM(?p) > 50) }
            """;

    private static final String PROGRAM = """
            controls(A, A) :- company(A).
            share(A, C, H, P) :- controls(A, B), holding(H, B, C, P).
            controls(A, C) :- share(A, C, _, _), #sum { P, H : share(A, C, H, P) } > 50.
            #show controls/2.
            """;

    private final Random random = new Random(0);
    private final int[] holders = new int[HOLDINGS];
    private final int[] percents = new int[HOLDINGS];

    private CompanyControl() {
        for (int first = 0; first < HOLDINGS; first += HOLDERS_EACH) {
            int left = 100;
            for (int i = first; i < first + HOLDERS_EACH; i++) {
                int near = first / HOLDERS_EACH / NEIGHBOURS * NEIGHBOURS + random.nextInt(NEIGHBOURS);
                holders[i] = random.nextInt(10) == 0 ? random.nextInt(HOLDINGS / HOLDERS_EACH) : near;
                percents[i] = random.nextInt(1 + Math.min(left, 70));
                left -= percents[i];
            }
        }
    }

    static Map<String, List<Double>> run(Path folder) throws IOException {
        CompanyControl market = new CompanyControl();
        Map<String, List<Double>> times = new LinkedHashMap<>();
        try (Store store = Store.create(Files.createTempDirectory(folder, "control"))) {
            times.put(LOAD, List.of(commit(store, market::load)));
            List<Double> changes = Stream.generate(() -> commit(store, market::change))
                    .limit(CHANGES)
                    .toList();
            // A change that moves control costs more than one that does not, so this is a mean.
            times.put(CHANGE, List.of(Stats.meanOf(changes.subList(CHANGES / 2, CHANGES))));
            if (Peer.CLINGO.missingProgram().isEmpty()) {
                times.put(CLINGO, List.of(market.byClingo(folder, pairs(store))));
            }
        }
        return times;
    }

    private static IRI iri(String name) {
        return SimpleValueFactory.getInstance().createIRI(BASE + name);
    }

    private void load(Transaction active) {
        active.setRules(RULES);
        for (int i = 0; i < HOLDINGS; i++) {
            active.add(iri("c" + i / HOLDERS_EACH), RDF.TYPE, iri("Company"), null);
            active.add(iri("h" + i), iri("holder"), iri("c" + holders[i]), null);
            active.add(iri("h" + i), iri("of"), iri("c" + i / HOLDERS_EACH), null);
            active.add(iri("h" + i), iri("percent"), percent(i), null);
        }
    }

    private Value percent(int holding) {
        return Values.literal(BigInteger.valueOf(percents[holding]));
    }

    private void change(Transaction active) {
        int holding = random.nextInt(HOLDINGS);
        active.remove(iri("h" + holding), iri("percent"), percent(holding), null);
        percents[holding] = (percents[holding] + 1 + random.nextInt(60)) % 61;
        active.add(iri("h" + holding), iri("percent"), percent(holding), null);
    }

    private static long pairs(Store store) {
        try (Snapshot snapshot = store.snapshot()) {
            TripleView view = new TripleView(snapshot, Regime.RULES, Cancellation.NEVER);
            return view.count(TripleView.ANY, view.id(iri("controls")), TripleView.ANY);
        }
    }

    /** The time is that of clingo's process, from facts that are numbered and written already. */
    private double byClingo(Path folder, long expected) throws IOException {
        Path program = folder.resolve("control.lp");
        Path log = folder.resolve("control.log");
        try (PrintWriter out = new PrintWriter(Files.newBufferedWriter(program))) {
            out.println(PROGRAM + "company(0.." + (HOLDINGS / HOLDERS_EACH - 1) + ").");
            for (int i = 0; i < HOLDINGS; i++) {
                out.println("holding(" + i + "," + holders[i] + "," + i / HOLDERS_EACH + "," + percents[i] + ").");
            }
        }
        long start = System.nanoTime();
        new ProcessBuilder("clingo", program.toString())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start()
                .onExit()
                .join();
        double millis = (System.nanoTime() - start) / 1e6;
        long found = Pattern.compile("controls\\(")
                .matcher(Files.readString(log))
                .results()
                .count();
        if (found != expected) {
            throw new IOException("Thence has " + expected + " pairs, but clingo has " + found);
        }
        return millis;
    }
}
