package dev.thence.shacl;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.PublicData;
import dev.thence.Regime;
import dev.thence.Run;
import dev.thence.Seeds;
import dev.thence.Stores;
import dev.thence.Turtle;
import dev.thence.limit.Cancellation;
import dev.thence.semantics.Inquiry;
import dev.thence.shacl.parse.ShapesSource;
import dev.thence.shacl.rule.ShapeRules;
import dev.thence.sparql.budget.Budget;
import dev.thence.store.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Statement;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ShapeRulesTest {
    @TempDir
    Path folder;

    static IntStream seeds() {
        return Seeds.range(4);
    }

    private Set<Statement> concluded(String shapes, String data) throws IOException {
        Path store = folder.resolve(UUID.randomUUID().toString());
        Run.thence("load", store, Files.writeString(folder.resolve("data.ttl"), RandomShapes.PREFIXES + data))
                .ok();
        Run rules = Run.thence(
                "rules", store, Files.writeString(folder.resolve("shapes.ttl"), RandomShapes.PREFIXES + shapes));
        assertThat(rules.err()).doesNotContain("left out");
        rules.ok();
        try (Store open = Store.open(store)) {
            return Stores.quads(open, Regime.RULES).stream()
                    .filter(quad -> quad.getPredicate().equals(Turtle.iri("out")))
                    .collect(Collectors.toSet());
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
sh:object :k                                                                  | :a :out :k . :b :out :k
sh:object :k ; sh:condition [ sh:path :p ; sh:minCount 2 ]                    | :a :out :k
sh:object :k ; sh:condition [ sh:not [ sh:class :B ] ]                        | :a :out :k
sh:object :k ; sh:deactivated true ], [ sh:construct 'CONSTRUCT {} WHERE {}'  | ``
sh:object [ sh:path ( :p :q ) ]                                               | :a :out 1
sh:object [ sh:path :q ; sh:nodes [ sh:path :p ] ]                            | :a :out 1
sh:object [ sh:filterShape [ sh:class :B ] ; sh:nodes [ sh:path :p ] ]        | :a :out :b
sh:object [ sh:union ( sh:this [ sh:path :q ] ) ]                             | :a :out :a . :b :out :b, 1
sh:object [ sh:intersection ( [ sh:path :p ] :c ) ]                           | :a :out :c
""")
    void aTripleRuleConcludesWhatItsExpressionsGive(String rest, String expected) throws IOException {
        assertThat(concluded(
                        ":S sh:targetClass :A ; sh:rule [ sh:subject sh:this ; sh:predicate :out ; " + rest + " ] .",
                        ":B rdfs:subClassOf :A . :a a :A ; :p :b, :c . :b a :B ; :q 1 ."))
                .isEqualTo(Turtle.parse(expected));
    }

    @Test
    void theFocusNodeIsBoundInEveryGroupOfAQuery() throws IOException {
        assertThat(concluded("""
                        :S sh:targetNode :a ; sh:target [ sh:select 'SELECT ?this { ?this :q 1 }' ] ; sh:rule [ sh:construct '''
                          # A comment with a { brace.
                          CONSTRUCT { $this :out ?x } WHERE { { ?x :p ?y FILTER(?y = $this) } UNION { VALUES ?x { 7 } FILTER NOT EXISTS { $this :q [] } } }''' ] .""", ":a :p :b, :c . :b :q 1 .")).isEqualTo(Turtle.parse(":a :out 7 . :b :out :a"));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aConditionHoldsExactlyWhereItsShapeHasNoResultsAndIsRetractedWithItsPremises(int seed) {
        Random random = Seeds.random(seed);
        RandomShapes draw = new RandomShapes(random, false);
        String nodes = "sh:targetNode :i0, :i1, :i2, :i3, :i4, :i5";
        try (Store store = Store.create(folder)) {
            Stores.add(store, Stream.generate(draw::triple).limit(25).collect(Collectors.joining()));
            int taken = 0;
            for (int round = 0; round < 200 && taken < 6; round++) {
                String condition = RandomShapes.PREFIXES + ":If " + draw.condition() + " .\n";
                ShapeRules rules = ShapeRules.of(
                        ShapesSource.graphOf(
                                condition + ":S " + nodes
                                        + " ; sh:rule [ sh:condition :If ; sh:subject sh:this ; sh:predicate :out ; sh:object true ] ."),
                        store,
                        Cancellation.NEVER);
                if (!rules.leftOut().isEmpty()) {
                    continue;
                }
                taken++;
                store.write(Cancellation.NEVER, transaction -> transaction.setRules(rules.text()));
                Stores.remove(store, Stream.generate(draw::triple).limit(20).collect(Collectors.joining()));
                Stores.add(store, draw.triple());
                try (Inquiry inquiry = new Inquiry(store, store.snapshot(), Budget.unlimited())) {
                    Shapes shapes =
                            Shapes.parse(condition + ":If " + nodes + " .").under(Regime.RDFS);
                    for (int node = 0; node < 6; node++) {
                        try (Validation results = inquiry.validate(shapes, Turtle.iri("i" + node))) {
                            assertThat(Stores.holds(store, Regime.RULES, ":i" + node + " :out true"))
                                    .as(
                                            "i%d in %s%s%s",
                                            node, condition, rules.text(), Stores.quads(store, Regime.SIMPLE))
                                    .isEqualTo(!results.hasNext());
                        }
                    }
                }
            }
            assertThat(taken).isEqualTo(6);
        }
    }

    /**
     * TopBraid 1.4.4, run to a fixpoint, adds these many triples to the RDFS closure. For Rice, 38 of them come only when it is
     * given that closure too.
     */
    @ParameterizedTest
    @CsvSource({"soda, 29657", "rice, 13437"})
    void bricksRulesGiveWhatTopBraidsEngineDoes(String building, int added) {
        Path brick = PublicData.path("shacl/brick/Brick-1.4.ttl.xz");
        Run.thence("load", folder, brick, brick.resolveSibling(building + "_brick.ttl"))
                .ok();
        Run rules = Run.thence("rules", folder, brick);
        rules.ok();
        assertThat(rules.err().lines().filter(line -> line.contains("left out")))
                .hasSize(7);
        try (Store store = Store.open(folder)) {
            assertThat(Stores.quads(store, Regime.RULES).size()
                            - Stores.quads(store, Regime.RDFS).size())
                    .isEqualTo(added);
        }
    }
}
