package dev.thence.semantics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Regime;
import dev.thence.Stores;
import dev.thence.Turtle;
import dev.thence.sail.ThenceConnection;
import dev.thence.sail.ThenceSail;
import dev.thence.sparql.budget.Budget;
import dev.thence.store.Store;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.eclipse.rdf4j.query.QueryResults;
import org.eclipse.rdf4j.repository.sail.SailRepository;
import org.eclipse.rdf4j.repository.util.Repositories;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CheckTest {
    @TempDir
    Path folder;

    private ThenceSail sail;

    @BeforeEach
    void open() {
        sail = new ThenceSail(folder);
    }

    @AfterEach
    void close() {
        sail.shutDown();
    }

    private List<Finding> check(String data) {
        return check(data, Regime.RDFS);
    }

    private List<Finding> check(String data, Regime regime) {
        Stores.add(sail.store(), data);
        List<Finding> findings = new ArrayList<>();
        try (ThenceConnection connection = sail.getConnection();
                Inquiry inquiry = connection.inquire()) {
            inquiry.check(regime, Datatypes.all(), findings::add);
        }
        return findings;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        INCONSISTENCY | ill-typed-literal      | :s :p '<a>'^^rdf:XMLLiteral
        INCONSISTENCY | range-clash            | :p sp :q . :q rdfs:range xsd:integer . :s :p 1.5
        INCONSISTENCY | disjoint-datatypes     | :c sc xsd:date . :x a :c , xsd:time
        INCONSISTENCY | disjoint-datatypes     | :p rdfs:range xsd:int . :q rdfs:range xsd:date . :s :p 'v'^^:t ; :q 'v'^^:t
        INCONSISTENCY | disjoint-datatypes     | xsd:anyURI sc xsd:boolean
        FINDING       | subclass-cycle         | :a sc :b . :b sc :c . :c sc :a
        FINDING       | subproperty-cycle      | :p sp :q . :q sp :p
        FINDING       | domain                 | :p rdfs:domain :a , :b . :x a :c ; :p 1
        UNTYPED       | domain                 | :p rdfs:domain :a . :x :p 1
        FINDING       | range                  | :p rdfs:range :a . :x :p :y . :y a :b
        FINDING       | range                  | :p rdfs:range :a . :x :p 'text'
        FINDING       | range                  | :p rdfs:range rdfs:Literal . :x :p :y
        UNTYPED       | range                  | :p rdfs:range :a . :x :p :y
        FINDING       | multiple-ranges        | :p rdfs:range :a , :b
        FINDING       | container-gap          | :bag rdf:_2 :x
        FINDING       | container-duplicate    | :bag rdf:_1 :x , :y
        FINDING       | incomplete-reification | :r a rdf:Statement ; rdf:subject :s ; rdf:object :o
        """)
    void eachFaultIsReportedOnceWithTheTriplesResponsible(Finding.Severity severity, String kind, String data) {
        assertThat(check(data)).singleElement().satisfies(finding -> {
            assertThat(List.of(finding.severity(), finding.kind())).containsExactly(severity, kind);
            assertThat(finding.triples())
                    .containsExactlyInAnyOrderElementsOf(
                            Turtle.parse(data).stream().map(Fact::of).toList());
        });
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                ":a sc :a . :x a :a ; :list (1 2) ; rdfs:label 'x'@en",
                ":p rdfs:domain :a , :b . :c sc :b . :x a :c ; :p 1",
                ":p rdfs:range xsd:decimal . :x :p 1",
                ":p rdfs:range :a , :b . :a sc :b",
                ":p rdfs:domain [ <http://www.w3.org/2002/07/owl#unionOf> (:a :b) ] . :x a :b ; :p 1",
                ":seq rdf:_1 :x ; rdf:_2 :x",
                ":r rdf:subject :s ; rdf:predicate :p ; rdf:object :o"
            })
    void soundDataDrawsNoComment(String data) {
        assertThat(check(data)).isEmpty();
    }

    /** The list has :m0 to :m2999, and then what is given. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            AllDifferent          | :last | :m5 owl:sameAs :other . :other owl:sameAs :last | eq-diff2
            AllDifferent          | :last | :m5 owl:sameAs :unlisted                        | ''
            AllDifferent          | :m0   | ''                                              | eq-diff2
            AllDisjointClasses    | :last | :x a :m0 , :last . :y a :m0 , :unlisted         | cax-adc
            AllDisjointClasses    | :last | :x a :m0 . :y a :last                           | ''
            AllDisjointClasses    | :m7   | :x a :m7                                        | cax-adc
            AllDisjointProperties | :last | :x :m0 1 ; :m1 1 ; :last 2                      | prp-adp
            AllDisjointProperties | :last | :x :m0 1 ; :m1 2 ; :unlisted 1                  | ''
            """)
    void anyTwoMembersOfALongListMayClash(String axiom, String last, String data, String rule) {
        String members = IntStream.range(0, 3000).mapToObj(i -> ":m" + i).collect(Collectors.joining(" "));
        assertThat(check(
                        "PREFIX owl: <" + OWL.NAMESPACE + "> [] a owl:" + axiom + " ; owl:members (" + members + " "
                                + last + ") . " + data,
                        Regime.OWL_RL))
                .filteredOn(finding -> finding.severity() == Finding.Severity.INCONSISTENCY)
                .extracting(Finding::kind)
                .isEqualTo(rule.isEmpty() ? List.of() : List.of(rule));
    }

    @Test
    void findingsAreAGraphOnlyForTheQueryThatNamesIt() {
        Stores.add(sail.store(), ":p rdfs:domain :a . :x a :b ; :p 1");
        long commit = sail.store().lastCommit();
        Function<String, Integer> rows = pattern -> Repositories.tupleQuery(
                        new SailRepository(sail), Turtle.expand("SELECT * { " + pattern + " }"), QueryResults::asList)
                .size();
        String named =
                "GRAPH <urn:thence:findings> { ?f <urn:thence:kind> 'domain' ; <urn:thence:focus> ?x ; <urn:thence:triple> [ rdf:predicate :p ] } ";
        assertThat(rows.apply(named + "?x a :b")).isEqualTo(1);
        assertThat(Stream.of(
                                named + "?f ?p ?o",
                                named + "GRAPH ?g { ?any <urn:thence:kind> ?kind }",
                                named + "GRAPH ?g {}",
                                "?f <urn:thence:kind> ?kind")
                        .map(rows))
                .containsOnly(0);
        assertThat(sail.store().lastCommit()).isEqualTo(commit);
    }

    @Test
    void aFileOfRulesSplitsIntoItsQueries() {
        List<UserRule> rules = UserRule.split(
                "mine",
                "PREFIX : <urn:a#>\n# first\nSELECT ?select { { SELECT * { ?select :p '} SELECT' } } }\n\nSELECT * { ?s :q ?o } LIMIT 1");
        assertThat(rules).extracting(UserRule::name).containsExactly("first", "mine-2");
        assertThat(rules.get(1).query()).isEqualTo("PREFIX : <urn:a#>\n# first\n\n\nSELECT * { ?s :q ?o } LIMIT 1");
    }

    private static final String OWL_PREFIX =
            "@prefix owl: <http://www.w3.org/2002/07/owl#> . :p rdfs:domain :Person . :x a :C ; :p 1 . ";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            :C owl:equivalentClass :Person                                                   | ''
            :Person owl:equivalentClass :D . :C sc :D                                        | ''
            :C sc :D . :D owl:intersectionOf (:Person [ owl:onProperty :q ; owl:someValuesFrom :E ]) | ''
            :Person owl:equivalentClass [ owl:unionOf (:C :D) ]                              | ''
            :C sc [ owl:unionOf (:D :E) ] . :D sc :Person . :E sc :Person                    | ''
            :C sc [ owl:onProperty :q ; owl:someValuesFrom :E ] . :q rdfs:domain :Person     | ''
            :Person owl:intersectionOf (:C :D) . :x a :D                                     | ''
            :C sc [ owl:unionOf (:D :E) ] . :D sc :U . :E sc :U . :U owl:unionOf (:F :G) . :F sc :Person . :G sc :Person | ''
            :Person owl:intersectionOf (:D :E) . :D owl:equivalentClass :F . :E owl:equivalentClass :F . :F owl:intersectionOf (:C :G) . :x a :G | ''
            :x owl:sameAs :y . :y a :Person                                                  | ''
            :C sc [ owl:unionOf (:D :E) ] . :D sc :Person                                    | FINDING domain
            :C sc [ owl:onProperty :q ; owl:allValuesFrom :E ] . :q rdfs:domain :Person      | FINDING domain
            :C owl:unionOf (:D) . :D owl:unionOf (:C)                                        | FINDING domain
            :C a owl:Class . :Person a owl:Class                                             | FINDING domain
            :Person sc :C                                                                    | UNTYPED domain
            :C a owl:Class . :Person sc :Agent                                               | UNTYPED domain
            :mine owl:imports :theirs                                                        | FINDING missing-import
            :mine owl:imports :theirs . :theirs a owl:Ontology                               | FINDING domain
            :mine owl:imports :v1 . :theirs owl:versionIRI :v1                               | FINDING domain
            """)
    void aDomainIsJudgedByWhatOwlSaysOfClasses(String ontology, String expected) {
        assertThat(check(OWL_PREFIX + ontology).stream()
                        .map(finding -> finding.severity() + " " + finding.kind())
                        .collect(Collectors.joining(", ")))
                .isEqualTo(expected);
    }

    @Test
    void aClassIsFoundAmongManyAlternatives() {
        String others = IntStream.range(0, 100).mapToObj(i -> ":K" + i).collect(Collectors.joining(" "));
        assertThat(check(OWL_PREFIX + ":Person owl:unionOf (" + others + " [ owl:intersectionOf (:C :D) ]) . :x a :D"))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", textBlock = """
    :A sc [ owl:onProperty :p ; owl:someValuesFrom :B ] => owl:someValuesFrom as a superclass
    [ owl:onProperty :p ; owl:someValuesFrom [ owl:unionOf ( :A [ owl:oneOf ( :x ) ] ) ] ] sc :B => none
    :A owl:equivalentClass [ owl:intersectionOf ( :B [ owl:onProperty :p ; owl:allValuesFrom :C ] ) ] => owl:allValuesFrom as a subclass
    :A owl:equivalentClass [ owl:intersectionOf ( :B [ owl:onProperty :p ; owl:hasValue 1 ] ) ] => none
    :p rdfs:range [ owl:unionOf ( :A :B ) ] => owl:unionOf as a superclass
    :A owl:unionOf ( :B :C ) => owl:unionOf as a superclass
    :A sc [ owl:complementOf [ owl:complementOf :B ] ] => owl:complementOf as a subclass
    :x a [ owl:onProperty :p ; owl:maxCardinality 2 ] => a maximum cardinality above 1
    :x a [ owl:onProperty :p ; owl:maxQualifiedCardinality 1 ; owl:onClass owl:Thing ] . :A sc owl:Thing => none
    [] a owl:AllDisjointClasses ; owl:members ( :A [ owl:onProperty :p ; owl:minCardinality 1 ] ) => a minimum or exact cardinality
    :p a owl:ReflexiveProperty => a reflexive property
    owl:Thing sc :A => owl:Thing as a subclass
    :A sc _:c . _:c owl:intersectionOf ( _:c :B ) => none
    """)
    void anAxiomOutsideTheProfileIsNamedWithWhatIsOutside(String axioms, String expected, @TempDir Path own) {
        List<Finding> found = new ArrayList<>();
        try (Store ontology = Store.create(own.resolve("profile"))) {
            Stores.add(ontology, "PREFIX owl: <" + OWL.NAMESPACE + "> " + axioms + " .");
            try (Inquiry inquiry = new Inquiry(ontology, ontology.snapshot(), Budget.unlimited())) {
                inquiry.check(Regime.OWL_RL, Datatypes.all(), found::add);
            }
        }
        found.removeIf(finding -> finding.severity() != Finding.Severity.PROFILE);
        assertThat(found)
                .hasSize(expected.equals("none") ? 0 : 1)
                .allMatch(finding -> finding.topic().startsWith(expected)
                        && finding.triples().size() == 1);
    }
}
