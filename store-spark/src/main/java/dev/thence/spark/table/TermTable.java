package dev.thence.spark.table;

import static java.util.Objects.requireNonNull;

import dev.thence.spark.task.Cluster;
import dev.thence.spark.task.KeyFilter;
import dev.thence.spark.task.Shared;
import dev.thence.spark.task.Tasks;
import dev.thence.term.Ids;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.function.LongPredicate;
import org.apache.hadoop.fs.Path;
import org.apache.iceberg.Schema;
import org.apache.iceberg.TableProperties;
import org.apache.iceberg.expressions.Expression;
import org.apache.iceberg.expressions.Expressions;
import org.apache.iceberg.types.Types;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/** The table of terms: each id with its term's bytes, as {@link TermCodec} writes them. It only grows. */
public record TermTable(Cluster cluster, TableVersion version) {
    /** A row. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    public record Entry(long id, byte[] term) implements Serializable {}

    private interface IdTest extends LongPredicate, Serializable {}

    /** What each commit records: the length of all the terms, and how many are displaced or are triple terms. */
    public static final String TERM_BYTES = "thence.term-bytes";

    public static final String DISPLACED = "thence.displaced";
    public static final String TRIPLE_TERMS = "thence.triple-terms";

    static final String FOLDER = "terms";

    private static final String HASHED_SERIALS = "thence.hashed-serials";
    private static final Schema COLUMNS = new Schema(
            Types.NestedField.required(1, "id", Types.LongType.get()),
            Types.NestedField.required(2, "term", Types.BinaryType.get()));

    static TermTable create(Cluster cluster, Storage storage, Path dataset) {
        Map<String, String> properties = Map.of(
                HASHED_SERIALS,
                Long.toString(hashedSerials(cluster)),
                TableProperties.PARQUET_DICT_ENCODING_ENABLED_COLUMN_PREFIX + "id",
                "false",
                TableProperties.PARQUET_DICT_ENCODING_ENABLED_COLUMN_PREFIX + "term",
                "false",
                TableProperties.PARQUET_COLUMN_STATS_ENABLED_PREFIX + "term",
                "false",
                TableProperties.METRICS_MODE_COLUMN_CONF_PREFIX + "term",
                "counts");
        return new TermTable(
                cluster,
                TableVersion.create(cluster, storage, new Path(dataset, FOLDER), COLUMNS, List.of("id"), properties));
    }

    private static long hashedSerials(Cluster cluster) {
        return Math.min(TermIds.MAX_HASHED, cluster.size(Cluster.Size.HASHED_SERIALS));
    }

    /** The ids that a data set would give if it were made now. */
    static TermIds newIds(Cluster cluster) {
        return new TermIds(hashedSerials(cluster));
    }

    /** How this table's terms get their ids, but for those that are displaced. */
    TermIds hashing() {
        return new TermIds(
                Long.parseLong(requireNonNull(version.table().properties().get(HASHED_SERIALS))));
    }

    /** How all its terms get their ids. */
    public TermIds readIds() {
        TermIds ids = hashing();
        if (version.number(DISPLACED) > 0) {
            long end = Ids.of(TermIds.FIRST_HASHED, Ids.IRI);
            Expression low = Expressions.or(
                    Expressions.lessThan("id", end),
                    Expressions.and(
                            Expressions.greaterThanOrEqual("id", Ids.FIRST_TRIPLE_TERM),
                            Expressions.lessThan("id", Ids.FIRST_TRIPLE_TERM + end)));
            Tasks.collect(scan(low, id -> Ids.entry(id) < TermIds.FIRST_HASHED))
                    .forEach(entry -> ids.noteDisplaced(entry.term, entry.id));
        }
        return ids;
    }

    public boolean hasTripleTerms() {
        return version.number(TRIPLE_TERMS) > 0;
    }

    /** The rows whose ids may be among the first keys of a filter. With no filter, it is all of them. */
    public JavaRDD<Entry> entries(@Nullable KeyFilter wanted) {
        return entries(wanted, 0);
    }

    /** The same, for triple terms alone. */
    public JavaRDD<Entry> tripleTerms(@Nullable KeyFilter wanted) {
        return entries(wanted, Ids.FIRST_TRIPLE_TERM);
    }

    private JavaRDD<Entry> entries(@Nullable KeyFilter wanted, long least) {
        Shared<KeyFilter> filter = wanted == null ? null : cluster.share(wanted);
        return scan(
                Expressions.and(
                        Expressions.greaterThanOrEqual("id", least),
                        TableVersion.among("id", wanted == null ? null : wanted.firstKeys())),
                id -> id >= least && (filter == null || filter.get().mayHave(id, 0, 0, 0)));
    }

    /** The rows that some ids have. */
    public JavaRDD<Entry> entries(LongSet ids) {
        Shared<LongOpenHashSet> wanted = cluster.share(new LongOpenHashSet(ids));
        return scan(TableVersion.among("id", ids), id -> wanted.get().contains(id));
    }

    /** Brings the terms of a few ids to the driver. It leaves out the ids that have no row. */
    public Long2ObjectMap<byte[]> lookUp(LongSet ids) {
        Long2ObjectMap<byte[]> terms = new Long2ObjectOpenHashMap<>();
        if (!ids.isEmpty()) {
            Tasks.collect(entries(ids)).forEach(entry -> terms.put(entry.id, entry.term));
        }
        return terms;
    }

    /** The condition lets files be passed over, and the test then chooses the rows. */
    private JavaRDD<Entry> scan(Expression condition, IdTest test) {
        return version.scan(version.filesWith(condition), "id", "term").items(out -> row -> {
            if (test.test(row.number(0))) {
                out.accept(new Entry(row.number(0), row.bytes(1)));
            }
        });
    }
}
