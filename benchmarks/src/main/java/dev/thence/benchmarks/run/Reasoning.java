package dev.thence.benchmarks.run;

import static dev.thence.benchmarks.run.Shapes.commit;
import static dev.thence.benchmarks.run.Shapes.name;

import dev.thence.Regime;
import dev.thence.io.parse.Input;
import dev.thence.io.parse.ReadOptions;
import dev.thence.io.read.Loader;
import dev.thence.store.Store;
import dev.thence.store.Transaction;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.ObjIntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.BNode;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;

/** The work that ontologies and rules make hard: repeated restrictions, equal names, edits to an ontology, and a recursive sum. */
public final class Reasoning {

    private static final String LEAF = "a new leaf class";
    private static final String INSTANCE = "a new instance";

    private static final int ROUNDS = 3;

    /** Data that is measured at a size and at ten times that, and how to add one part of it. */
    private record Shape(String name, int size, ObjIntConsumer<Transaction> part) {
        String work(int times) {
            return String.format(Locale.ROOT, "%,d %s", times * size, name);
        }
    }

    private static final List<Shape> SHAPES = List.of(
            new Shape("repeated restrictions", 5000, Reasoning::restriction),
            new Shape("equal names in a chain", 10_000, (active, i) -> named(active, i, OWL.SAMEAS, name(i + 1))),
            new Shape(
                    "equal names with one key",
                    10_000,
                    (active, i) -> named(active, i, name(-1), Values.literal("n/a"))));

    /** The pairs of measurements whose ratios the report shows. */
    public static final List<List<String>> RATIOS = Stream.concat(
                    SHAPES.stream().map(shape -> List.of(shape.work(10), shape.work(1))),
                    Stream.of(
                            List.of(LEAF, INSTANCE),
                            List.of(CompanyControl.CLINGO, CompanyControl.CHANGE),
                            List.of(CompanyControl.CLINGO, CompanyControl.LOAD)))
            .toList();

    private Reasoning() {}

    static Map<String, List<Double>> run(Path folder, List<Path> ontology) throws IOException {
        Map<String, List<Double>> times = new LinkedHashMap<>();
        // The first round only warms the JVM up.
        for (int round = 0; round <= ROUNDS; round++) {
            for (Shape shape : SHAPES) {
                for (int factor : new int[] {1, 10}) {
                    double millis = load(folder, shape.part, factor * shape.size);
                    if (round > 0) {
                        times.computeIfAbsent(shape.work(factor), key -> new ArrayList<>())
                                .add(millis);
                    }
                }
            }
        }
        edits(folder, ontology, times);
        times.putAll(CompanyControl.run(folder));
        return times;
    }

    private static double load(Path folder, ObjIntConsumer<Transaction> part, int size) throws IOException {
        try (Store store = Store.create(Files.createTempDirectory(folder, "shape"))) {
            commit(store, active -> {
                active.maintain(Regime.OWL_RL);
                active.add(name(-1), RDF.TYPE, OWL.INVERSEFUNCTIONALPROPERTY, null);
                active.add(name(-2), RDF.TYPE, OWL.OBJECTPROPERTY, null);
                active.add(name(-3), RDF.TYPE, OWL.CLASS, null);
            });
            return commit(store, active -> IntStream.range(0, size).forEach(i -> part.accept(active, i)));
        }
    }

    private static void restriction(Transaction active, int number) {
        BNode node = Values.bnode("r" + number);
        active.add(name(number), RDFS.SUBCLASSOF, node, null);
        active.add(node, RDF.TYPE, OWL.RESTRICTION, null);
        active.add(node, OWL.ONPROPERTY, name(-2), null);
        active.add(node, OWL.SOMEVALUESFROM, name(-3), null);
    }

    /** Each name has a label of its own, which then holds of them all. */
    private static void named(Transaction active, int number, IRI predicate, Value object) {
        active.add(name(number), predicate, object, null);
        active.add(name(number), RDFS.LABEL, Values.literal("name " + number), null);
    }

    /** Puts a new class below each of the ontology's classes in turn, and gives the same class a new instance. */
    private static void edits(Path folder, List<Path> ontology, Map<String, List<Double>> times) throws IOException {
        List<Statement> triples = new ArrayList<>();
        Loader.read(ontology.stream().map(Input::of).toList(), new ReadOptions(), triples::add);
        List<Resource> classes = triples.stream()
                .filter(each -> each.getPredicate().equals(RDFS.SUBCLASSOF)
                        && each.getSubject().isIRI())
                .map(Statement::getSubject)
                .distinct()
                .collect(Collectors.toCollection(ArrayList::new));
        Collections.shuffle(classes, new Random(0));
        try (Store store = Store.create(Files.createTempDirectory(folder, "edits"))) {
            commit(store, active -> {
                active.maintain(Regime.OWL_RL);
                triples.forEach(each -> active.add(each.getSubject(), each.getPredicate(), each.getObject(), null));
            });
            for (int i = 0; i < 2000; i++) {
                Resource parent = classes.get(i % classes.size());
                IRI leaf = name(2 * i);
                IRI instance = name(2 * i + 1);
                double ofLeaf = commit(store, active -> {
                    active.add(leaf, RDF.TYPE, OWL.CLASS, null);
                    active.add(leaf, RDFS.SUBCLASSOF, parent, null);
                });
                double ofInstance = commit(store, active -> active.add(instance, RDF.TYPE, parent, null));
                if (i >= 1500) {
                    times.computeIfAbsent(LEAF, key -> new ArrayList<>()).add(ofLeaf);
                    times.computeIfAbsent(INSTANCE, key -> new ArrayList<>()).add(ofInstance);
                }
            }
        }
    }
}
