package dev.thence.sail;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.thence.InputException;
import dev.thence.Regime;
import dev.thence.Turtle;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.rdf4j.common.iteration.CloseableIteration;
import org.eclipse.rdf4j.common.transaction.IsolationLevels;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.eclipse.rdf4j.query.BooleanQuery;
import org.eclipse.rdf4j.query.QueryInterruptedException;
import org.eclipse.rdf4j.query.QueryResults;
import org.eclipse.rdf4j.query.TupleQuery;
import org.eclipse.rdf4j.query.algebra.evaluation.function.FunctionRegistry;
import org.eclipse.rdf4j.repository.RepositoryConnection;
import org.eclipse.rdf4j.repository.sail.SailRepository;
import org.eclipse.rdf4j.repository.sail.SailRepositoryConnection;
import org.eclipse.rdf4j.sail.SailChangedEvent;
import org.eclipse.rdf4j.sail.SailConflictException;
import org.eclipse.rdf4j.sail.SailConnection;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What a program that embeds the store may do to it. */
class EmbeddingTest {
    @TempDir
    Path folder;

    private SailRepository repository;

    @BeforeEach
    void open() {
        repository = new ThenceRepository(new ThenceSail(folder.resolve("store")));
        try (RepositoryConnection connection = repository.getConnection()) {
            connection.add(Turtle.parse(":s :p 'mango'"));
        }
    }

    @AfterEach
    void shutDown() {
        repository.shutDown();
    }

    @Test
    void theMaintainedRegimeAndTheRulesBelongToTheTransaction() {
        String rules = "RULE { ?o <urn:of> ?s } WHERE { ?s <urn:has> ?o }";
        String question = "ASK { <urn:b> <urn:of> <urn:a> }";
        try (SailRepositoryConnection connection = repository.getConnection()) {
            ThenceConnection thence = (ThenceConnection) connection.getSailConnection();
            thence.setRegime(Regime.RULES);
            for (boolean commits : new boolean[] {false, true}) {
                connection.begin();
                connection.add(Turtle.parse("<urn:a> <urn:has> <urn:b>"));
                thence.setMaintained(Regime.OWL_RL);
                thence.setRules(rules);
                assertThat(thence.getMaintained()).isEqualTo(Regime.OWL_RL);
                assertThat(thence.getRules()).isEqualTo(rules);
                assertThat(connection.prepareBooleanQuery(question).evaluate()).isTrue();
                if (commits) {
                    connection.commit();
                } else {
                    connection.rollback();
                }
                assertThat(thence.getMaintained()).isEqualTo(commits ? Regime.OWL_RL : Regime.RDFS);
                assertThat(thence.getRules()).isEqualTo(commits ? rules : "");
                assertThat(connection.prepareBooleanQuery(question).evaluate()).isEqualTo(commits);
            }
        }
    }

    @Test
    @Timeout(120)
    void aResultThatTwoThreadsCloseIsReleasedOnce() {
        ExecutorService other = Executors.newSingleThreadExecutor();

        try (SailConnection connection = repository.getSail().getConnection()) {
            for (int round = 0; round < 30_000; round++) {
                CloseableIteration<?> result = connection.getStatements(null, null, null, false);
                AtomicInteger ready = new AtomicInteger();
                Runnable close = () -> {
                    for (ready.incrementAndGet(); ready.get() < 2; ) {
                        Thread.yield();
                    }
                    result.close();
                };
                CompletableFuture<?> closed = CompletableFuture.runAsync(close, other);
                close.run();
                closed.join();
            }
            assertThat(connection.size()).isOne();
        } finally {
            other.shutdown();
        }
    }

    @Test
    void aTimeLimitStopsASlowFunctionAtItsNextCall() {
        AtomicInteger calls = new AtomicInteger();
        org.eclipse.rdf4j.query.algebra.evaluation.function.Function slow =
                new org.eclipse.rdf4j.query.algebra.evaluation.function.Function() {
                    @Override
                    public String getURI() {
                        return "urn:slow";
                    }

                    @Override
                    @SuppressWarnings("deprecation")
                    public Value evaluate(ValueFactory values, Value... arguments) {
                        calls.incrementAndGet();
                        Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(40));
                        return values.createLiteral(false);
                    }
                };
        FunctionRegistry.getInstance().add(slow);
        try (RepositoryConnection connection = repository.getConnection()) {
            TupleQuery query = connection.prepareTupleQuery("SELECT * { VALUES ?n { "
                    + IntStream.range(0, 250).mapToObj(Integer::toString).collect(Collectors.joining(" "))
                    + " } FILTER(<urn:slow>(?n)) }");
            query.setMaxExecutionTime(1);
            assertThatThrownBy(() -> QueryResults.asList(query.evaluate()))
                    .isInstanceOf(QueryInterruptedException.class);
            assertThat(calls.get()).isLessThan(125);
        } finally {
            FunctionRegistry.getInstance().remove(slow);
        }
    }

    static Stream<String> excessiveSearches() {
        return Stream.of(
                "(".repeat(3000) + "mango" + ")".repeat(3000),
                "mango^" + "9".repeat(60),
                "(".repeat(5) + "mango" + (")^" + "9".repeat(20)).repeat(5),
                "/" + "a?".repeat(50_000) + "/",
                "/" + "~".repeat(50_000) + "a/");
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("excessiveSearches")
    void anExcessiveSearchIsTheCallersError(String search) {
        try (RepositoryConnection connection = repository.getConnection()) {
            BooleanQuery query = connection.prepareBooleanQuery(
                    "PREFIX s: <http://www.openrdf.org/contrib/lucenesail#> ASK { ?x s:matches [ s:query '" + search
                            + "' ] }");
            assertThatThrownBy(query::evaluate)
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining("text search");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "RDFS, :z :other 1, true",
        "OWL_RL, :z :other 1, true",
        "RULES, :z :other 1, true",
        "OWL_RL, :z :back :s, false",
        "RULES, :s :p 2, false"
    })
    void aSerializableTransactionConflictsOnlyWithWhatItRead(Regime regime, String meanwhile, boolean commits) {
        try (SailRepositoryConnection connection = repository.getConnection()) {
            ThenceConnection thence = (ThenceConnection) connection.getSailConnection();
            connection.begin();
            connection.add(Turtle.parse(":back <" + OWL.INVERSEOF + "> :p"));
            thence.setMaintained(Regime.OWL_RL);
            connection.commit();
            thence.setRegime(regime);
            connection.begin(IsolationLevels.SERIALIZABLE);
            assertThat(QueryResults.asList(connection.getStatements(Turtle.iri("s"), Turtle.iri("p"), null, true)))
                    .hasSize(1);
            connection.add(Turtle.parse(":s :count 1"));
            try (RepositoryConnection other = repository.getConnection()) {
                other.add(Turtle.parse(meanwhile));
            }
            if (commits) {
                connection.commit();
            } else {
                assertThatThrownBy(connection::commit).hasCauseInstanceOf(SailConflictException.class);
                connection.rollback();
            }
            assertThat(connection.hasStatement(null, Turtle.iri("count"), null, false))
                    .isEqualTo(commits);
        }
    }

    @Test
    void aCommitThatChangesOnlyPrefixesIsAnnounced() {
        List<SailChangedEvent> events = new ArrayList<>();
        ((ThenceSail) repository.getSail()).addSailChangedListener(events::add);
        try (RepositoryConnection connection = repository.getConnection()) {
            connection.setNamespace("u", "urn:");
            connection.removeNamespace("u");
        }
        assertThat(events).hasSize(2).noneMatch(event -> event.statementsAdded() || event.statementsRemoved());
    }
}
