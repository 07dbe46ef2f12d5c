package dev.thence.sparql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thence.Turtle;
import dev.thence.sail.ThenceConnection;
import dev.thence.sail.ThenceSail;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.assertj.core.groups.Tuple;
import org.eclipse.rdf4j.common.iteration.CloseableIteration;
import org.eclipse.rdf4j.common.iteration.CloseableIteratorIteration;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.vocabulary.RDF4J;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.TupleQuery;
import org.eclipse.rdf4j.query.algebra.Join;
import org.eclipse.rdf4j.query.algebra.StatementPattern;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.TupleFunctionCall;
import org.eclipse.rdf4j.query.algebra.Var;
import org.eclipse.rdf4j.query.algebra.evaluation.ValueExprEvaluationException;
import org.eclipse.rdf4j.query.algebra.evaluation.function.FunctionRegistry;
import org.eclipse.rdf4j.query.algebra.evaluation.function.TupleFunction;
import org.eclipse.rdf4j.query.algebra.evaluation.function.TupleFunctionRegistry;
import org.eclipse.rdf4j.query.algebra.helpers.AbstractQueryModelVisitor;
import org.eclipse.rdf4j.query.explanation.Explanation;
import org.eclipse.rdf4j.query.impl.EmptyBindingSet;
import org.eclipse.rdf4j.query.parser.sparql.SPARQLParser;
import org.eclipse.rdf4j.repository.RepositoryConnection;
import org.eclipse.rdf4j.repository.sail.SailRepository;
import org.eclipse.rdf4j.repository.sail.SailTupleQuery;
import org.eclipse.rdf4j.sail.shacl.ShaclSail;
import org.eclipse.rdf4j.sail.shacl.ShaclSailValidationException;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** What programs do with the store through RDF4J: its extension points, its algebra, and the sails that wrap others. */
class Rdf4jInteropTest extends SparqlCase {

    private String evaluate(TupleExpr algebra) {
        try (ThenceConnection thence = sail.getConnection();
                CloseableIteration<? extends BindingSet> rows =
                        thence.evaluate(algebra, null, EmptyBindingSet.getInstance(), true)) {
            return join(rows.stream().map(SparqlCase::row), false);
        }
    }

    @Test
    void aRegisteredFunctionIsCalled() {
        org.eclipse.rdf4j.query.algebra.evaluation.function.Function reverse =
                new org.eclipse.rdf4j.query.algebra.evaluation.function.Function() {
                    @Override
                    public String getURI() {
                        return Turtle.BASE + "reverse";
                    }

                    @Override
                    @SuppressWarnings("deprecation") // It is the one method that RDF4J's interface demands.
                    public Value evaluate(ValueFactory values, Value... arguments) {
                        if (!arguments[0].isLiteral()) {
                            throw new ValueExprEvaluationException("not a literal");
                        }
                        return values.createLiteral(new StringBuilder(arguments[0].stringValue())
                                .reverse()
                                .toString());
                    }
                };
        FunctionRegistry.getInstance().add(reverse);
        try {
            assertThat(answer("SELECT (:reverse(?x) AS ?y) { VALUES ?x { 'abc' :a } }"))
                    .isEqualTo("-; y='cba'");
        } finally {
            FunctionRegistry.getInstance().remove(reverse);
        }
    }

    @Test
    void aRegisteredAggregateIsCalled() {
        assertThat(answer("SELECT (<http://rdf4j.org/aggregate#variance>(?x) = 1 AS ?y) { VALUES ?x { 1 2 3 } }"))
                .isEqualTo("y=true");
    }

    @Test
    void aRegisteredTupleFunctionIsCalled() {
        TupleFunction split = new TupleFunction() {
            @Override
            public String getURI() {
                return Turtle.BASE + "split";
            }

            @Override
            public CloseableIteration<? extends List<? extends Value>> evaluate(
                    ValueFactory values, Value... arguments) {
                return new CloseableIteratorIteration<>(arguments[0]
                        .stringValue()
                        .chars()
                        .mapToObj(each -> List.of(values.createLiteral(Character.toString(each))))
                        .iterator());
            }
        };
        given(":a :p 'xy'");
        TupleFunctionCall call = new TupleFunctionCall();
        call.setURI(split.getURI());
        call.addArg(new Var("text"));
        call.addResultVar(new Var("letter"));
        TupleFunctionRegistry.getInstance().add(split);
        try {
            assertThat(evaluate(new Join(call, new StatementPattern(new Var("s"), new Var("p"), new Var("text")))))
                    .isEqualTo("letter='x' p=:p s=:a text='xy'; letter='y' p=:p s=:a text='xy'");
        } finally {
            TupleFunctionRegistry.getInstance().remove(split);
        }
    }

