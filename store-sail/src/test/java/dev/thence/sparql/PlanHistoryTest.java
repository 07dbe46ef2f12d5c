package dev.thence.sparql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Regime;
import dev.thence.Seeds;
import dev.thence.Stores;
import dev.thence.sail.ThenceConnection;
import dev.thence.sail.ThenceSail;
import dev.thence.sparql.parse.Prefixes;
import dev.thence.sparql.parse.QueryParser;
import dev.thence.sparql.translate.QueryCarrier;
import dev.thence.store.Store;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A query's plan depends on the query and the data, and not on the queries before it. */
class PlanHistoryTest {
    private static final int QUERIES = 12;

    static IntStream seeds() {
        return Seeds.range(10);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aPlanIsTheSameAfterAnyOtherQueries(int seed, @TempDir Path folder) {
        Random random = Seeds.random(seed);
        List<String> queries = Stream.generate(() -> query(random))
                .limit(QUERIES)
                .distinct()
                .collect(Collectors.toCollection(ArrayList::new));
        try (Store store = Store.create(folder)) {
            Stores.add(store, data(random));
        }
        Map<String, String> alone = new HashMap<>();
        queries.forEach(query -> alone.putAll(plans(folder, List.of(query))));
        assertThat(Set.copyOf(alone.values())).hasSizeGreaterThan(QUERIES / 2);
        for (int round = 0; round < 3; round++) {
            Collections.shuffle(queries, random);
            assertThat(plans(folder, queries)).isEqualTo(alone);
        }
    }

    /** The graphs differ greatly in size, and in what they hold. */
    private static String data(Random random) {
        StringBuilder trig = new StringBuilder(":p0 sp :p1 . :p2 rdfs:domain :C . ");
        for (int graph = 0; graph < 4; graph++) {
            for (int predicate = 0; predicate < 3; predicate++) {
                int objects = 1 + random.nextInt(300);
                for (int i = random.nextInt(1 << (1 + random.nextInt(10))); i >= 0; i--) {
                    trig.append(":g" + graph + " { :n" + random.nextInt(300) + " :p" + predicate + " :n"
                            + random.nextInt(objects) + " } ");
                }
            }
        }
        return trig.toString();
    }

    /** Its first word is its regime. */
    private static String query(Random random) {
        StringBuilder query = new StringBuilder(random.nextBoolean() ? "rdfs" : "simple").append(" SELECT * ");
        for (int i = random.nextInt(4); i > 0; i--) {
            query.append(random.nextInt(4) == 0 ? "FROM NAMED :g" : "FROM :g")
                    .append(random.nextInt(4))
                    .append(' ');
        }
        query.append("{ ");
        for (int i = 0, size = 2 + random.nextInt(2); i < size; i++) {
            String triple = "?v" + i + " :p" + random.nextInt(3) + (random.nextInt(5) == 0 ? " :n0" : " ?v" + (i + 1));
            query.append(random.nextInt(5) == 0 ? "GRAPH ?g { " + triple + " } " : triple + " . ");
        }
        return query + "}";
    }

    /** Runs some queries in turn on a store that has just been opened, and gives their plans with the estimates. */
    private static Map<String, String> plans(Path folder, List<String> queries) {
        Map<String, String> plans = new HashMap<>();
        ThenceSail sail = new ThenceSail(folder);
        try (ThenceConnection connection = sail.getConnection()) {
            for (String query : queries) {
                String[] words = query.split(" ", 2);
                connection.setRegime(Regime.parse(words[0]));
                String plan = connection.plan(
                        new QueryCarrier(QueryParser.parse(SparqlCase.PREFIXES + words[1], null, Prefixes.NONE)), null);
                plans.put(query, plan.replaceAll(", rows [^]]*", ""));
            }
        } finally {
            sail.shutDown();
        }
        return plans;
    }
}
