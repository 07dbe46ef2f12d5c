package dev.thence.semantics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thence.InputException;
import dev.thence.Regime;
import dev.thence.Stores;
import dev.thence.Turtle;
import dev.thence.limit.LimitException;
import dev.thence.store.Store;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What rules with aggregates and the newer forms conclude, and what is said of those that are refused. */
class RuleLanguageTest {

    private static final String CONTROL = """
            RULE { ?a :controls ?a } WHERE { ?a a :Company }
            RULE { ?a :controls ?c } WHERE {
              { SELECT ?a ?c (SUM(?p) AS ?share) { ?a :controls ?b . ?h :holder ?b ; :of ?c ; :percent ?p } GROUP BY ?a ?c }
              FILTER(?share > 50) }
            """;

    private Store store;

    @BeforeEach
    void open(@TempDir Path folder) {
        store = Store.create(folder);
    }

    @AfterEach
    void close() {
        store.close();
    }

    private void rules(String text) {
        store.write(() -> {}, transaction -> transaction.setRules(Turtle.PREFIXES + text));
    }

    private List<String> concluded(String predicate) {
        return Stores.quads(store, Regime.RULES).stream()
                .filter(quad -> quad.getPredicate().getLocalName().equals(predicate)
                        && !quad.getSubject().equals(quad.getObject()))
                .map(quad -> (quad.getSubject().stringValue() + " "
                                + quad.getObject().stringValue())
                        .replace(Turtle.BASE, ""))
                .sorted()
                .toList();
    }

    private static String holding(String holder, String company, int percent) {
        return ":%1$s%2$s :holder :%1$s ; :of :%2$s ; :percent %3$d . ".formatted(holder, company, percent);
    }

    @Test
    void holdingsInACircleDoNotHoldEachOtherUp() {
        rules(CONTROL);
        Stores.add(
                store,
                ":a a :Company ." + holding("a", "b", 30) + holding("a", "c", 30) + holding("b", "c", 30)
                        + holding("c", "b", 30));
        assertThat(concluded("controls")).isEmpty();
        Stores.add(store, ":more :holder :a ; :of :b ; :percent 21");
        assertThat(concluded("controls")).containsExactly("a b", "a c");
        Stores.remove(store, ":more :percent 21");
        assertThat(concluded("controls")).isEmpty();
    }

    @Test
    void aNegativeValueIsRefusedOnlyInASumThatIsRecursive() {
        rules(CONTROL.replace("{ ?a :controls ?c }", "{ ?a :leads ?c }"));
        Stores.add(store, ":a a :Company ." + holding("a", "b", 60));
        assertThat(concluded("leads")).containsExactly("a b");
        Stores.add(store, ":short :holder :a ; :of :b ; :percent -20");
        assertThat(concluded("leads")).isEmpty();
        assertThatThrownBy(() -> Stores.add(store, ":leads sp :controls"))
                .hasMessageContainingAll("rule-2", "negative value -20");
        assertThatThrownBy(() -> rules(CONTROL))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("negative value -20");
    }

    @Test
    void anAggregateDoesNotDependOnTheOrderInWhichItsRowsCame() {
        rules("""
                RULE { :all :sum ?s ; :text ?t ; :any ?a } WHERE {
                  SELECT (SUM(?v) AS ?s) (GROUP_CONCAT(?n ; SEPARATOR = '/') AS ?t) (SAMPLE(?n) AS ?a) { ?x :v ?v ; :name ?n } }""");
        Stores.add(store, ":x :v 0.3e0 ; :name 'c' . :y :v 0.2e0 ; :name 'a' . :z :v 0.1e0 ; :name 'b'");
        assertThat(concluded("text")).containsExactly("all a/b/c");
        assertThat(concluded("any")).containsExactly("all a");
        assertThat(Double.parseDouble(concluded("sum").get(0).substring("all ".length())))
                .isEqualTo(0.1 + 0.2 + 0.3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"NOT DATA { ?x a ?t }", "NOT { ?x a ?t FILTER(?t != rdfs:Resource) }"})
    void aRuleCanAskForWhatHasNoType(String negation) {
        store.write(() -> {}, transaction -> transaction.maintain(Regime.OWL_RL));
        rules("VERSION \"1.2\" RULE { ?x :q ?y } WHERE { ?x :p ?y " + negation + " }");
        Stores.add(store, ":a :p 1 . :b :p 2 ; a :C");
        assertThat(concluded("q")).containsExactly("a 1");
        Stores.commit(store, Turtle.parse(":b a :C"), Turtle.parse(":a a :C"));
        assertThat(concluded("q")).containsExactly("b 2");
    }

