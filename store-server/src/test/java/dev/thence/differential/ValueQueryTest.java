package dev.thence.differential;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.RandomValues;
import dev.thence.Regime;
import dev.thence.Seeds;
import dev.thence.Stores;
import dev.thence.Turtle;
import dev.thence.io.write.TermFormatter;
import dev.thence.sparql.exec.batch.QueryTuning;
import dev.thence.sparql.plan.JoinMethod;
import dev.thence.store.Store;
import dev.thence.store.layer.Snapshot;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.jena.sparql.core.DatasetGraph;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.util.Statements;
import org.eclipse.rdf4j.model.util.Values;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Ranges, top rows and aggregates of numbers and times, on over 100,000 quads in several layers. */
class ValueQueryTest {
    private static final int NODES = 21_000;
    private static final int QUERIES = 70;

    /** Starts a comment that is part of the query for Jena, which takes NaN to be above every number. */
    private static final String FOR_JENA = "#jena ";

    /** A row at a time and with no seek by value, so that only the plain evaluator decides. */
    private static final QueryTuning PLAIN = new QueryTuning(
            Long.MAX_VALUE / 32,
            Long.MAX_VALUE,
            3,
            Long.MAX_VALUE,
            Set.of(),
            EnumSet.of(JoinMethod.SEEK, JoinMethod.HASH));

    private Draws draws;
    private RandomValues values;

    static IntStream seeds() {
        return Seeds.range(100);
    }

    /** Each predicate has its own kind of object: any number, exact numbers, instants, dates, and a mixture of everything. */
    private Literal value(String predicate) {
        return switch (predicate) {
            case ":n" -> values.number();
            case ":x" ->
                draws.oneIn(4) ? Values.literal(BigInteger.valueOf(draws.random.nextInt(40))) : values.decimal();
            case ":t" -> values.dateTime(true);
            case ":d" -> values.date(false);
            default ->
                switch (draws.random.nextInt(6)) {
                    case 0 -> values.dateTime(draws.oneIn(2));
                    case 1 -> values.date(draws.oneIn(2));
                    case 2 ->
                        draws.oneIn(2)
                                ? Values.literal(draws.oneIn(2))
                                : Values.literal("s" + draws.random.nextInt(50));
                    default -> values.number();
                };
        };
    }

    private List<Statement> data(int from, int to) {
        List<Statement> quads = new ArrayList<>();
        for (int node = from; node < to; node++) {
            IRI subject = Turtle.iri("n" + node);
            IRI graph = draws.oneIn(10) ? Turtle.iri("g") : null;
            quads.add(Statements.statement(subject, Turtle.iri("k"), Turtle.iri("k" + draws.random.nextInt(7)), graph));
            for (String predicate : List.of(":n", ":x", ":t", ":d", ":m")) {
                quads.add(Statements.statement(subject, Turtle.iri(predicate.substring(1)), value(predicate), graph));
            }
        }
        return quads;
    }

    private String constant(String predicate) {
        Literal bound = value(predicate);
        return bound.getLabel().equals("NaN") ? "0" : TermFormatter.full(bound);
    }

    private String range(String predicate) {
        Supplier<String> comparison = () -> {
            String operator = draws.pick(" < ", " <= ", " = ", " >= ", " > ");
            return draws.oneIn(4) ? constant(predicate) + operator + "?v" : "?v" + operator + constant(predicate);
        };
        return switch (draws.random.nextInt(6)) {
            case 0 -> comparison.get();
            case 1 -> "(" + comparison.get() + " || " + comparison.get() + ")";
            case 2 -> "?v IN (" + draws.some(4, ", ", () -> constant(predicate)) + ")";
            default -> "?v >= " + constant(predicate) + " && ?v < " + constant(predicate);
        };
    }

    private String arithmetic(String variables) {
        String operand = draws.pick(variables.split(" "));
        return switch (draws.random.nextInt(8)) {
            case 0, 1, 2 ->
                "(" + operand + draws.pick(" + ", " - ", " * ") + draws.pick((variables + " 3 0.25").split(" ")) + ")";
            case 3 -> "(" + arithmetic(variables) + draws.pick(" / 10", " / 4", " / 0.5", " * 1000000007") + ")";
            case 4 -> draws.pick("ABS(", "FLOOR(", "CEIL(", "-(") + arithmetic(variables) + ")";
            default -> operand;
        };
    }

