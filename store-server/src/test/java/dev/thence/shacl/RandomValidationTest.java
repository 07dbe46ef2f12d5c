package dev.thence.shacl;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Seeds;
import dev.thence.Stores;
import dev.thence.io.write.TermFormatter;
import dev.thence.semantics.Inquiry;
import dev.thence.sparql.budget.Budget;
import dev.thence.store.Store;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.shacl.ShaclValidator;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class RandomValidationTest {
    @TempDir
    Path folder;

    static IntStream seeds() {
        return Seeds.range(1);
    }

    private static Graph graph(String turtle) {
        return RDFParser.fromString(turtle, Lang.TURTLE).checking(false).toGraph();
    }

    private static String text(Node term) {
        return term == null ? "" : term.isBlank() ? "[]" : NodeFmtLib.strNT(term);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theResultsAreJenas(int seed) {
        RandomShapes draw = new RandomShapes(Seeds.random(seed), false);
        String data = RandomShapes.PREFIXES
                + Stream.generate(draw::triple).limit(10 + seed % 30).collect(Collectors.joining());
        try (Store store = Store.create(folder)) {
            Stores.add(store, data);
            for (int round = 0; round < 10; round++) {
                String shapes = draw.shapes();
                List<String> expected = ShaclValidator.get().validate(graph(shapes), graph(data)).getEntries().stream()
                        .map(entry -> String.join(
                                " ",
                                text(entry.focusNode()),
                                text(entry.sourceConstraintComponent()),
                                text(entry.severity().level()),
                                text(entry.source()),
                                text(entry.value())))
                        .toList();
                try (Inquiry inquiry = new Inquiry(store, store.snapshot(), Budget.unlimited());
                        Validation results = inquiry.validate(Shapes.parse(shapes))) {
                    assertThat(results.stream().map(RandomValidationTest::text))
                            .as(shapes + data)
                            .containsExactlyInAnyOrderElementsOf(expected);
                }
            }
        }
    }

    private static String text(ValidationResult result) {
        return Stream.of(
                        result.focusNode(),
                        result.component(),
                        result.severity(),
                        result.sourceShape(),
                        result.value().orElse(null))
                .map(term -> term == null ? "" : term.isBNode() ? "[]" : TermFormatter.full(term))
                .collect(Collectors.joining(" "));
    }
}