    @Test
    void aFilterDeepInAnExistsSeesTheRulesVariables() {
        rules(
                "CONSTRUCT { ?x :q ?y } WHERE { ?x :p ?y FILTER NOT EXISTS { ?z a :C { ?y :r ?w FILTER(?x != :a) } UNION { ?x a :C } } }");
        Stores.add(store, ":c a :C . :a :p :y . :b :p :y . :y :r 1");
        assertThat(concluded("q")).containsExactly("a y");
    }

    /** Whatever is concluded counts as a possible {@code rdfs:member} triple, which such a negation would read. */
    @Test
    void aNegationOfAnyPredicateIsRefusedWithItsCircle() {
        assertThatThrownBy(() -> rules("RULE { ?x :q :lone } WHERE { ?x :p ?y NOT { ?x ?any :hub } }"))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("its own NOT", "rdfs7 concludes");
    }

    @Test
    void aQueryMayBeNamedAsARuleIs() {
        rules("RULE :flip CONSTRUCT { ?y :q ?x } WHERE { FILTER(?x != :c) ?x :p ?y }");
        Stores.add(store, ":a :p :b . :c :p :d");
        assertThat(concluded("q")).containsExactly("b a");
    }

    @Test
    void dataAboutARulesOwnPredicateCanCloseACircleThroughItsType() {
        rules("RULE { ?x :q ?y } WHERE { ?x :p ?y NOT { ?x a ?t FILTER(?t != rdfs:Resource) } }");
        assertThatThrownBy(() -> Stores.add(store, ":q :p 1")).hasMessageContaining("its own NOT");
        assertThatThrownBy(() -> Stores.add(store, ":q rdfs:domain :C")).hasMessageContaining("its own NOT");
    }

    @Test
    void aQueryThatBuildsIrisMayRecurIfThatEnds() {
        String rule = "CONSTRUCT { ?x :next ?z } WHERE { ?x :next ?y BIND(IRI(CONCAT(STR(?y), 'x')) AS ?z) %s }";
        rules(rule.formatted("FILTER(!STRENDS(STR(?y), 'xx'))"));
        Stores.add(store, ":a :next :b");
        assertThat(concluded("next")).containsExactly("a b", "a bx", "a bxx");
        assertThatThrownBy(() -> rules(rule.formatted("")))
                .isInstanceOf(LimitException.class)
                .hasMessageContaining("ends the recursion");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", quoteCharacter = '`', textBlock = """
        RULE { ?a :q ?b } WHERE { SELECT * { ?a :p ?b } LIMIT 1 } => LIMIT => use MAX or NOT
        RULE { ?a :q ?b } WHERE { SERVICE <urn:there> { ?a :p ?b } } => SERVICE => Load that data
        RULE { ?a :q ?n } WHERE { GRAPH ?g { SELECT ?a (COUNT(*) AS ?n) { ?a :p ?b } GROUP BY ?a } } => GRAPH => inside the subquery
        RULE { ?a :q ?b } WHERE { GRAPH <http://www.ontotext.com/explicit> { ?a :p ?b } } => explicit => WHERE DATA
        RULE { ?a :q ?b } WHERE { { ?a :p ?c BIND(STRUUID() AS ?b) } } => STRUUID => blank node in the head
        RULE { ?a :p ?n } WHERE { SELECT ?a (COUNT(*) AS ?n) { ?a :p ?b } GROUP BY ?a } => its own aggregate => above a constant
        RULE { ?a :p 1 } WHERE { SELECT ?a { ?a :p ?b } GROUP BY ?a HAVING (COUNT(*) < 3) } => its own aggregate => above a constant
        RULE { ?a :q ?n } WHERE { SELECT ?a (SUM(IF(EXISTS { ?b :p ?a }, 1, 0)) AS ?n) { ?a :p ?b } GROUP BY ?a } => EXISTS => BIND it
        IMPORTS <urn:more> => IMPORTS => in this text
            RULE { ?a :q 1 } WHERE { ?a :p ?b GROUP BY ?a } => GROUP BY => subquery
        """)
    void whatIsRefusedIsNamedWithWhatToWrite(String text, String name, String advice) {
        assertThatThrownBy(() -> rules(text)).isInstanceOf(InputException.class).hasMessageContainingAll(name, advice);
    }
}