    /** A query whose answer the standard fixes. A sort gives only values, as it may give any one of the rows that tie. */
    private String query(String predicate, String variables) {
        String pattern =
                "?s " + predicate + " ?v " + draws.pick("", "", "; :k :k1", "; :k ?k", "OPTIONAL { ?s :k :k2, ?k }");
        pattern = draws.oneIn(6) ? "GRAPH " + draws.pick(":g", "?g") + " { " + pattern + " }" : pattern;
        String ranged = pattern + " FILTER(" + range(predicate) + ") " + FOR_JENA + "FILTER(STR(?v) != 'NaN')\n";
        String sorted = predicate.equals(":n") || draws.oneIn(2) ? ranged : pattern;
        String order = " ORDER BY " + draws.pick("?v", "DESC(?v)");
        String slice = " LIMIT " + draws.pick("1", "10", "300") + draws.sometimes(3, () -> " OFFSET 7");

        // This is the same for all the terms that tie.
        String value = switch (predicate) {
            case ":t" ->
                IntStream.range(0, 20)
                        .mapToObj(bound -> "IF(?v < " + constant(predicate) + ", 1, 0)")
                        .collect(Collectors.joining(" + "));
            case ":d" -> "?v";
            default -> "IF(ISNUMERIC(?v), xsd:float(?v), ISLITERAL(?v))";
        };
        return switch (draws.random.nextInt(9)) {
            case 0, 1 -> "SELECT ?s ?v { " + ranged + " }";
            case 2 -> "SELECT ?s { BIND(" + constant(predicate) + " AS ?b) " + pattern + " FILTER(?v < ?b) }";
            case 3, 4 ->
                "SELECT ?w { { SELECT ?v { " + sorted + " }" + order + slice + " } BIND(" + value + " AS ?w) }";
            case 5 ->
                "SELECT ?w { { SELECT (MIN(?y) AS ?low) (MAX(?y) AS ?high) { " + sorted.replace("?v", "?y")
                        + " } } VALUES ?end { 0 1 } BIND(IF(?end = 0, ?low, ?high) AS ?v) BIND(" + value + " AS ?w) }";
            case 6 ->
                "SELECT ?k (SUM(" + arithmetic("?v") + ") AS ?a) (AVG(?v) AS ?b) { ?s :k ?k ; :x ?v FILTER("
                        + range(":x") + ") } GROUP BY ?k";
            case 7 ->
                "SELECT ?s { ?s :x ?a ; :n ?b FILTER(" + arithmetic(variables) + draws.pick(" < ", " = ", " >= ")
                        + arithmetic(variables) + ") }";
            default ->
                "SELECT ?f (COUNT(*) AS ?n) { ?s :x ?a ; :n ?b ; :t ?t } GROUP BY ("
                        + draws.pick(
                                "YEAR(?t)",
                                "MONTH(?t)",
                                "DAY(?t)",
                                "HOURS(?t)",
                                "MINUTES(?t)",
                                "FLOOR(" + arithmetic(variables) + ")")
                        + " AS ?f)";
        };
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void seeksAndColumnsAgreeWithJenaAndWithThePlainEvaluator(int seed, @TempDir Path folder) {
        draws = new Draws(Seeds.random(seed));
        values = new RandomValues(draws.random);
        try (Subject subject = new Subject(folder, draws.random)) {
            Store store = subject.sail.store();
            List<Statement> first = data(0, NODES);
            Stores.commit(store, List.of(), first);
            Stores.commit(store, first.subList(0, 9000), data(1000, 3000));
            Stores.commit(store, first.subList(20_000, 20_600), data(NODES, NODES + 50));
            Set<Statement> quads = Stores.quads(store, Regime.SIMPLE);
            assertThat(quads).hasSizeGreaterThan(100_000).containsAll(first.subList(NODES * 6 - 50, NODES * 6));
            try (Snapshot snapshot = store.snapshot()) {
                assertThat(snapshot.layers()).hasSizeGreaterThan(2);
            }
            DatasetGraph dataset = Jena.dataset(quads);
            int answered = 0;
            for (int i = 0; i < QUERIES; i++) {
                // How different kinds of value sort, and whether a time with no zone compares with others, is left open
                // by the standard.
                boolean askJena = i % 2 == 0;
                String query = Turtle.expand(
                        askJena
                                ? query(draws.pick(":n", ":x", ":t", ":d"), "?a")
                                : query(draws.pick(":n", ":m"), "?a ?b"));
                subject.sail.setTuning(PLAIN);
                List<String> expected = Subject.comparable(
                        query,
                        askJena
                                ? Jena.usual(query.replace(FOR_JENA, ""), dataset)
                                : subject.rows(query, Regime.SIMPLE));
                answered += expected.isEmpty() ? 0 : 1;
                for (int way = 0; way < 2; way++) {
                    subject.sail.setTuning(QueryTuning.DEFAULT);
                    QueryTuning tuning = way == 0 ? QueryTuning.DEFAULT : subject.retune(100_000);
                    assertThat(Subject.comparable(query, subject.rows(query, Regime.SIMPLE)))
                            .as("%s with %s", query.substring(Turtle.PREFIXES.length()), tuning)
                            .isEqualTo(expected);
                }
            }
            assertThat(answered).isGreaterThan(QUERIES / 2);
        }
    }
}
