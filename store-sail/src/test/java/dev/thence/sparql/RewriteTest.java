package dev.thence.sparql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Regime;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Lists;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Query;
import dev.thence.sparql.algebra.Step;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.algebra.Variables;
import dev.thence.sparql.budget.Budget;
import dev.thence.sparql.data.QueryDataset;
import dev.thence.sparql.optimize.Optimizer;
import dev.thence.sparql.parse.Prefixes;
import dev.thence.sparql.parse.QueryParser;
import dev.thence.store.layer.Snapshot;
import java.util.EnumSet;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Each pass of the optimizer: the pattern that goes in, and the one that comes out. */
class RewriteTest extends SparqlCase {
    private static String print(Pattern pattern) {
        if (pattern instanceof Pattern.Sequence sequence) {
            return "{ " + String.join(" ", Lists.map(sequence.steps(), RewriteTest::print)) + " }";
        }
        if (pattern instanceof Pattern.Triple triple) {
            return print(triple.subject()) + " " + print(triple.predicate()) + " " + print(triple.object())
                    + (triple.graph() == null ? "" : " " + print(triple.graph())) + " .";
        }
        return pattern instanceof Pattern.Union union
                ? "(" + String.join(" UNION ", Lists.map(union.branches(), RewriteTest::print)) + ")"
                : pattern instanceof Pattern.Values values
                        ? "VALUES " + values.variables().get(0) + " "
                                + Lists.map(values.rows(), row -> SparqlCase.term(row.get(0)))
                        : pattern instanceof Pattern.NamedGraphs graphs
                                ? "GRAPHS " + print(graphs.name())
                                : pattern.getClass().getSimpleName();
    }

    private static String print(Step step) {
        return step instanceof Step.Join join
                ? print(join.pattern())
                : step instanceof Step.LeftJoin optional
                        ? "OPTIONAL " + print(optional.pattern())
                                + String.join("", Lists.map(optional.conditions(), each -> " IF " + print(each)))
                        : step instanceof Step.Minus minus
                                ? "MINUS " + print(minus.pattern())
                                : step instanceof Step.Extend extend
                                        ? print(extend.variable()) + " := " + print(extend.expression())
                                        : "FILTER " + print(((Step.Filter) step).condition());
    }

    private static String print(Expression expression) {
        return expression instanceof Expression.Call call
                ? call.operator() + "(" + String.join(" ", Lists.map(call.arguments(), RewriteTest::print)) + ")"
                : expression instanceof Constant constant
                        ? SparqlCase.term(constant.value())
                        : expression instanceof Variable variable && !variable.isNamed() ? "?_" : expression.toString();
    }

    private Stream<DynamicTest> rewrites(String lines, Optimizer.Rewrite... more) {
        given(":a :p 1 ; :q 2 ; :knows :b ; :speaks 'en'^^xsd:language");
        return table(lines, row -> {
            Query query = QueryParser.parse(PREFIXES + "ASK { " + row[0] + " }", null, Prefixes.NONE);
            try (Snapshot snapshot = sail.store().snapshot()) {
                Pattern optimized = Optimizer.optimize(
                        query.pattern(),
                        Map.of(),
                        new Variables(query.variables()),
                        new QueryDataset(
                                snapshot,
                                Evaluation.Settings.local(Regime.SIMPLE, Budget.unlimited())
                                        .view(),
                                null),
                        EnumSet.of(Optimizer.Rewrite.FLATTEN, more),
                        Budget.unlimited());
                assertThat(print(optimized)).isEqualTo(row[1]);
            }
        });
    }

    @TestFactory
    Stream<DynamicTest> pathsAndGraphsBecomeTriplePatterns() {
        return rewrites("""
?a :p/^:q ?b => { ?a :p ?_ . ?b :q ?_ . }
?a :p|:q|:r ?b => (?a :p ?b . UNION ?a :q ?b . UNION ?a :r ?b .)
?a !:p ?b => { ?a ?_ ?b . FILTER NOT(IN(?_ :p)) }
?a :p/:q+ ?b => { ?a :p ?_ . Path }
GRAPH ?g { ?a :p ?b } => ?a :p ?b ?g .
GRAPH ?g { ?a :p ?g } => { ?a :p ?g ?_ . ?g := ?_ }
GRAPH ?g { OPTIONAL { ?a :p ?b } } => { GRAPHS ?g OPTIONAL ?a :p ?b ?g . }
GRAPH :g { } => GRAPHS :g
GRAPH ?g { SELECT ?a { ?a :p ?b } } => EachGraph
""");
    }

    @TestFactory
    Stream<DynamicTest> bracesGoWhereTheyHideNothing() {
        return rewrites("""
{ ?a :p ?b } { { ?b :q ?c FILTER(?c) } } => { ?a :p ?b . ?b :q ?c . FILTER ?c }
?a :p ?b { ?b :q ?c FILTER(?a) } => { ?a :p ?b . { ?b :q ?c . FILTER ?a } }
?a :p ?b { ?b :q ?c OPTIONAL { ?c :r ?a } } => { ?a :p ?b . { ?b :q ?c . OPTIONAL ?c :r ?a . } }
""");
    }

