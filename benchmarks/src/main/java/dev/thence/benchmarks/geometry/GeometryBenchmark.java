package dev.thence.benchmarks.geometry;

import com.google.common.base.Preconditions;
import com.google.common.math.Quantiles;
import dev.thence.benchmarks.run.OwnJvm;
import dev.thence.benchmarks.run.Sampling;
import dev.thence.sail.ThenceRepository;
import dev.thence.sail.ThenceSail;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.function.ToLongFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.jena.geosparql.configuration.GeoSPARQLConfig;
import org.apache.jena.geosparql.spatial.SpatialIndexException;
import org.apache.jena.geosparql.spatial.index.v2.SpatialIndexLib;
import org.apache.jena.geosparql.spatial.index.v2.SpatialIndexPerGraph;
import org.apache.jena.query.Dataset;
import org.apache.jena.query.DatasetFactory;
import org.apache.jena.query.QueryCancelledException;
import org.apache.jena.riot.RDFDataMgr;
import org.apache.jena.sparql.exec.QueryExec;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.query.TupleQueryResult;
import org.eclipse.rdf4j.repository.Repository;
import org.eclipse.rdf4j.repository.RepositoryConnection;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.strtree.ItemBoundable;
import org.locationtech.jts.index.strtree.STRtree;

/** Spatial queries beside Jena, which has its data and its index in the heap, and beside the same queries on ten times the data. */
public final class GeometryBenchmark {
    private static final int TURNS = 7;
    private static final int JOIN_TURNS = 3;

    /** How many windows or circles make one turn. */
    private static final int PLACES = 100;

    private static final int LIMIT_SECONDS = 120;
    private static final long STOPPED = -1;

    /** Reads every term of the answer to a query, and gives the number of shops in it, or {@link #STOPPED} at the time limit. */
    private interface Engine extends ToLongFunction<String> {}

    /** An engine, and which of a question's texts it gets. */
    private record Runner(Engine engine, int text) {}

    private GeometryBenchmark() {}

    /** Runs the parts whose names are wanted, and gives their tables. */
    public static String run(int shops, Path tempSpace, String heap, Pattern wanted) throws IOException {
        StringBuilder tables = new StringBuilder();
        for (String part :
                Stream.of("jena", "growth").filter(wanted.asPredicate()).toList()) {
            tables.append(OwnJvm.run(GeometryBenchmark.class, part, heap, tempSpace, shops));
        }
        return tables.toString();
    }

    public static void main(String[] args) throws IOException, SpatialIndexException {
        int shops = Integer.parseInt(args[1]);
        Path folder = Path.of(args[2]);
        Path data = Country.write(shops, folder.resolve("country.ttl"));
        Engine thence = thence(OwnJvm.loaded(folder, List.of(data)));
        double indexing = firstQuery(thence);
        if (args[0].equals("jena")) {
            besideJena(thence, indexing, data);
        } else {
            Engine large = thence(OwnJvm.loaded(folder, List.of(Country.write(10 * shops, data))));
            OwnJvm.heading("Work", "Shops found", "ms", "Ten times the data, ms", "Ratio");
            double largeIndexing = firstQuery(large);
            OwnJvm.row("Building the index", "", indexing, largeIndexing, largeIndexing / indexing);
            for (Question question : Question.values()) {
                compare(question, List.of(new Runner(thence, 0), new Runner(large, 0)), 10);
            }
        }
        System.exit(0);
    }

    private static double firstQuery(Engine engine) {
        String query = Question.WINDOW.texts(new Random(0)).get(0);
        return Sampling.millis(() -> Preconditions.checkState(engine.applyAsLong(query) > 0, "the window is empty"));
    }

    private static void besideJena(Engine thence, double indexing, Path data) throws SpatialIndexException {
        GeoSPARQLConfig.setupMemoryIndex();
        Dataset dataset = DatasetFactory.create();
        RDFDataMgr.read(dataset, data.toString());
        long start = System.nanoTime();
        GeoSPARQLConfig.setupSpatialIndex(dataset);
        double theirs = (System.nanoTime() - start) / 1e6;
        OwnJvm.heading("Work", "Shops found", "Thence, ms", "Jena, ms", "Times faster");
        OwnJvm.row("Building the index", "", indexing, theirs, theirs / indexing);
        compareAll(thence, dataset);
        deepenIndex(dataset);
        OwnJvm.row("With Jena's tree rebuilt", "", "", "", "");
        compareAll(thence, dataset);
    }

