package dev.thence.semantics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thence.PublicData;
import dev.thence.Regime;
import dev.thence.Turtle;
import dev.thence.W3c;
import java.time.Duration;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.query.QueryInterruptedException;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EntailmentTest {
    private static final Entailment RDFS_ALL = Entailment.under(Regime.RDFS);

    private static Verdict decide(Entailment entailment, String premise, String conclusion) {
        return entailment.decide(Turtle.parse(premise == null ? "" : premise), Turtle.parse(conclusion));
    }

    @TestFactory
    Stream<DynamicTest> theW3cSuite() {
        List<W3c> tests = W3c.tests(PublicData.path("w3c/rdf/rdf11/rdf-mt/manifest.ttl"));
        assertThat(tests).hasSize(48);
        return tests.stream()
                .map(test -> DynamicTest.dynamicTest(test.name(), () -> {
                    Entailment entailment = Entailment.under(
                                    Regime.parse(test.get("entailmentRegime").text()))
                            .recognising(Datatypes.of(test.list("recognizedDatatypes").stream()
                                    .map(type -> (IRI) type.node())
                                    .toList()));
                    boolean ofInconsistency = test.get("result").node().isLiteral();
                    Verdict verdict = entailment.decide(
                            W3c.read(test.get("action").path()),
                            ofInconsistency
                                    ? List.of()
                                    : W3c.read(test.get("result").path()));
                    assertThat(ofInconsistency ? !verdict.clashes().isEmpty() : verdict.entailed())
                            .as(test.name())
                            .isEqualTo(test.type().startsWith("Positive"));
                }));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        '010'^^xsd:integer                       | '10.0'^^xsd:decimal                        | true
        '1'^^xsd:float                           | '1'^^xsd:double                            | false
        '1'^^xsd:boolean                         | true                                       | true
        'en'^^xsd:language                       | 'en'                                       | true
        'a'^^xsd:anyURI                          | 'a'                                        | false
        '0aff'^^xsd:hexBinary                    | '0AFF'^^xsd:hexBinary                      | true
        'P1Y'^^xsd:yearMonthDuration             | 'P12M'^^xsd:duration                       | true
        'P1D'^^xsd:duration                      | 'PT24H'^^xsd:dayTimeDuration               | true
        '1999-12-31T24:00:00Z'^^xsd:dateTime     | '2000-01-01T00:00:00.0+00:00'^^xsd:dateTime | true
        '2000-01-01T00:00:00Z'^^xsd:dateTime     | '2000-01-01T01:00:00+01:00'^^xsd:dateTime  | false
        '<a y="2" x="1"/>'^^rdf:XMLLiteral       | '<a x="1" y="2"></a>'^^rdf:XMLLiteral      | true
        """)
    void literalsAreComparedByValue(String a, String b, boolean same) {
        Verdict verdict = decide(RDFS_ALL, ":s :p " + a, ":s :p " + b);
        assertThat(verdict.clashes()).isEmpty();
        assertThat(verdict.entailed()).isEqualTo(same);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
                                                      | rdf:_9 sp rdfs:member                   | true
                                                      | :new a rdfs:Resource . [] a xsd:gDay    | true
        :s :p 300                                     | :s :p [ a xsd:short , rdfs:Literal ]    | true
        :s :p 300                                     | :s :p [ a xsd:byte ]                    | false
        :x a xsd:byte , xsd:positiveInteger           | :x a xsd:unsignedByte                   | true
        :p sp [ rdfs:range :c ] . :s :p 'v'           | :s :p [ a :c ]                          | true
        :a :p :b . :b :p :a                           | _:x :p _:x                              | false
        """)
    void blankNodesAreExistentialAndMayBeLiterals(String premise, String conclusion, boolean entailed) {
        Verdict verdict = decide(RDFS_ALL, premise, conclusion);
        assertThat(verdict.clashes()).isEmpty();
        assertThat(verdict.entailed()).isEqualTo(entailed);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                ":s :p '2023-02-29'^^xsd:date",
                ":s :p '128'^^xsd:byte",
                ":s :p ' a'^^xsd:token",
                ":x a xsd:string , xsd:integer",
                "xsd:decimal sc xsd:integer",
                "rdfs:Literal sc xsd:string",
                ":p rdfs:range xsd:positiveInteger . :s :p 0"
            })
    void anInconsistentPremiseEntailsAnythingAndSaysWhy(String premise) {
        Verdict verdict = decide(RDFS_ALL, premise, ":moon a :Cheese");
        assertThat(verdict.entailed()).isTrue();
        assertThat(verdict.clashes().get(0).triples())
                .containsExactlyInAnyOrderElementsOf(
                        Turtle.parse(premise).stream().map(Fact::of).toList());
    }

    @Test
    void aDatatypeThatIsNotRecognisedIsJustAnIri() {
        Entailment few = RDFS_ALL.recognising(Datatypes.parse("xsd:integer"));
        assertThat(decide(few, null, "xsd:integer a rdfs:Datatype").entailed()).isTrue();
        assertThat(decide(few, ":s :p 'x'^^xsd:int", "xsd:int a rdfs:Datatype").entailed())
                .isFalse();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        :p rdfs:domain :a . :a sc :b       | :p rdfs:domain :b
        :p rdfs:range :a . :a sc :b        | :p rdfs:range :b
        :p rdfs:domain :a . :q sp :p       | :q rdfs:domain :a
        :p rdfs:range :a . :q sp :p        | :q rdfs:range :a
        rdf:type sp :p . :p rdfs:domain :a | rdfs:Resource sc :a
        :p rdfs:domain :a . rdfs:subClassOf sp :p    | rdfs:Class sc :a
        :p rdfs:domain :a . rdfs:subPropertyOf sp :p | rdf:Property sc :a
        :p rdfs:range :a . rdfs:subClassOf sp :p     | rdfs:Class sc :a
        :p rdfs:range :a . rdfs:subPropertyOf sp :p  | rdf:Property sc :a
        """)
    void theExtensionalRulesApplyOnlyWhenAskedFor(String premise, String conclusion) {
        assertThat(decide(RDFS_ALL, premise, conclusion).entailed()).isFalse();
        assertThat(decide(RDFS_ALL.extensional(), premise, conclusion).entailed())
                .isTrue();
    }

    @Test
    void theVerdictHasTheMappingOrThePartWithNoMatch() {
        assertThat(decide(RDFS_ALL, ":s :p 010", "_:x :p _:y . _:y a xsd:integer")
                        .mapping()
                        .toString())
                .contains("_:x=http://example.org/s", "_:y=\"010\"");
        assertThat(decide(RDFS_ALL, ":a :p :b . :c :q :d", "_:z :p :b . _:x :p _:y . _:y :q :d")
                        .unmatched())
                .singleElement()
                .satisfies(part -> assertThat(part).hasSize(2));
    }

    @Test
    void aLongListIsMatched() {
        String list =
                IntStream.range(0, 1500).mapToObj(Integer::toString).collect(Collectors.joining(" ", ":s :p (", ")"));
        assertThat(decide(Entailment.under(Regime.SIMPLE), list, list).mapping())
                .hasSize(1500);
    }

    @Test
    void aHardCaseStopsAtTheTimeLimit() {
        BiFunction<String, Integer, String> clique = (prefix, size) -> IntStream.range(0, size * size)
                .filter(i -> i / size != i % size)
                .mapToObj(i -> prefix + i / size + " :p " + prefix + i % size + " .")
                .collect(Collectors.joining(" "));
        assertThatThrownBy(() -> decide(
                        RDFS_ALL.within(Duration.ofMillis(500)), clique.apply(":n", 19), clique.apply("_:n", 20)))
                .isInstanceOf(QueryInterruptedException.class);
    }
}
