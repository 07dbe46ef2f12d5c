package dev.thence.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thence.io.write.TermFormatter;
import dev.thence.quad.Index;
import dev.thence.quad.SupportCounts;
import dev.thence.spark.table.DatasetFolder;
import dev.thence.spark.table.TermIds;
import dev.thence.spark.task.Cluster;
import dev.thence.spark.task.KeyFilter;
import dev.thence.spark.task.Tasks;
import dev.thence.storage.Cursor;
import dev.thence.store.Store;
import dev.thence.term.Ids;
import dev.thence.term.codec.TermCodec;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.SparkSession;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;

/** The one local Spark of a JVM's tests, and ways to compare a data set with a store. */
public final class Sparks {
    private static final SparkSession SPARK = SparkSession.builder()
            .master("local[2]")
            .config("spark.ui.enabled", false)
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .config("spark.sql.shuffle.partitions", 2)
            .getOrCreate();

    private Sparks() {}

    /** The session, with some of the sizes changed until the next call. */
    public static SparkSession session(Map<Cluster.Size, Integer> sizes) {
        SparkConf settings = SPARK.sparkContext().conf();
        Stream.of(Cluster.Size.values())
                .filter(size -> !sizes.containsKey(size))
                .forEach(size -> settings.remove(size.setting()));
        sizes.forEach((size, value) -> settings.set(size.setting(), value.toString()));
        return SPARK;
    }

    /** One in so many of a suite's cases is run. */
    static int sample() {
        return Integer.getInteger("thence.sample", 1);
    }

    public static String file(Path folder, String name, String content) {
        try {
            return Files.writeString(folder.resolve(name), content).toString();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static String lines(Collection<org.eclipse.rdf4j.model.Statement> quads) {
        return quads.stream()
                .map(quad -> Stream.of(quad.getSubject(), quad.getPredicate(), quad.getObject(), quad.getContext())
                        .filter(Objects::nonNull)
                        .map(TermFormatter::full)
                        .collect(Collectors.joining(" ", "", " .\n")))
                .collect(Collectors.joining());
    }

    static String answer(SparkDataset dataset, String query, Map<String, String> options) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        dataset.write(query, options, out);
        return out.toString(UTF_8);
    }

    /** Each quad of a data set's table, with its level and its two counts. */
    static Map<org.eclipse.rdf4j.model.Statement, List<Long>> counts(Path dataset) {
        try (Cluster cluster = new Cluster(SPARK)) {
            DatasetFolder.Commit commit =
                    DatasetFolder.of(cluster, dataset.toString()).open();
            Map<Long, byte[]> terms = new HashMap<>();
            Tasks.collect(commit.terms().entries((KeyFilter) null))
                    .forEach(entry -> terms.put(entry.id(), entry.term()));
            return commit
                    .quads()
                    .scanAll()
                    .<long[]>items(out -> row -> out.accept(
                            IntStream.range(0, 7).mapToLong(row::number).toArray()))
                    .collect()
                    .stream()
                    .collect(Collectors.toMap(
                            row -> quad(
                                    id -> TermCodec.decode(
                                            TermIds.isInTable(id) ? terms.get(id) : TermIds.fixedTerm(id)),
                                    row[2],
                                    row[0],
                                    row[1],
                                    row[3]),
                            row -> List.of(row[4], row[5], row[6])));
        }
    }

    /** The same for a store. */
    static Map<org.eclipse.rdf4j.model.Statement, List<Long>> counts(Store store) {
        Map<org.eclipse.rdf4j.model.Statement, List<Long>> counts = new HashMap<>();
        try (dev.thence.store.layer.Snapshot snapshot = store.snapshot()) {
            for (Cursor row = snapshot.cursor(Index.SPOG); row.next(); ) {
                if (row.value != 0) {
                    counts.put(
                            quad(snapshot.dictionary()::term, row.k0, row.k1, row.k2, row.k3),
                            List.of(
                                    (long) SupportCounts.level(row.value),
                                    SupportCounts.count(row.value),
                                    row.value >>> 33));
                }
            }
        }
        return counts;
    }

    private static org.eclipse.rdf4j.model.Statement quad(LongFunction<Value> terms, long s, long p, long o, long g) {
        return SimpleValueFactory.getInstance()
                .createStatement(
                        (Resource) terms.apply(s),
                        (IRI) terms.apply(p),
                        terms.apply(o),
                        g == Ids.NONE ? null : (Resource) terms.apply(g));
    }
}