    /** Jena puts all the boxes in one node of its R-tree, so each search reads them all. This gives it a tree with nodes of JTS's usual size. */
    private static void deepenIndex(Dataset dataset) {
        SpatialIndexPerGraph index = SpatialIndexLib.getSpatialIndex(dataset.asDatasetGraph());
        STRtree deep = new STRtree();
        for (Object child : index.getIndex().getDefaultTree().getRoot().getChildBoundables()) {
            ItemBoundable entry = (ItemBoundable) child;
            deep.insert((Envelope) entry.getBounds(), entry.getItem());
        }
        deep.build();
        index.getIndex().setDefaultTree(deep);
    }

    private static void compareAll(Engine thence, Dataset dataset) {
        for (Question question : Question.values()) {
            List<Runner> runners = new ArrayList<>(List.of(new Runner(thence, 0)));
            IntStream.range(1, question.texts(new Random(0)).size())
                    .forEach(text -> runners.add(new Runner(jena(dataset), text)));
            compare(question, runners, 1);
        }
    }

    /**
     * The runners take turns on the same places, after some turns to warm up. The first is set beside the fastest of the others. One that
     * is stopped is not asked again.
     *
     * @param factor how many times as many shops the others should find
     */
    private static void compare(Question question, List<Runner> runners, int factor) {
        int turns = question == Question.JOIN ? JOIN_TURNS : TURNS;
        int places = question == Question.JOIN ? 1 : PLACES;
        double[][] times = new double[runners.size()][turns];
        long[] found = new long[runners.size()];
        Random random = new Random(1);
        for (int turn = -turns / 2; turn < turns; turn++) {
            List<List<String>> asked =
                    Stream.generate(() -> question.texts(random)).limit(places).toList();
            for (int i = 0; i < runners.size(); i++) {
                if (found[i] == STOPPED) {
                    continue;
                }
                Runner runner = runners.get(i);
                long start = System.nanoTime();
                found[i] = asked.stream()
                        .mapToLong(texts -> runner.engine.applyAsLong(texts.get(runner.text)))
                        .sum();
                times[i][Math.max(0, turn)] = (System.nanoTime() - start) / 1e6 / places;
                if (found[i] == STOPPED) {
                    Arrays.fill(times[i], Double.POSITIVE_INFINITY);
                    continue;
                }
                // Other data has other shops, and Jena measures a radius on a sphere.
                double leeway = factor > 1 ? 0.2 : question == Question.RADIUS ? 0.02 : 0;
                Preconditions.checkState(
                        i == 0 || Math.abs((double) found[i] / factor - found[0]) <= leeway * found[0],
                        "the answers differ for %s: %s",
                        question,
                        Arrays.toString(found));
            }
        }
        double own = Quantiles.median().compute(times[0]);
        double other = Stream.of(times)
                .skip(1)
                .mapToDouble(Quantiles.median()::compute)
                .min()
                .orElseThrow();
        if (Double.isFinite(other)) {
            OwnJvm.row(question.title, found[0] / places, own, other, other / own);
        } else {
            OwnJvm.row(
                    question.title,
                    found[0] / places,
                    own,
                    "Stopped at " + LIMIT_SECONDS + " s",
                    "Over " + (int) (LIMIT_SECONDS * 1000 / own));
        }
    }

    private static Engine thence(ThenceSail sail) {
        Repository repository = new ThenceRepository(sail);
        return query -> {
            try (RepositoryConnection connection = repository.getConnection();
                    TupleQueryResult rows = connection.prepareTupleQuery(query).evaluate()) {
                return rows.stream()
                        .mapToLong(row -> row.getValue("n") instanceof Literal count
                                ? counted(row.getValue("district").stringValue(), count.getLabel())
                                : counted(row.getValue("shop").stringValue(), "1"))
                        .sum();
            }
        };
    }

    private static Engine jena(Dataset dataset) {
        return query -> {
            try (QueryExec execution = QueryExec.dataset(dataset.asDatasetGraph())
                    .query(query)
                    .timeout(LIMIT_SECONDS, TimeUnit.SECONDS)
                    .build()) {
                return execution.select().stream()
                        .mapToLong(row -> row.contains("n")
                                ? counted(
                                        row.get("district").getURI(),
                                        row.get("n").getLiteralLexicalForm())
                                : counted(row.get("shop").getURI(), "1"))
                        .sum();
            } catch (QueryCancelledException late) {
                return STOPPED;
            }
        };
    }

    private static long counted(String name, String count) {
        return name.isEmpty() ? 0 : Long.parseLong(count);
    }
}
