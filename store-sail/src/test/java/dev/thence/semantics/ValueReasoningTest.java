package dev.thence.semantics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Regime;
import dev.thence.Seeds;
import dev.thence.Stores;
import dev.thence.Turtle;
import dev.thence.sparql.budget.Budget;
import dev.thence.store.Store;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Under {@code owl-rl}, OWL's rules compare the values of literals, and a query finds what {@code entails} does. */
class ValueReasoningTest {
    private static final String OWL_PREFIX = "PREFIX owl: <" + OWL.NAMESPACE + "> ";

    /** I is an individual, C a class, P a property of values, R one of individuals, V a value and D a datatype. */
    private static final List<String> AXIOMS = List.of(
            "C owl:onProperty P ; owl:someValuesFrom D",
            "[ owl:onProperty P ; owl:someValuesFrom D ] sc C",
            "C owl:onProperty P ; owl:allValuesFrom rdfs:Literal",
            "C owl:onProperty P ; owl:hasValue V",
            "C owl:onProperty P ; owl:hasValue V",
            "C owl:onProperty P ; owl:someValuesFrom [ owl:oneOf ( V V ) ]",
            "C owl:onProperty P ; owl:someValuesFrom [ owl:unionOf ( D D ) ]",
            "C owl:onProperty P ; owl:someValuesFrom [ owl:intersectionOf ( D D ) ]",
            "C owl:onProperty R ; owl:someValuesFrom C",
            "C owl:onProperty P ; owl:someValuesFrom :kind",
            "D sc :kind",
            "P rdfs:range :kind",
            "C owl:onProperty P ; owl:allValuesFrom :kind",
            "C owl:hasKey ( P )",
            "C owl:hasKey ( P )",
            "C owl:hasKey ( P P )",
            "C owl:hasKey ( P R )",
            "P a owl:InverseFunctionalProperty",
            "P a owl:FunctionalProperty",
            "P sp P",
            "P owl:propertyChainAxiom ( R P )",
            "C sc C",
            "P rdfs:domain C",
            "C owl:intersectionOf ( C C )");

    private static final List<String> DATA = List.of("I P V", "I P V", "I P V", "I a C", "I R I");
    private static final List<String> DATATYPES = List.of(
            "xsd:integer",
            "xsd:decimal",
            "xsd:byte",
            "xsd:nonNegativeInteger",
            "xsd:string",
            "xsd:token",
            "xsd:double",
            "xsd:dateTime",
            "xsd:boolean",
            "rdfs:Literal",
            "rdf:PlainLiteral");

    /** Each list spells one value. */
    private static final List<List<String>> VALUES = List.of(
            List.of("7", "07", "7.0", "'+7'^^xsd:byte"),
            List.of("-300", "'-300'^^xsd:short"),
            List.of("1.5", "1.50"),
            List.of("7e0", "'7'^^xsd:double"),
            List.of("'a'", "'a'^^xsd:token", "'a@'^^rdf:PlainLiteral"),
            List.of("'a'@en", "'a@en'^^rdf:PlainLiteral"),
            List.of("true", "'1'^^xsd:boolean"),
            List.of("'2020-01-01T00:00:00Z'^^xsd:dateTime", "'2019-12-31T24:00:00+00:00'^^xsd:dateTimeStamp"));

    @TempDir
    Path folder;

    private Store open() {
        Store store = Store.create(folder);
        store.write(() -> {}, transaction -> transaction.maintain(Regime.OWL_RL));
        return store;
    }

