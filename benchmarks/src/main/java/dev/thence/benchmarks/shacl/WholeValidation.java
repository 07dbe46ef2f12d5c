package dev.thence.benchmarks.shacl;

import com.google.common.base.Preconditions;
import com.google.common.collect.Iterables;
import com.google.common.math.Quantiles;
import dev.thence.benchmarks.run.Measurement;
import dev.thence.benchmarks.run.OwnJvm;
import dev.thence.benchmarks.run.Sampling;
import dev.thence.io.parse.Input;
import dev.thence.io.parse.ReadOptions;
import dev.thence.io.read.Loader;
import dev.thence.io.write.TermFormatter;
import dev.thence.sail.ThenceConnection;
import dev.thence.sail.ThenceSail;
import dev.thence.semantics.Inquiry;
import dev.thence.shacl.Shapes;
import dev.thence.shacl.Validation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.GraphMemFactory;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.shacl.ShaclValidator;
import org.apache.jena.sparql.util.NodeFactoryExtra;
import org.eclipse.rdf4j.model.Value;

/** The time to validate a store that is loaded, with shapes that have been read, and to read every result. */
final class WholeValidation {
    private static final int TURNS = 5;
    private static final double WARM_UP_MILLIS = 3000;

    private WholeValidation() {}

    static void besideJena(Path sets, Path lubm, Path folder) throws IOException {
        OwnJvm.heading("Shapes", "Results", "Thence, ms", "Jena, ms", "Times faster");
        List<Double> leads = new ArrayList<>();
        for (String line : Iterables.skip(Files.readAllLines(sets.resolve("index.tsv")), 1)) {
            List<String> set = List.of(line.split("\t", -1));
            Function<String, List<Path>> files = names -> Stream.of(names.split(",", -1))
                    .map(sets.resolve(set.get(0))::resolve)
                    .toList();
            boolean ofLubm = set.get(0).startsWith("lubm");
            leads.add(compare(
                    ofLubm ? "LUBM(10), " + set.get(1) : set.get(0),
                    files.apply(set.get(1)),
                    ofLubm ? List.of(lubm.resolve("lubm10.nt.gz")) : files.apply(set.get(2)),
                    folder));
        }
        OwnJvm.row(
                "Geometric mean",
                "",
                "",
                "",
                Measurement.geometricMean(leads.stream().mapToDouble(lead -> lead))
                        .orElseThrow());
    }

    /** Jena has the data in the heap, which is its fastest. The two take turns, and each two turns give a ratio. */
    private static double compare(String name, List<Path> shapeFiles, List<Path> data, Path folder) throws IOException {
        ThenceSail sail = OwnJvm.loaded(folder, data);
        Shapes shapes = Shapes.read(shapeFiles);
        Graph graph = graph(data);
        org.apache.jena.shacl.Shapes theirs = org.apache.jena.shacl.Shapes.parse(graph(shapeFiles));
        LongSupplier thence = () -> results(sail, shapes);
        LongSupplier jena =
                () -> ShaclValidator.get().validate(theirs, graph).getEntries().size();
        long results = thence.getAsLong();

        for (LongSupplier engine : List.of(thence, jena)) {
            for (double spent = 0; spent < WARM_UP_MILLIS; ) {
                spent += millis(engine, results);
            }
        }
        double[] own = new double[TURNS];
        double[] other = new double[TURNS];
        for (int turn = 0; turn < TURNS; turn++) {
            own[turn] = Sampling.turn(() -> millis(thence, results));
            other[turn] = Sampling.turn(() -> millis(jena, results));
        }
        sail.shutDown();
        double lead = Quantiles.median()
                .compute(IntStream.range(0, TURNS)
                        .mapToDouble(turn -> other[turn] / own[turn])
                        .toArray());
        OwnJvm.row(
                name,
                results,
                Quantiles.median().compute(own),
                Quantiles.median().compute(other),
                lead);
        return lead;
    }

    private static double millis(LongSupplier engine, long results) {
        return Sampling.millis(() ->
                Preconditions.checkState(engine.getAsLong() == results, "Thence and Jena differ in their results"));
    }

    private static Graph graph(List<Path> files) {
        Graph graph = GraphMemFactory.createDefaultGraphSameTerm();
        Map<Value, Node> nodes = new HashMap<>();
        Function<Value, Node> node = term -> nodes.computeIfAbsent(
                term,
                key -> key.isBNode()
                        ? NodeFactory.createBlankNode()
                        : key.isIRI()
                                ? NodeFactory.createURI(key.stringValue())
                                : NodeFactoryExtra.parseNode(TermFormatter.full(key)));
        graph.getPrefixMapping()
                .setNsPrefixes(Loader.read(
                                Input.all(files, warning -> {}),
                                new ReadOptions(),
                                triple -> graph.add(
                                        node.apply(triple.getSubject()),
                                        node.apply(triple.getPredicate()),
                                        node.apply(triple.getObject())))
                        .namespaces());
        return graph;
    }

    private static long results(ThenceSail sail, Shapes shapes) {
        try (ThenceConnection connection = sail.getConnection();
                Inquiry inquiry = connection.inquire();
                Validation results = inquiry.validate(shapes)) {
            long count = 0;
            for (; results.hasNext(); count++) {
                Objects.requireNonNull(results.next().messages());
            }
            return count;
        }
    }

    static void large(Path sets, Path data, Path folder) throws IOException {
        ThenceSail sail = OwnJvm.loaded(folder, List.of(data));
        OwnJvm.heading("In a heap of 1 GB", "Triples", "Results", "Validating, ms", "Making them the store's own, ms");
        try (ThenceConnection connection = sail.getConnection()) {
            for (int number = 1; number <= 3; number++) {
                Shapes shapes = Shapes.read(List.of(ShaclBenchmark.schema(sets, number)));
                long[] results = {0};
                double validating = Sampling.millis(() -> results[0] = results(sail, shapes));
                OwnJvm.row(
                        "schema" + number + ".ttl", connection.size(), results[0], validating, Sampling.millis(() -> {
                            connection.begin();
                            connection.setShapes(shapes.enforced(true));
                            connection.commit();
                        }));
            }
        }
        sail.shutDown();
    }
}
