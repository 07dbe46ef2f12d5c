package dev.thence.spark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.PublicData;
import dev.thence.Regime;
import dev.thence.W3c;
import dev.thence.http.Expected;
import dev.thence.io.write.Format;
import dev.thence.sparql.algebra.Lists;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** The W3C's tests of query evaluation, and those of its entailment tests that are for RDF or RDFS. */
class DatasetW3cTest {
    @TempDir
    static Path folder;

    /** Many tests have the same data. */
    private static final Map<List<String>, Path> DATASETS = new HashMap<>();

    @TestFactory
    Stream<DynamicTest> sparql10() {
        return suite("sparql10/manifest.ttl", test -> List.of(Regime.SIMPLE));
    }

    @TestFactory
    Stream<DynamicTest> sparql11() {
        return suite("sparql11/manifest-sparql11-query.ttl", test -> List.of(Regime.SIMPLE));
    }

    /** RDF4J cannot read the expected results of these, so they are compared with those of a store, which passes them all. */
    @TestFactory
    Stream<DynamicTest> sparql12() {
        return suite("sparql12/manifest.ttl", test -> List.of(Regime.SIMPLE));
    }

    @TestFactory
    Stream<DynamicTest> entailment() {
        return suite(
                "sparql11/entailment/manifest.ttl",
                test -> Stream.of(Regime.RDF, Regime.RDFS)
                        .filter(regime -> test.get("action").list("entailmentRegime").stream()
                                .anyMatch(listed -> listed.text().equals(regime.iri())))
                        .toList());
    }

    private static Stream<DynamicTest> suite(String manifest, Function<W3c, List<Regime>> regimes) {
        List<W3c> tests = W3c.tests(PublicData.path("w3c/sparql/" + manifest)).stream()
                .filter(test -> test.type().equals("QueryEvaluationTest")
                        && !regimes.apply(test).isEmpty())
                .toList();
        assertThat(tests).hasSizeGreaterThan(30);
        return IntStream.range(0, tests.size())
                .filter(i -> i % Sparks.sample() == 0)
                .mapToObj(tests::get)
                .map(test -> DynamicTest.dynamicTest(test.name(), () -> {
                    for (Regime regime : regimes.apply(test)) {
                        org.junit.jupiter.api.Assertions.assertDoesNotThrow(() -> run(test, regime), test.name());
                    }
                }));
    }

    private static void run(W3c test, Regime regime) throws IOException {
        W3c action = test.get("action");
        W3c query = action.get("query");
        Set<String> graphs = new TreeSet<>(Lists.map(action.all("graphData"), W3c::text));
        java.util.regex.Pattern.compile("(?i)FROM\\s+(?:NAMED\\s+)?<([^>:]*)>")
                .matcher(query.content())
                .results()
                .forEach(from -> graphs.add(
                        query.path().resolveSibling(from.group(1)).toUri().toString()));
        List<String> data = Lists.map(action.all("data"), file -> file.path().toString());
        Path location = DATASETS.computeIfAbsent(List.of(data.toString(), graphs.toString()), key -> {
            Path place = folder.resolve(UUID.randomUUID().toString());
            SparkDataset made = new SparkDataset(Sparks.session(Map.of()), place.toString());
            made.load(data.isEmpty() ? List.of(Sparks.file(folder, "empty.ttl", "")) : data);
            graphs.forEach(graph -> made.load(List.of(graph), Map.of("graph", graph)));
            return place;
        });
        if (query.text().contains("/sparql12/")) {
            try (BesideAStore pair = new BesideAStore(location, Map.of())) {
                pair.compare(
                        "BASE <" + query.text() + ">\n" + query.content()
                                + (query.content().matches("(?is).*ORDER\\s+BY[^}]*") ? "\n#ordered" : ""),
                        regime,
                        false);
            }
            return;
        }
        SparkDataset dataset = new SparkDataset(Sparks.session(Map.of()), location.toString());
        Expected expected = new Expected(test.get("result").path());
        Format format = Stream.of(Format.values())
                .filter(each -> each.mediaTypes().contains(expected.mediaType()))
                .findFirst()
                .orElseThrow();
        String answer = Sparks.answer(
                dataset,
                query.content(),
                Map.of(
                        "regime",
                        regime.toString(),
                        "default-graph",
                        "plain",
                        "base",
                        query.text(),
                        "format",
                        format.toString()));
        expected.check(
                answer,
                test.has("resultCardinality"),
                query.content().matches("(?is).*ORDER\\s+BY[^}]*"),
                text -> text);
    }
}
