package dev.thence.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Maps;
import dev.thence.Regime;
import dev.thence.Stores;
import dev.thence.Turtle;
import dev.thence.io.write.Format;
import dev.thence.spark.table.QuadTable;
import dev.thence.spark.task.Cluster;
import dev.thence.sparql.Answers;
import dev.thence.sparql.Evaluation;
import dev.thence.sparql.algebra.Query;
import dev.thence.sparql.budget.Budget;
import dev.thence.sparql.data.QueryDataset;
import dev.thence.sparql.data.SnapshotIteration;
import dev.thence.sparql.parse.Prefixes;
import dev.thence.sparql.parse.QueryParser;
import dev.thence.store.Store;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.impl.EmptyBindingSet;

/** A data set, and a store with the same triples, which must give the same answers. */
final class BesideAStore implements AutoCloseable {
    private final Path location;
    private final Map<Cluster.Size, Integer> sizes;
    private final Store store;

    BesideAStore(Path dataset, Map<Cluster.Size, Integer> sizes) {
        this.location = dataset;
        this.sizes = sizes;
        store = Store.create(dataset.resolveSibling("store-" + UUID.randomUUID()));
        Stores.commit(
                store,
                List.of(),
                Maps.filterValues(Sparks.counts(dataset), counts -> counts.get(0) == QuadTable.ASSERTED)
                        .keySet());
    }

    /** The order of the rows counts if the query ends in {@code #ordered}. */
    void compare(String text, Regime regime, boolean union) throws IOException {
        Query query = QueryParser.parse(text, null, Prefixes.NONE);
        Format format = query.form().givesTriples() ? Format.NTRIPLES : Format.TSV;
        Evaluation.Settings usual = Evaluation.Settings.local(regime, Budget.unlimited());
        QueryDataset.View view = new QueryDataset.View(
                regime, union, List.of(), QueryDataset.ReadTracking.NOTHING, pattern -> {}, false);
        ByteArrayOutputStream expected = new ByteArrayOutputStream();
        try (SnapshotIteration<BindingSet> solutions = Evaluation.start(
                store.snapshot(),
                new Evaluation.Settings(view, usual.resources(), usual.statistics(), usual.budget()),
                query,
                null,
                EmptyBindingSet.getInstance())) {
            Answers.write(query, solutions, Map.of(), format, expected);
        }
        SparkDataset dataset = new SparkDataset(Sparks.session(sizes), location.toString());
        String shown = text.replace(Turtle.PREFIXES, "");
        String actual = org.junit.jupiter.api.Assertions.assertDoesNotThrow(
                () -> Sparks.answer(
                        dataset,
                        text,
                        Map.of(
                                "regime",
                                regime.toString(),
                                "default-graph",
                                union ? "union" : "plain",
                                "format",
                                format.toString())),
                shown);
        boolean ordered = text.endsWith("#ordered");
        assertThat(lines(actual, ordered))
                .as("%s under %s, union %s", shown, regime, union)
                .isEqualTo(lines(expected.toString(UTF_8), ordered));
    }

    /** Blank nodes that a query makes differ from run to run. */
    private static List<String> lines(String answer, boolean ordered) {
        Stream<String> lines = answer.replaceAll("_:q\\w+", "_:new").lines();
        return (ordered ? lines : lines.sorted()).toList();
    }

    @Override
    public void close() {
        store.close();
    }
}
