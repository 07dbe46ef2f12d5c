package dev.thence.spark.relation;

import static java.util.Objects.requireNonNull;
import static org.apache.spark.sql.functions.col;

import com.google.common.base.Suppliers;
import dev.thence.StoreException;
import dev.thence.spark.table.TermIds;
import dev.thence.spark.table.TermTable;
import dev.thence.spark.task.Cluster;
import dev.thence.spark.task.Shared;
import dev.thence.spark.task.Tasks;
import dev.thence.sparql.algebra.Lists;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.algebra.Variable;
import dev.thence.term.Ids;
import dev.thence.term.codec.TermCodec;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.eclipse.rdf4j.model.Value;

/** The dictionary as one query uses it: the ids of its constants, and the terms of its solutions' ids. */
public final class QueryTerms {
    /** The most bytes of terms that are brought to the driver at once. */
    private static final long DRIVER_BYTES = 32 << 20;

    private final SparkSession spark;
    private final TermTable table;
    private final TermIds ids;
    private final Map<String, Long> constants = new HashMap<>();

    /** The query's terms that the data set lacks, by the ids that they have been given. */
    private final Long2ObjectOpenHashMap<byte[]> absent = new Long2ObjectOpenHashMap<>();

    private final Supplier<Dataset<Row>> frame;

    public QueryTerms(SparkSession spark, TermTable table) {
        this.spark = spark;
        this.table = table;
        this.ids = table.readIds();
        this.frame = Suppliers.memoize(() -> table.version().frame(spark));
    }

    public Cluster cluster() {
        return table.cluster();
    }

    /** Looks up many constants in one job. An id alone would not do, as a term that is absent may have another's hash. */
    public void prepare(Collection<Value> terms) {
        List<byte[]> unknown = terms.stream()
                .map(TermCodec::encode)
                .filter(term -> !constants.containsKey(TermIds.key(term)))
                .toList();
        Long2ObjectMap<byte[]> stored = table.lookUp(
                LongOpenHashSet.toSet(unknown.stream().mapToLong(ids::id).filter(TermIds::isInTable)));
        for (byte[] term : unknown) {
            constants.computeIfAbsent(TermIds.key(term), key -> {
                long id = ids.id(term);
                byte[] holder = stored.get(id);
                if (TermIds.isInTable(id)
                        && (holder == null || !TermIds.key(holder).equals(key))) {
                    id = Ids.of(TermIds.FIRST_ABSENT + absent.size(), TermCodec.kind(term, 0, term.length));
                    absent.put(id, term);
                }
                return id;
            });
        }
    }

    /** A constant's id. One that the data set lacks gets an id that no other term has. */
    public long id(Value term) {
        prepare(List.of(term));
        return requireNonNull(constants.get(TermIds.key(TermCodec.encode(term))));
    }

    public boolean isStored(Value term) {
        return !absent.containsKey(id(term));
    }

    /** The triple terms, laid out as quads whose graph is the term's own id. */
    public Dataset<Row> tripleTerms() {
        Shared<TermIds> known = cluster().share(ids);
        Function<Integer, Column> part = place -> TermColumns.map(
                col("term"),
                DataTypes.LongType,
                (byte[] term) -> term[0] == TermCodec.TRIPLE_TAG
                        ? known.get().id(TermCodec.parts(term).get(place))
                        : null);
        return frame.get()
                .where(col("id").geq(Ids.FIRST_TRIPLE_TERM))
                .select(
                        part.apply(0).as("s"),
                        part.apply(1).as("p"),
                        part.apply(2).as("o"),
                        col("id").as("g"));
    }

    /** The same solutions, in which {@link Relation#term} can be asked for some variables. */
    public Relation decode(Relation relation, VarSet variables) {
        List<Variable> wanted = relation.among(variables.minus(relation.decoded())).stream()
                .filter(variable -> relation.form(variable) == Relation.Form.ID)
                .toList();
        if (wanted.isEmpty()) {
            return relation;
        }
        Relation settled = relation.settled(cluster());
        List<Row> few = settled.localRows();
        Long2ObjectOpenHashMap<byte[]> known = new Long2ObjectOpenHashMap<>(absent);
        boolean fetched = few != null
                && fetch(
                        few,
                        Lists.map(wanted, variable -> settled.rows().schema().fieldIndex(Relation.name(variable))),
                        known);
        Shared<Long2ObjectOpenHashMap<byte[]>> shared = cluster().share(known);
        Dataset<Row> rows = settled.rows();
        for (Variable variable : wanted) {
            Column id = settled.column(variable);
            Column term = TermColumns.map(id, DataTypes.BinaryType, (Long each) -> termOf(each, shared.get()));
            rows = fetched
                    ? rows.withColumn(Relation.termName(variable), term)
                    : rows.join(frame.get(), id.equalTo(col("id")), "left")
                            .withColumn(Relation.termName(variable), functions.coalesce(col("term"), term))
                            .drop("id", "term");
        }
        return new Relation(
                rows, settled.forms(), settled.certain(), settled.decoded().union(VarSet.of(wanted)), settled.order());
    }

    /** Adds the terms of some columns' ids to a map, unless they are too long for the driver. */
    private boolean fetch(List<Row> rows, List<Integer> columns, Long2ObjectMap<byte[]> out) {
        LongSet wanted = new LongOpenHashSet();
        for (Row row : rows) {
            columns.stream()
                    .filter(column -> !row.isNullAt(column))
                    .mapToLong(row::getLong)
                    .filter(TermIds::isInTable)
                    .forEach(wanted::add);
        }
        if (wanted.isEmpty()) {
            return true;
        }
        JavaRDD<TermTable.Entry> entries = table.entries(wanted);
        long share = DRIVER_BYTES / entries.getNumPartitions();
        // A task stops at its share, and then some term is missing.
        List<TermTable.Entry> found = Tasks.collect(entries.mapPartitions(all -> {
            List<TermTable.Entry> taken = new ArrayList<>();
            for (long bytes = 0;
                    bytes <= share && all.hasNext();
                    bytes += taken.get(taken.size() - 1).term().length) {
                taken.add(all.next());
            }
            return taken.iterator();
        }));
        found.forEach(entry -> out.put(entry.id(), entry.term()));
        return found.size() == wanted.size();
    }

    private static byte[] termOf(long id, Long2ObjectMap<byte[]> known) {
        byte[] term = known.get(id);
        if (term == null && TermIds.isInTable(id)) {
            throw new StoreException("the data set is damaged: it has no term with the id " + id + ". Run verify");
        }
        return term == null ? TermIds.fixedTerm(id) : term;
    }

    /** The same solutions, with some variables held as terms. */
    public Relation asTerms(Relation relation, VarSet variables) {
        Relation result = decode(relation, variables);
        for (Variable variable : relation.among(variables)) {
            result = result.form(variable) == Relation.Form.ID
                    ? result.with(
                            variable,
                            Relation.Form.TERM,
                            result.term(variable),
                            result.certain().contains(variable))
                    : result;
        }
        return result;
    }

    /** The solutions of {@code VALUES}. */
    public Relation values(Pattern.Values values) {
        List<Row> rows = Lists.map(
                values.rows(),
                row -> RowFactory.create(row.stream()
                        .map(term -> term == null ? null : (Object) id(term))
                        .toArray()));
        return Relation.ofIds(spark, values.variables(), rows, values.scope().certain());
    }

    /** The one solution that binds nothing. */
    public Relation unit() {
        return Relation.ofIds(spark, List.of(), List.of(RowFactory.create()), VarSet.EMPTY);
    }
}
