package dev.thence.differential;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Regime;
import dev.thence.Seeds;
import dev.thence.Turtle;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random expressions, beside Jena. */
class RandomExpressionTest {
    private static final int EXPRESSIONS = 200;

    @TempDir
    static Path folder;

    private static Subject subject;

    @BeforeAll
    static void open() {
        subject = new Subject(folder, new Random(0));
    }

    @AfterAll
    static void close() {
        subject.close();
    }

    static IntStream seeds() {
        return Seeds.range(3);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void valuesAndErrorsAgreeWithJenas(int seed) {
        RandomExpressions random = new RandomExpressions(Seeds.random(seed));
        int unanswered = 0;
        for (int i = 0; i < EXPRESSIONS; i++) {
            String expression = random.any(1 + i % 3);
            String query = Turtle.expand("SELECT ?x { BIND(" + expression + " AS ?x) }");
            List<String> actual = subject.rows(query, Regime.SIMPLE);
            try {
                assertThat(actual).as(expression).isEqualTo(Jena.reference(query, DatasetGraphFactory.empty()));
            } catch (Node.NotLiteral | ArithmeticException jenasOwnFault) {
                unanswered++;
            }
        }
        assertThat(unanswered).as("expressions on which Jena fails").isLessThan(EXPRESSIONS / 10);
    }
}