    private static Model parse(String turtle) {
        return Turtle.parse(OWL_PREFIX + turtle);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
[ owl:onProperty :age ; owl:someValuesFrom xsd:integer ] sc :C  | :x :age 5                | :x a :C | true
[ owl:onProperty :age ; owl:someValuesFrom xsd:integer ] sc :C  | :x :age 5.0              | :x a :C | true
[ owl:onProperty :age ; owl:someValuesFrom xsd:integer ] sc :C  | :x :age 5.5              | :x a :C | false
[ owl:onProperty :age ; owl:someValuesFrom xsd:byte ] sc :C     | :x :age 300              | :x a :C | false
[ owl:onProperty :age ; owl:someValuesFrom xsd:string ] sc :C   | :x :age 'five'           | :x a :C | true
[ owl:onProperty :age ; owl:someValuesFrom xsd:string ] sc :C   | :x :age 'five'@en        | :x a :C | false
[ owl:onProperty :age ; owl:someValuesFrom rdfs:Literal ] sc :C | :x :age 'V'^^:roman      | :x a :C | true
:C owl:onProperty :age ; owl:hasValue 1.0                       | :x :age 1                | :x a :C | true
:C owl:onProperty :age ; owl:hasValue 1e0                       | :x :age 1                | :x a :C | false
:C owl:onProperty :on ; owl:hasValue true                       | :x :on '1'^^xsd:boolean  | :x a :C | true
:C owl:hasKey (:id) . :x a :C ; :id '07'^^xsd:integer . :y a :C | :y :id 7                 | :x owl:sameAs :y | true
:C owl:hasKey (:id) . :x a :C ; :id '07' . :y a :C              | :y :id '7'               | :x owl:sameAs :y | false
:id a owl:InverseFunctionalProperty . :x :id 7.0                | :y :id 7                 | :x owl:sameAs :y | true
""")
    void aConclusionComesAndGoesWithAValue(String schema, String data, String conclusion, boolean follows) {
        assertThat(Entailment.under(Regime.OWL_RL)
                        .decide(parse(schema + " . " + data), parse(conclusion))
                        .entailed())
                .isEqualTo(follows);
        try (Store store = open()) {
            Stores.commit(store, List.of(), parse(schema));
            Stores.add(store, data);
            assertThat(Stores.holds(store, Regime.OWL_RL, OWL_PREFIX + conclusion))
                    .isEqualTo(follows);
            try (Inquiry inquiry = new Inquiry(store, store.snapshot(), Budget.unlimited())) {
                assertThat(inquiry.explain(Turtle.quad(OWL_PREFIX + conclusion), Regime.OWL_RL)
                                .isPresent())
                        .isEqualTo(follows);
            }
            Stores.remove(store, data);
            assertThat(Stores.holds(store, Regime.OWL_RL, OWL_PREFIX + conclusion))
                    .isFalse();
            assertThat(Stores.faults(store)).isEmpty();
        }
    }

    @Test
    void aQueryStillMatchesTerms() {
        try (Store store = open()) {
            Stores.commit(store, List.of(), parse(":C owl:hasKey (:id) . :x :id 07 . :y :id 7"));
            assertThat(Stores.holds(store, Regime.OWL_RL, ":x :id 07")).isTrue();
            assertThat(Stores.holds(store, Regime.OWL_RL, ":x :id 7")).isFalse();
        }
    }

    static IntStream seeds() {
        return Seeds.range(3);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aQueryFindsWhatEntailsDoes(int seed) {
        Random random = Seeds.random(seed);
        List<List<String>> values = List.of(pick(VALUES, random), pick(VALUES, random));
        List<String> kept = new ArrayList<>();
        List<Model> parsed = new ArrayList<>();
        try (Store store = open()) {
            for (int step = 0; step < 18; step++) {
                String text = fill(pick(step % 5 < 2 ? AXIOMS : DATA, random), values, random);
                if (!kept.contains(text)) {
                    kept.add(text);
                    parsed.add(parse(text));
                    Stores.commit(store, List.of(), parsed.get(parsed.size() - 1));
                }
                if (random.nextInt(6) == 0) {
                    Stores.commit(store, pick(parsed, random), List.of());
                }
            }
            assertThat(Stores.faults(store)).isEmpty();
            compare(Stores.quads(store, Regime.SIMPLE), Stores.quads(store, Regime.OWL_RL));
        }
    }

    private static void compare(Set<Statement> asserted, Set<Statement> found) {
        Entailment entailment = Entailment.under(Regime.OWL_RL);
        Verdict all = entailment.decide(
                asserted,
                found.stream()
                        .filter(quad -> quad.getSubject().stringValue().startsWith(Turtle.BASE)
                                && !quad.getObject().isBNode())
                        .toList());
        Assumptions.assumeTrue(all.clashes().isEmpty(), "an inconsistent ontology entails everything");
        assertThat(all.unmatched()).as("given %s", asserted).isEmpty();
        for (int i = 0; i < 9; i++) {
            for (Statement question :
                    parse(":i%1$d a :c%2$d ; owl:sameAs :i%2$d . :c%1$d sc :c%2$d".formatted(i / 3, i % 3))) {
                if (!found.contains(question) && !question.getSubject().equals(question.getObject())) {
                    assertThat(entailment.decide(asserted, List.of(question)).entailed())
                            .as("%s, given %s", question, asserted)
                            .isFalse();
                }
            }
        }
    }

    private static <T> T pick(List<T> from, Random random) {
        return from.get(random.nextInt(from.size()));
    }

    private static String fill(String template, List<List<String>> values, Random random) {
        return java.util.regex.Pattern.compile("\\b[ICPRVD]\\b")
                .matcher(template)
                .replaceAll(kind -> switch (kind.group()) {
                    case "V" -> pick(pick(values, random), random);
                    case "D" -> pick(DATATYPES, random);
                    case "I", "C" -> ":" + kind.group().toLowerCase(Locale.ROOT) + random.nextInt(3);
                    default -> ":" + kind.group().toLowerCase(Locale.ROOT) + random.nextInt(2);
                });
    }
}
