package dev.thence;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.query.Sparql;
import dev.thence.request.Notation;
import dev.thence.sail.ThenceConnection;
import dev.thence.sail.ThenceSail;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.jena.query.QueryFactory;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.sparql.algebra.Algebra;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.engine.QueryIterator;
import org.eclipse.rdf4j.common.iteration.CloseableIteration;
import org.eclipse.rdf4j.common.iteration.CloseableIteratorIteration;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.algebra.evaluation.TripleSource;
import org.eclipse.rdf4j.query.algebra.evaluation.impl.DefaultEvaluationStrategy;
import org.eclipse.rdf4j.query.algebra.evaluation.impl.QueryEvaluationContext;
import org.eclipse.rdf4j.query.impl.EmptyBindingSet;
import org.eclipse.rdf4j.query.parser.sparql.SPARQLParser;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The query engine against two others, on random queries over data that lies in several layers. */
class RandomQueryTest {
    private static final int QUERIES = 20;

    static IntStream seeds() {
        return Seeds.range(2);
    }

    private static void compare(
            RandomQueries random, String data, Path folder, Function<String, List<String>> reference) {
        ThenceSail sail = new ThenceSail(folder);
        sail.setRegime(Regime.SIMPLE);
        sail.setUnionDefaultGraph(false);
        String removed = random.data(10);
        Stores.add(
                sail.store(),
                removed
                        + IntStream.range(0, 300)
                                .mapToObj(i -> ":x :y " + i + " .")
                                .collect(Collectors.joining(" ")));
        Stores.remove(
                sail.store(),
                removed
                        + IntStream.range(0, 300)
                                .mapToObj(i -> ":x :y " + i + " .")
                                .collect(Collectors.joining(" ")));
        data.lines().forEach(line -> Stores.add(sail.store(), line));
        try (ThenceConnection connection = sail.getConnection()) {
            for (int i = 0; i < QUERIES; i++) {
                String query = random.query();
                List<String> actual = rows(connection.evaluate(
                        Sparql.query(Turtle.expand(query), null, Map.of()).getTupleExpr(),
                        null,
                        EmptyBindingSet.getInstance(),
                        true));
                assertThat(actual)
                        .as("%s%non %s", query, data.replace('\n', ' '))
                        .isEqualTo(reference.apply(Turtle.expand(query)));
            }
        } finally {
            sail.shutDown();
        }
    }

    private static List<String> rows(CloseableIteration<? extends BindingSet> solutions) {
        try (solutions) {
            return solutions.stream()
                    .map(solution -> {
                        Map<String, String> row = new TreeMap<>();
                        solution.forEach(binding -> row.compute(
                                binding.getName(),
                                (name, old) -> binding.getValue() == null ? null : Notation.full(binding.getValue())));
                        return row.toString();
                    })
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void agreesWithRdf4jWithNoOptimiser(int seed, @TempDir Path folder) {
        RandomQueries random = new RandomQueries(Seeds.random(seed), true);
        String data = random.data(20);
        Model model = Turtle.parse(data);
        TripleSource source = new TripleSource() {
            @Override
            public CloseableIteration<? extends Statement> getStatements(
                    Resource s, IRI p, Value o, Resource... graphs) {
                return new CloseableIteratorIteration<>(
                        model.filter(s, p, o, graphs).iterator());
            }

            @Override
            public ValueFactory getValueFactory() {
                return SimpleValueFactory.getInstance();
            }
        };
        DefaultEvaluationStrategy plain = new DefaultEvaluationStrategy(source, null);
        compare(
                random,
                data,
                folder,
                query -> rows(plain.precompile(
                                new SPARQLParser().parseQuery(query, null).getTupleExpr(),
                                new QueryEvaluationContext.Minimal(null))
                        .evaluate(EmptyBindingSet.getInstance())));
    }

    /** That engine follows the standard's definitions bottom-up, so it judges scoping. */
    @ParameterizedTest
    @MethodSource("seeds")
    void agreesWithJenasReferenceEngine(int seed, @TempDir Path folder) {
        RandomQueries random = new RandomQueries(Seeds.random(seed), false);
        String data = random.data(24);
        DatasetGraph dataset =
                RDFParser.fromString(Turtle.expand(data), Lang.TRIG).toDatasetGraph();
        compare(random, data, folder, query -> {
            List<String> rows = new ArrayList<>();
            QueryIterator solutions = Algebra.execRef(Algebra.compile(QueryFactory.create(query)), dataset);
            solutions.forEachRemaining(solution -> {
                Map<String, String> row = new TreeMap<>();
                solution.forEach((variable, node) -> row.put(variable.getName(), NodeFmtLib.strNT(node)));
                rows.add(row.toString());
            });
            return rows.stream().sorted().toList();
        });
    }
}
