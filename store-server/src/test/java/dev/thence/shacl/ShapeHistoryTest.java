package dev.thence.shacl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thence.Regime;
import dev.thence.Seeds;
import dev.thence.Stores;
import dev.thence.Turtle;
import dev.thence.limit.Cancellation;
import dev.thence.semantics.Inquiry;
import dev.thence.shacl.keep.OwnShapes;
import dev.thence.shacl.keep.RefusedCommitException;
import dev.thence.sparql.budget.Budget;
import dev.thence.store.Isolation;
import dev.thence.store.Store;
import dev.thence.store.Transaction;
import dev.thence.store.layer.QuadPattern;
import dev.thence.store.layer.Snapshot;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.vocabulary.SHACL;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** After every commit, the kept results are those of a new validation, and a commit is refused exactly if it adds a violation. */
class ShapeHistoryTest {
    private static final String RULES = Turtle.PREFIXES
            + "RULE { ?x :p2 ?z } WHERE { ?x :p0 ?y . ?y :p1 ?z } RULE { ?x a :C3 } WHERE { ?x :p1 :i0 }";

    @TempDir
    Path folder;

    static IntStream seeds() {
        return Seeds.range(1);
    }

    private static List<String> sorted(Validation results, boolean onlyViolations) {
        try (results) {
            return results.stream()
                    .filter(result -> !onlyViolations || result.severity().equals(SHACL.VIOLATION))
                    .map(result -> result.origin + " " + result.targeted.node + " " + result.sourceShape() + " "
                            + result.shape.constraints.indexOf(result.constraint) + " " + result)
                    .sorted()
                    .toList();
        }
    }

    private static Set<String> violations(Store store, Snapshot snapshot, Shapes shapes) {
        try (Inquiry inquiry = new Inquiry(store, snapshot, Budget.unlimited())) {
            return new HashSet<>(sorted(inquiry.validate(shapes), true));
        }
    }

    private static List<String> checked(Store store) {
        assertThat(Stores.faults(store)).isEmpty();
        try (Inquiry inquiry = new Inquiry(store, store.snapshot(), Budget.unlimited())) {
            List<String> kept = sorted(inquiry.validate(), false);
            assertThat(kept).isEqualTo(sorted(inquiry.validate(inquiry.shapes().orElseThrow()), false));
            return kept;
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theKeptReportIsAFreshOne(int seed) {
        Random random = Seeds.random(seed);
        RandomShapes draw = new RandomShapes(random, true);
        Regime regime = Regime.values()[seed % Regime.values().length];
        Supplier<Shapes> newShapes = () -> Shapes.parse(draw.shapes())
                .under(regime)
                .enforced(random.nextInt(4) == 0)
                .inGraph(random.nextInt(8) == 0 ? Turtle.iri("g") : null);
        Store store = Store.create(folder);
        try {
            Shapes shapes = newShapes.get();
            Shapes first = shapes;
            store.write(Cancellation.NEVER, transaction -> {
                transaction.maintain(regime == Regime.OWL_RL || seed % 10 == 9 ? Regime.OWL_RL : Regime.RDFS);
                transaction.setRules(regime == Regime.RULES ? RULES : "");
                OwnShapes.set(transaction, first.enforced(false));
            });
            for (int commit = 0; commit < 40; commit++) {
                shapes = commit == 8 || random.nextInt(20) == 0
                        ? newShapes.get()
                        : commit == 0 ? first.enforced(false) : shapes;
                commit(store, shapes, draw, random);
                String history = "commit " + commit + " of\n" + shapes.stored() + Stores.quads(store, Regime.SIMPLE);
                Store now = store;
                assertThatCode(() -> checked(now)).as(history).doesNotThrowAnyException();
                if (random.nextInt(15) == 0) {
                    List<String> before = checked(store);
                    if (random.nextBoolean()) {
                        store.compact();
                    }
                    store.close();
                    store = Store.open(folder);
                    assertThat(checked(store)).isEqualTo(before);
                }
            }
        } finally {
            store.close();
        }
    }

    private static void commit(Store store, Shapes shapes, RandomShapes draw, Random random) {
        List<Statement> held = new ArrayList<>(Stores.quads(store, Regime.SIMPLE));
        held.sort(Comparator.comparing(Statement::toString));
        try (Transaction transaction = store.begin(Isolation.SNAPSHOT)) {
            OwnShapes.set(transaction, shapes);
            for (int i = random.nextInt(3); i >= 0; i--) {
                if (random.nextInt(40) < held.size()) {
                    Stores.remove(transaction, held.get(random.nextInt(held.size())));
                } else {
                    String triple = random.nextInt(6) == 0 ? draw.axiom() : draw.triple();
                    Stores.add(
                            transaction,
                            Turtle.quad(RandomShapes.PREFIXES
                                    + (random.nextInt(3) == 0 ? ":g { " + triple + " }" : triple)));
                }
            }
            if (random.nextInt(50) == 0) {
                transaction.removeAll(new QuadPattern(null, null, null, null, Regime.SIMPLE));
            }
            Set<String> added =
                    shapes.isEnforced() ? violations(store, transaction.snapshot(), shapes) : new HashSet<>();
            added.removeAll(added.isEmpty() ? Set.of() : violations(store, store.snapshot(), shapes));
            long last = store.lastCommit();
            if (added.isEmpty()) {
                transaction.commit();
            } else {
                assertThatThrownBy(transaction::commit)
                        .as("%s%s", added, shapes.stored())
                        .isInstanceOf(RefusedCommitException.class);
                assertThat(store.lastCommit()).isEqualTo(last);
            }
        }
    }
}
