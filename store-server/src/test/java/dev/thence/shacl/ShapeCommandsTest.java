package dev.thence.shacl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thence.Run;
import dev.thence.Seeds;
import dev.thence.Turtle;
import dev.thence.io.write.NestedTurtle;
import dev.thence.sail.ShapeViolationException;
import dev.thence.sail.ThenceConnection;
import dev.thence.sail.ThenceSail;
import dev.thence.semantics.Inquiry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.util.Models;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.SHACL;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShapeCommandsTest {
    private static final String SHAPES =
            ":S sh:targetClass :Person ; sh:property [ sh:path :age ; sh:datatype xsd:integer ; sh:minCount 1 ] .";

    @TempDir
    Path folder;

    private Path file(String name, String turtle) throws IOException {
        return Files.writeString(folder.resolve(name), RandomShapes.PREFIXES + turtle);
    }

    private Run validate(String shapes, String data, Object... options) throws IOException {
        return Run.thence(Stream.concat(
                        Stream.of("validate", file("data.ttl", data), "--shapes", file("shapes.ttl", shapes)),
                        Stream.of(options))
                .toArray());
    }

    private List<String> failing(String shapes, String data) throws IOException {
        Run run = validate(shapes, data, "--format=tsv");
        assertThat(run.status()).as(run.err()).isLessThan(2);
        return run.out()
                .lines()
                .skip(1)
                .map(line -> line.substring(0, line.indexOf('\t')).replaceAll(".*/|>", ""))
                .sorted()
                .toList();
    }

    @Test
    void theTextIsGroupedByShapeWithCountsAndExamples() throws IOException {
        Run run = validate(
                SHAPES, ":a a :Person . :b a :Person . :c a :Person . :d a :Person . :e a :Person ; :age 'old' .");
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.out()).isEqualTo("""
                :S, path :age: 4 violations
                  Must have at least 1 value
                    :a
                    :b
                    :c
                    and 1 more

                :S, path :age: 1 violation
                  Must be a valid literal of the datatype xsd:integer
                    :e has "old"

                The data does not conform: 5 violations.
                """);
        assertThat(validate(SHAPES, ":e a :Person ; :age 3 .").ok()).isEqualTo("The data conforms.\n");
    }

    @Test
    void aResultThatRestsOnInferencesIsExplained() throws IOException {
        String data = ":years rdfs:subPropertyOf :age . :age rdfs:domain :Person . :a :years 'old' .";
        validate(SHAPES, data).ok();
        assertThat(validate(SHAPES, data, "--regime=rdfs", "--explain").out())
                .contains(":a a :Person  [rdfs2]", ":a :age \"old\"  [rdfs7]", ":a :years \"old\"  [asserted");
        assertThat(validate(SHAPES, data, "--regime=rdfs", "--explain", "--format=json")
                        .out())
                .contains("\"proofs\":[{\"triple\"", "rdfs7");
        assertThat(validate(SHAPES + " [] sh:entailment <http://www.w3.org/ns/entailment/RDFS> .", data)
                        .status())
                .isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
sh:property [ sh:path :p ; sh:minCount 'one' ]      | a shape with sh:path :p in :S is ill-formed: sh:minCount takes a whole number
sh:property [ sh:path :p, :q ]                      | sh:path takes one value, but has 2
sh:property [ sh:minCount 1 ]                       | has no sh:path
sh:minCount 1                                       | only for property shapes
sh:path _:p . _:p sh:inversePath _:p                | its path contains itself
sh:path 'p'                                         | sh:path takes an IRI
sh:in :notAList                                     | sh:in takes a list
sh:or _:l . _:l rdf:first :T ; rdf:rest _:l         | has no end
sh:pattern '('                                      | sh:pattern takes a regular expression
sh:pattern 'a' ; sh:flags 'z'                       | sh:flags takes
sh:nodeKind sh:Iri                                  | sh:nodeKind takes
sh:closed 'true'                                    | sh:closed takes true or false
sh:datatype xsd:int, xsd:long                       | sh:datatype takes one value
sh:node 5                                           | sh:node takes a shape
sh:sparql [ sh:select 'SELECT $this { $this }' ]    | its query cannot be read
sh:sparql [ sh:select 'ASK {}' ]                    | has a query of the form ASK
sh:sparql [ ]                                       | sh:select is missing
""")
    void anIllFormedShapeIsNamedWithItsCause(String rest, String cause) throws IOException {
        assertThat(validate(":S sh:targetNode :a ; " + rest + " .", ":a :p 1 .").refused())
                .contains(":S", cause);
        assertThat(Run.thence("shapes", folder.resolve("store"), folder.resolve("shapes.ttl"))
                        .refused())
                .contains(cause);
        assertThat(folder.resolve("store")).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
sh:path :p ; sh:mincount 2                               | sh:mincount is not a SHACL term that Thence knows, and has no effect. SHACL has sh:minCount
<https://www.w3.org/ns/shacl#class> :C                   | SHACL has sh:class
sh:path :p ; sh:qualifiedValueShape [ sh:class :C ]      | no qualified count
sh:path :p ; sh:qualifiedMinCount 2                      | no sh:qualifiedValueShape
sh:property :elsewhere                                   | :elsewhere, which is not defined
sh:target [ a :Mine ]                                    | selects nothing
sh:name 'S' . :T a owl:Class, sh:NodeShape ; sh:class :C | do not target their instances
""")
    void aHarmlessFlawGetsAWarning(String rest, String warning) throws IOException {
        Run run = validate(":S sh:targetNode :a ; " + rest + " .", ":a :p 1 ; a :T .");
        run.ok();
        assertThat(run.err()).contains(warning);
    }

    @Test
    void inputPastALimitIsRefused() throws IOException {
        assertThat(validate(":S sh:targetNode :a ; " + "sh:not [ ".repeat(101) + "]".repeat(101) + " .", "")
                        .refused())
                .contains("limit of 100");
        String doubling = IntStream.range(0, 60)
                .mapToObj(n -> "_:p%d sh:alternativePath ( _:p%d _:p%<d ) . ".formatted(n, n + 1))
                .collect(Collectors.joining());
        assertThat(validate(":S sh:targetNode :a ; sh:path _:p0 . _:p60 sh:inversePath :p . " + doubling, "")
                        .refused())
                .contains("limit of 200");
    }

    @Test
    void aRecursiveShapeHoldsUnlessSomethingShowsThatItDoesNot() throws IOException {
        String friends =
                ":S sh:targetSubjectsOf :knows ; sh:nodeKind sh:IRI ; sh:property [ sh:path :knows ; sh:node :S ] .";
        assertThat(failing(
                        friends,
                        ":a :knows :b . :b :knows :a . :c :knows :d . :d :knows :c, 'nobody' . :e :knows :c ."))
                .containsExactly("c", "d", "d", "e");
        String chain = IntStream.range(0, 20_000)
                .mapToObj(n -> ":n" + n + " :knows :n" + (n + 1) + " . ")
                .collect(Collectors.joining());
        assertThat(failing(friends, chain + ":n20000 :knows :n0 .")).isEmpty();
        assertThat(failing(friends, chain + ":n20000 :knows 1 .")).hasSize(20_001);

        String game = ":Loses sh:targetSubjectsOf :move ; sh:property [ sh:path :move ; sh:not :Loses ] .";
        assertThat(failing(game, ":a :move :b . :b :move :c . :c :move :end . :x :move :y . :y :move :x ."))
                .containsExactly("a", "c");
        String within = ":P sh:targetNode :a ; sh:path :knows ; sh:nodeKind sh:IRI ; sh:property :P .";
        assertThat(failing(within, ":a :knows :b . :b :knows :a, 1 .")).containsExactly("b");
    }

    /** These are the forms in which Jena departs from the standard, and that the random test therefore leaves out. */
    @Test
    void aPropertyShapeAppliesItsPartsToItsValuesAndIrisHaveNoOrder() throws IOException {
        String data = ":a :p :b ; :q :c . :b :r 1 .";
        assertThat(failing(":S sh:targetNode :a ; sh:path :p ; sh:property [ sh:path :q ; sh:minCount 1 ] .", data))
                .containsExactly("b");
        assertThat(validate(":S sh:targetNode :a ; sh:path :p ; sh:closed true .", data)
                        .out())
                .contains("path :r: 1 violation")
                .doesNotContain(":q");
        assertThat(failing(":S sh:targetNode :a ; sh:path :p ; sh:lessThan :q .", data))
                .containsExactly("a");
    }

    @Test
    void componentsAndTargetsOfOnesOwnReadTheShapesGraphAndWordTheirMessages() throws IOException {
        String shapes = """
                :Allowed a sh:ConstraintComponent ; sh:parameter [ sh:path :among ] ; sh:message '={$value} is not allowed for {$this}' ;
                  sh:validator [ sh:ask 'ASK { GRAPH $shapesGraph { $among rdf:rest*/rdf:first $value } }' ] .
                :BornIn a sh:SPARQLTargetType ; sh:parameter [ sh:path :place ] ; sh:select 'SELECT ?this { ?this :born $place }' .
                :S sh:target [ a :BornIn ; :place :Goa ] ; sh:property [ sh:path :p ; :among ( 1 2 ) ] .""";
        String data = ":a :born :Goa ; :p 1, 3 . :b :born :Goa ; :p 2 . :c :p 4 .";
        assertThat(failing(shapes, data)).containsExactly("a");
        assertThat(validate(shapes, data, "--format=tsv").out())
                .contains("\t\"'=3 is not allowed for http://example.org/a\"\t");
    }

    @Test
    void aFileThatIsBothShapesAndDataHasOneSetOfBlankNodes() throws IOException {
        Path both = file("both.ttl", "_:x :p 1 . :S sh:targetNode _:x ; sh:property [ sh:path :p ; sh:maxCount 0 ] .");
        assertThat(Run.thence("validate", both).out()).contains("    _:x\n");
        assertThat(Run.thence("validate", both, "--shapes", both).out()).contains("    _:x\n");
        assertThat(Run.thence("validate", file("data.ttl", ":a :p 1 .")).refused())
                .contains("--shapes");
    }

    @Test
    void aStoresShapesSurviveABackupAndSayWhatTheyCannotFollow() throws IOException {
        Path store = folder.resolve("store");
        Run.thence("load", store, file("data.ttl", ":a a :Person .")).ok();
        Path shapes = file(
                "shapes.ttl",
                "# Kept.\n" + SHAPES
                        + " :T sh:targetNode :a ; sh:sparql [ sh:select 'SELECT $this { [] :alarm true }' ] .");
        assertThat(Run.thence("shapes", store, shapes, "--regime=owl-rl").refused())
                .contains("must maintain");
        assertThat(Run.thence("shapes", store, shapes, "--enforce").err())
                .contains(":T has a query", "in full if it changes [] :alarm true", "1 violation");
        assertThat(Run.thence("settings", store).ok()).doesNotContain("shapes");

        assertThat(Run.thence("shapes", store, Files.createFile(folder.resolve("empty.ttl")))
                        .refused())
                .contains("no triples");

        Path copy = folder.resolve("copy");
        Run.thence("backup", store, copy).ok();
        assertThat(Run.thence("shapes", copy).ok()).isEqualTo(Files.readString(shapes));
        assertThat(Run.thence("validate", copy).out()).contains("    :a\n");
        assertThat(Run.thence("update", copy, Turtle.expand("INSERT DATA { :z :alarm true }"))
                        .refused())
                .contains(":T: 1 violation");
        Run.thence("shapes", copy, "--clear").ok();
        assertThat(Run.thence("validate", copy).refused()).contains("no shapes");
        Run.thence("verify", copy).ok();
    }

    @Test
    void javaSetsShapesSeesItsOwnWritesAndCatchesARefusal() {
        ThenceSail sail = new ThenceSail(folder.resolve("store"));
        try (ThenceConnection connection = sail.getConnection()) {
            connection.begin();
            connection.setShapes(Shapes.parse(RandomShapes.PREFIXES + SHAPES).enforced(true));
            connection.addStatement(Turtle.iri("a"), RDF.TYPE, Turtle.iri("Person"));
            try (Inquiry inquiry = connection.inquire();
                    Validation results = inquiry.validate()) {
                assertThat(results.next().path()).hasValue("<http://example.org/age>");
            }
            assertThatThrownBy(connection::commit)
                    .isInstanceOfSatisfying(
                            ShapeViolationException.class,
                            refusal -> assertThat(refusal.results())
                                    .extracting(ValidationResult::component)
                                    .containsExactly(SHACL.MIN_COUNT_CONSTRAINT_COMPONENT));
            connection.rollback();
            assertThat(connection.getShapes()).isEmpty();
            assertThat(connection.size()).isZero();
        } finally {
            sail.shutDown();
        }
    }

    @Test
    void anyGraphComesThroughNestedTurtleUnchanged() {
        Seeds.range(1).mapToObj(Seeds::random).forEach(random -> {
            List<String> nodes =
                    List.of("_:a", "_:b", "_:c", "_:d", "_:e", ":i", "rdf:nil", "'two\\nlines\"'@en", "'\\n\\\\'^^:t");
            Model graph = Turtle.parse(Stream.generate(() -> nodes.get(random.nextInt(6))
                                    + List.of(" rdf:first ", " rdf:rest ", " :p ")
                                            .get(random.nextInt(3)) + nodes.get(random.nextInt(nodes.size())) + " . ")
                            .limit(1 + random.nextInt(7))
                            .collect(Collectors.joining())
                    + ":j :p ( 1 [ :p ( ) ] ( _:a ) ) .");
            String text = NestedTurtle.of(graph, Map.of("", Turtle.BASE));
            assertThat(Models.isomorphic(Turtle.parse(text), graph))
                    .as("%s%s", text, graph)
                    .isTrue();
        });
    }
}
