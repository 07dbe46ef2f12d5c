package dev.thence.sparql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Regime;
import dev.thence.Stores;
import dev.thence.Turtle;
import dev.thence.io.write.TermFormatter;
import dev.thence.sail.ThenceRepository;
import dev.thence.sail.ThenceSail;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.BooleanQuery;
import org.eclipse.rdf4j.query.GraphQuery;
import org.eclipse.rdf4j.query.QueryResults;
import org.eclipse.rdf4j.query.TupleQuery;
import org.eclipse.rdf4j.repository.RepositoryConnection;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.io.TempDir;

/** The base of the tests that put SPARQL to an empty store, under {@code simple} and with the plain default graph. */
abstract class SparqlCase {
    static final String PREFIXES =
            Turtle.PREFIXES.replace('\n', ' ') + "PREFIX math: <http://www.w3.org/2005/xpath-functions/math#> ";
    static final TermFormatter NOTATION =
            new TermFormatter(Map.of("", Turtle.BASE, "xsd", XSD.NAMESPACE, "rdf", RDF.NAMESPACE));

    ThenceSail sail;
    RepositoryConnection connection;

    @BeforeEach
    void open(@TempDir Path folder) {
        sail = new ThenceSail(folder);
        sail.setRegime(Regime.SIMPLE);
        sail.setUnionDefaultGraph(false);
        connection = new ThenceRepository(sail).getConnection();
    }

    @AfterEach
    void close() {
        connection.close();
        sail.shutDown();
    }

    void given(String trig) {
        if (trig != null) {
            Stores.add(sail.store(), trig);
        }
    }

    void update(String update) {
        connection.prepareUpdate(PREFIXES + update).execute();
    }

    String answer(String query) {
        return answer(connection.prepareQuery(PREFIXES + query), query.contains("ORDER BY"));
    }

    /** Rows are parted by "; ", a row that binds nothing is "-", and no rows are "none". */
    static String answer(org.eclipse.rdf4j.query.Query query, boolean ordered) {
        if (query instanceof BooleanQuery ask) {
            return String.valueOf(ask.evaluate());
        }
        return join(
                query instanceof GraphQuery graph
                        ? QueryResults.asList(graph.evaluate()).stream().map(SparqlCase::quad)
                        : QueryResults.asList(((TupleQuery) query).evaluate()).stream()
                                .map(SparqlCase::row),
                ordered);
    }

    String stored() {
        return join(Stores.quads(sail.store(), Regime.SIMPLE).stream().map(SparqlCase::quad), false);
    }

    static String join(Stream<String> rows, boolean ordered) {
        List<String> all = (ordered ? rows : rows.sorted()).toList();
        return all.isEmpty() ? "none" : String.join("; ", all);
    }

    static String row(BindingSet row) {
        return row.isEmpty()
                ? "-"
                : row.getBindingNames().stream()
                        .sorted()
                        .map(name -> name + "=" + term(row.getValue(name)))
                        .collect(Collectors.joining(" "));
    }

    private static String quad(Statement quad) {
        return Stream.of(quad.getSubject(), quad.getPredicate(), quad.getObject(), quad.getContext())
                .filter(Objects::nonNull)
                .map(SparqlCase::term)
                .collect(Collectors.joining(" "));
    }

    static String term(Value term) {
        return term.isBNode() ? "[]" : NOTATION.brief(term).replace('"', '\'');
    }

    /** A test for each line of a table, whose columns are parted by " => ". A line that starts with "#" is a comment. */
    static Stream<DynamicTest> table(String lines, Consumer<String[]> test) {
        return lines.lines()
                .filter(line -> !line.isBlank() && !line.startsWith("#"))
                .map(line -> DynamicTest.dynamicTest(line, () -> test.accept(line.split(" => ", -1))));
    }

    /** Each line has a query and its answer, on the same data. */
    Stream<DynamicTest> answers(String trig, String lines) {
        given(trig);
        return table(lines, row -> assertThat(answer(row[0])).isEqualTo(row[1]));
    }

    /** Each line has an expression and its value, or "error". */
    Stream<DynamicTest> values(String lines) {
        return table(
                lines,
                row -> assertThat(answer("SELECT (" + row[0] + " AS ?x) {}"))
                        .isEqualTo(row[1].equals("error") ? "-" : "x=" + row[1]));
    }
}