    @TestFactory
    Stream<DynamicTest> rdf4jsOwnAlgebraIsTranslated() {
        given(":a :p :b ; :n 1 . :b :p :c . :g { :a :p :d }");
        return table(
                """
CONSTRUCT { ?o :of ?subject . ?subject :is 1 } { ?subject :p ?o ; :n 1 } => object=1 predicate=:is subject=:a; object=:a predicate=:of subject=:b
DESCRIBE :c => object=:c predicate=:p subject=:b
SELECT ?o { :a (:p/:p|^:n)+ ?o } => o=:c
SELECT ?o { :c (^:p)* ?o } => o=:a; o=:b; o=:c
SELECT ?o { :a :p? ?o } => o=:a; o=:b
SELECT ?o { :b (!:n)+ ?o } => o=:c
SELECT ?g ?o { GRAPH ?g { :a :p+ ?o } } => g=:g o=:d
SELECT (CONCAT(UCASE('a'), STR(ABS(-1)), SUBSTR(MD5('abc'), 1, 2)) AS ?x) (IRI('urn:a') AS ?y) (YEAR(NOW()) > 2000 AS ?z) { } => x='A190' y=<urn:a> z=true
""",
                row -> assertThat(evaluate(new SPARQLParser()
                                .parseQuery(PREFIXES + row[0], null)
                                .getTupleExpr()))
                        .isEqualTo(row[1]));
    }

    @Test
    void aPlainRepositoryGetsThencesAnswersToo() {
        given(":film :cast :x, :y . :x :name 'X' . :y :name 'Y' . :g { :x :name 'Z' }");
        try (RepositoryConnection plain = new SailRepository(sail).getConnection()) {
            assertThat(answer(plain.prepareQuery(PREFIXES + "SELECT ?f { ?f :cast/:name 'X', 'Y' }"), false))
                    .isEqualTo("f=:film");
            assertThat(answer(plain.prepareTupleQuery(PREFIXES + "SELECT ?n FROM :g { ?s :name ?n }"), false))
                    .isEqualTo("n='Z'");
        }
    }

    @Test
    void aProgramThatChangesAPreparedQuerysAlgebraIsHeeded() {
        given(":a :p 1 ; :q 2");
        SailTupleQuery query = (SailTupleQuery) connection.prepareTupleQuery(PREFIXES + "SELECT ?o { :a :p ?o }");
        query.getParsedQuery().getTupleExpr().visit(new AbstractQueryModelVisitor<RuntimeException>() {
            @Override
            public void meet(StatementPattern pattern) {
                pattern.getPredicateVar().replaceWith(new Var("q", Turtle.iri("q")));
            }
        });
        assertThat(answer(query, false)).isEqualTo("o=2");
    }

    @Test
    void explainGivesEstimatesAndThenActualRows() {
        given(":a :p 1, 2, 3");
        TupleQuery query = connection.prepareTupleQuery(PREFIXES + "SELECT * { ?s :p ?o FILTER(?o > 1) }");
        assertThat(query.explain(Explanation.Level.Optimized)
                        .toGenericPlanNode()
                        .getPlans())
                .extracting("type", "resultSizeEstimate", "resultSizeActual")
                .containsExactly(Tuple.tuple("Seek ?s :p ?o", 3.0, null), Tuple.tuple("Filter (?o > 1)", 2.0, null));
        assertThat(query.explain(Explanation.Level.Timed).toGenericPlanNode().getPlans())
                .allMatch(node -> node.getTotalTimeActual() > 0)
                .extracting("resultSizeActual")
                .containsExactly(3L, 2L);
    }

    @Test
    void aShaclSailValidatesWhatIsCommittedAboveTheStore(@TempDir Path folder) {
        SailRepository repository = new SailRepository(new ShaclSail(new ThenceSail(folder)));
        try (RepositoryConnection validated = repository.getConnection()) {
            validated.add(
                    Turtle.parse(
                            "PREFIX sh: <http://www.w3.org/ns/shacl#> :Shape a sh:NodeShape ; sh:targetClass :Plant ; sh:property [ sh:path :height ; sh:minCount 1 ; sh:minInclusive 0 ]"),
                    RDF4J.SHACL_SHAPE_GRAPH);
            validated.add(Turtle.parse(":fig a :Plant ; :height 3"));
            for (String update : List.of(
                    "INSERT DATA { :lime a :Plant }",
                    "INSERT DATA { :fig :height -1 }",
                    "DELETE WHERE { ?s :height ?h }")) {
                assertThatThrownBy(
                                () -> validated.prepareUpdate(PREFIXES + update).execute())
                        .hasRootCauseInstanceOf(ShaclSailValidationException.class);
            }
            assertThat(answer(validated.prepareQuery(PREFIXES + "SELECT * { ?s a :Plant ; :height ?h }"), false))
                    .isEqualTo("h=3 s=:fig");
        } finally {
            repository.shutDown();
        }
    }
}