    @TestFactory
    Stream<DynamicTest> joinsMoveAheadOfWhatTheyDoNotDependOn() {
        return rewrites("""
?a :p ?b OPTIONAL { ?a :q ?c } ?a :r ?d => { ?a :p ?b . ?a :r ?d . OPTIONAL ?a :q ?c . }
?a :p ?b OPTIONAL { ?a :q ?c } ?a :r ?c => { ?a :p ?b . OPTIONAL ?a :q ?c . ?a :r ?c . }
?a :p ?b MINUS { ?c :q 1 } ?a :r ?c => { ?a :p ?b . MINUS ?c :q 1 . ?a :r ?c . }
?a :p ?b BIND(RAND() AS ?c) ?a :r ?d => { ?a :p ?b . ?c := RAND() ?a :r ?d . }
""", Optimizer.Rewrite.HOIST_JOINS);
    }

    @TestFactory
    Stream<DynamicTest> chainsOfEqualitiesBecomeLists() {
        return rewrites("""
FILTER(?a = 1 || 2 = ?a || ?b || ?a IN (3)) => { FILTER OR(IN(?a 1 2 3) ?b) }
FILTER(?a != 1 && ?a != 2) => { FILTER NOT(IN(?a 1 2)) }
FILTER(?a = 1 || ?b = 1) => { FILTER OR(EQUAL(?a 1) EQUAL(?b 1)) }
FILTER(STR(?a) = 'x' || 'y' = STR(?a)) => { FILTER IN(STR(?a) 'x' 'y') }
FILTER(RAND() = 0 || RAND() = 1) => { FILTER OR(EQUAL(RAND() 0) EQUAL(RAND() 1)) }
""", Optimizer.Rewrite.FOLD_DISJUNCTIONS);
    }

    @TestFactory
    Stream<DynamicTest> filtersMoveUpToWhatTheyRead() {
        return rewrites("""
?a :p ?b OPTIONAL { ?a :q ?c } FILTER(?b && ?c) => { ?a :p ?b . FILTER ?b OPTIONAL ?a :q ?c . FILTER ?c }
?a :p ?b OPTIONAL { ?a :q ?c FILTER(?b && ?c) } => { ?a :p ?b . OPTIONAL { ?a :q ?c . FILTER ?c } IF ?b }
?a :p ?b . ?a :q ?c FILTER(RAND()) => { ?a :p ?b . ?a :q ?c . FILTER RAND() }
""", Optimizer.Rewrite.PLACE_FILTERS);
    }

    @TestFactory
    Stream<DynamicTest> anEqualityOfTermsBecomesAJoin() {
        return rewrites("""
?x :p ?a . ?b :q ?y FILTER(?a = ?b) => { ?x :p ?a . ?a :q ?y . ?b := ?a }
?x :p ?a . ?y :q ?b FILTER(sameTerm(?a, ?b)) => { ?x :p ?a . ?y :q ?a . ?b := ?a }
?x :p ?a . ?y :q ?b FILTER(?a = ?b) => { ?x :p ?a . ?y :q ?b . FILTER EQUAL(?a ?b) }
?x :knows ?a . ?y :q ?b FILTER(?a = ?b) => { ?x :knows ?a . ?y :q ?a . ?b := ?a }
""", Optimizer.Rewrite.UNIFY_EQUALITIES);
    }

    @TestFactory
    Stream<DynamicTest> eachSideOfAnEqualityBecomesOneStep() {
        return rewrites("""
?x :p ?a . ?y :q ?b FILTER(?a = ?b) => { ?x :p ?a . ?y :q ?b . FILTER EQUAL(?a ?b) }
?x :p ?a . ?y :q ?b ; :p ?c FILTER(?a = ?b + ?c) => { ?x :p ?a . { ?y :q ?b . ?y :p ?c . } FILTER EQUAL(?a ADD(?b ?c)) }
?x :p ?a . ?y :q ?b BIND(STR(?b) AS ?c) FILTER(?a = ?c) => { ?x :p ?a . ?y :q ?b . FILTER EQUAL(?a STR(?b)) ?c := STR(?b) }
""", Optimizer.Rewrite.HASH_EQUALITIES);
    }

    @TestFactory
    Stream<DynamicTest> aTestForCertainTermsBecomesAJoin() {
        return rewrites("""
?a :p ?b FILTER(?a IN (:x, :y, :x)) => { ?a :p ?b . VALUES ?a [:x, :y] }
?a :p ?b FILTER(?b IN ('x', 'y')) => { ?a :p ?b . VALUES ?b ['x', 'y'] }
?a :p ?b FILTER(?b = 'en') => { ?a :p ?b . VALUES ?b ['en', 'en'^^xsd:language] FILTER EQUAL(?b 'en') }
?a :p ?b FILTER(?b = 1) => { ?a :p ?b . FILTER EQUAL(?b 1) }
OPTIONAL { ?a :p ?b } FILTER(?a = :x) => { OPTIONAL ?a :p ?b . FILTER EQUAL(?a :x) }
""", Optimizer.Rewrite.FILTERS_TO_JOINS);
    }
}
