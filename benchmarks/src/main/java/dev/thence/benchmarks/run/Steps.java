package dev.thence.benchmarks.run;

import dev.thence.Regime;
import dev.thence.benchmarks.peer.Contender;
import dev.thence.benchmarks.peer.TextIndexed;
import dev.thence.benchmarks.workload.Generators;
import dev.thence.benchmarks.workload.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.util.Statements;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.jspecify.annotations.Nullable;

/** The timed steps other than single queries. Each leaves the store as it found it, except that small graphs stay dropped. */
final class Steps {

    private static final IRI GRAPH = Values.iri("http://example.org/added");

    /** The first write of a run has the whole commit path compiled. */
    private static final double FIRST_WARM_UP_MILLIS = 15_000;

    private final Contender store;
    private int round;

    Steps(Contender store) {
        this.store = store;
    }

    /** The samples of a step, and of its inverse where the one cannot be taken without the other. */
    Map<String, List<Double>> run(String step) {
        List<Statement> schema = List.of(Statements.statement(
                Values.iri(Generators.UB + "Lecturer"), RDFS.SUBCLASSOF, Values.iri(Generators.UB + "Teacher"), null));
        return switch (step) {
            case "add schema" -> pair(step, "remove schema", () -> schema);
            case "drop graph" ->
                Map.of(step, Sampling.of(() -> {
                    store.change(List.of(), enrolments(1000, GRAPH));
                    return Sampling.millis(() -> store.drop(GRAPH));
                }));
            case "drop small graph" ->
                Map.of(
                        step,
                        Sampling.of(() -> Sampling.millis(
                                () -> store.drop(Values.iri(Generators.GRAPHS + "g" + (10_000 + round++))))));
            case Workload.SEARCH -> Searches.run(store, (TextIndexed) store);
            case Workload.SORT ->
                Map.of(
                        step,
                        Sampling.of(
                                () -> Sampling.query(
                                        store, "SELECT * { ?s ?p ?o } ORDER BY ?o DESC(?s) ?p", Regime.SIMPLE),
                                FIRST_WARM_UP_MILLIS));
            case "move leaf" -> Map.of(step, Sampling.of(this::moveLeaf, FIRST_WARM_UP_MILLIS));
            default ->
                pair(
                        step,
                        step.replace("insert", "delete"),
                        () -> enrolments(Integer.parseInt(step.substring("insert ".length())), null));
        };
    }

    /** The time in which 16 clients each get the answers to all the queries. A server may come to it cold, so two turns go first. */
    Map<String, List<Double>> clients(List<String> queries) {
        return Map.of(
                Workload.CLIENTS,
                Stream.generate(() -> Sampling.millis(() -> crowd(queries)))
                        .limit(5)
                        .toList()
                        .subList(2, 5));
    }

    /** Each client starts at a different place among the queries. */
    private void crowd(List<String> queries) {
        IntStream.range(0, 16)
                .mapToObj(client -> CompletableFuture.runAsync(
                        () -> {
                            for (int i = 0; i < queries.size(); i++) {
                                store.read(
                                        queries.get((i + client * queries.size() / 16) % queries.size()),
                                        Regime.SIMPLE);
                            }
                        },
                        task -> new Thread(task).start()))
                .toList()
                .forEach(CompletableFuture::join);
    }

    private Map<String, List<Double>> pair(String adding, String removing, Supplier<List<Statement>> triples) {
        List<Double> adds = new ArrayList<>();
        List<Double> removes = Sampling.of(
                () -> {
                    List<Statement> batch = triples.get();
                    adds.add(Sampling.millis(() -> store.change(List.of(), batch)));
                    return Sampling.millis(() -> store.change(batch, List.of()));
                },
                adding.equals("insert 1") ? FIRST_WARM_UP_MILLIS : 0);
        return Map.of(adding, adds.subList(adds.size() - removes.size(), adds.size()), removing, removes);
    }

    /** New triples that have consequences: each gives a new person an advisor. */
    List<Statement> enrolments(int count, @Nullable IRI graph) {
        round++;
        return IntStream.range(0, count)
                .mapToObj(i -> Statements.statement(
                        Values.iri("http://example.org/student/" + round + "/" + i),
                        Values.iri(Generators.UB + "advisor"),
                        Values.iri(
                                "http://www.Department" + (round + i) % 15 + ".University0.edu/FullProfessor" + i % 7),
                        graph))
                .toList();
    }

    /** Gives a leaf class, which has two instances, one parent in place of another. */
    private double moveLeaf() {
        IRI leaf = Values.iri(Generators.TAXONOMY + "c" + (Generators.CLASSES - 2 - round++));
        IntFunction<List<Statement>> under = parent -> List.of(
                Statements.statement(leaf, RDFS.SUBCLASSOF, Values.iri(Generators.TAXONOMY + "c" + parent), null));
        store.change(List.of(), under.apply(30_000 + round));
        double millis = Sampling.millis(() -> store.change(under.apply(30_000 + round), under.apply(40_000 + round)));
        store.change(under.apply(40_000 + round), List.of());
        return millis;
    }
}
