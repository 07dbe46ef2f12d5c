package dev.thence.spark.relation;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import com.google.common.collect.Maps;
import com.google.common.primitives.Ints;
import dev.thence.spark.task.Cluster;
import dev.thence.sparql.algebra.Lists;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.algebra.Variable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.plans.logical.LocalRelation;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Solutions as a DataFrame, with a column for each variable and null where it is unbound.
 *
 * @param forms how each variable is held
 * @param certain the variables that every solution binds
 * @param decoded the variables held as ids whose terms are in a further column
 * @param order the keys that the solutions are to be sorted by. They are sorted only where that is needed
 */
public record Relation(
        Dataset<Row> rows, Map<Variable, Form> forms, VarSet certain, VarSet decoded, List<Pattern.SortKey> order) {
    /** What a variable's column has. */
    public enum Form {
        ID,
        /** A term's bytes. A computed term is held so, as its hash might be another term's id. */
        TERM,
        /** A key that is no term. */
        KEY
    }

    /** A column that every relation has, since Spark is unsure of rows that have none. */
    private static final String ROW = "row";

    /** The relation that has the given columns of a DataFrame. */
    public static Relation of(
            Dataset<Row> source, Map<Variable, Column> columns, Function<Variable, Form> form, VarSet certain) {
        Map<Variable, Form> forms = new LinkedHashMap<>();
        List<Column> named = new ArrayList<>(List.of(lit(true).as(ROW)));
        columns.forEach((variable, column) -> {
            forms.put(variable, form.apply(variable));
            named.add(column.as(name(variable)));
        });
        return new Relation(
                source.select(named.toArray(new Column[0])),
                forms,
                certain.intersect(VarSet.of(forms.keySet())),
                VarSet.EMPTY,
                List.of());
    }

    /** Solutions that the driver has. Each has an id, or null, for each variable. */
    public static Relation ofIds(SparkSession spark, List<Variable> variables, List<Row> solutions, VarSet certain) {
        StructType columns = new StructType();
        for (Variable variable : variables) {
            columns = columns.add(name(variable), DataTypes.LongType);
        }
        return of(
                spark.createDataFrame(solutions, columns),
                Maps.toMap(variables, variable -> col(name(variable))),
                variable -> Form.ID,
                certain);
    }

    static String name(Variable variable) {
        return "v" + variable.number();
    }

    static String termName(Variable variable) {
        return "t" + variable.number();
    }

    public VarSet variables() {
        return VarSet.of(forms.keySet());
    }

    public List<Variable> among(VarSet chosen) {
        return forms.keySet().stream().filter(chosen::contains).toList();
    }

    /** A variable that has no column counts as an id that is never bound. */
    public Form form(Variable variable) {
        return forms.getOrDefault(variable, Form.ID);
    }

    public Column column(Variable variable) {
        return forms.containsKey(variable) ? col(name(variable)) : lit(null).cast(DataTypes.LongType);
    }

    /** A column that is equal in two rows just if the variable's terms are the same. */
    public Column identity(Variable variable) {
        return identity(form(variable), column(variable));
    }

    static Column identity(Form form, Column column) {
        return form == Form.TERM ? TermColumns.identity(column) : column;
    }

    /** The bytes of a variable's terms. If it is held as ids, it must have been decoded. */
    public Column term(Variable variable) {
        return !forms.containsKey(variable)
                ? lit(null).cast(DataTypes.BinaryType)
                : col(form(variable) == Form.ID ? termName(variable) : name(variable));
    }

    /** Other rows with the same columns. */
    public Relation withRows(Dataset<Row> others) {
        return new Relation(others, forms, certain, decoded, order);
    }

    public Relation where(Column condition) {
        return withRows(rows.where(condition));
    }

    /** Adds a variable, or replaces it. */
    public Relation with(Variable variable, Form form, Column column, boolean isCertain) {
        Map<Variable, Form> more = new LinkedHashMap<>(forms);
        more.put(variable, form);
        Dataset<Row> extended = rows.withColumn(name(variable), column);
        return new Relation(
                decoded.contains(variable) ? extended.drop(termName(variable)) : extended,
                more,
                isCertain ? certain.with(variable) : certain.without(variable),
                decoded.without(variable),
                order);
    }

    /** Adds a variable that has another's terms. */
    public Relation withCopy(Variable variable, Variable source) {
        return with(variable, form(source), column(source), certain.contains(source));
    }

    /** Adds a key that is equal in two rows just if they agree on some variables, and on which of those are unbound. */
    public Relation withKey(Variable key, List<Variable> variables) {
        Column[] fields = Stream.concat(
                        Stream.of(col(ROW)),
                        variables.stream().map(variable -> identity(variable).as(name(variable))))
                .toArray(Column[]::new);
        return with(key, Form.KEY, functions.struct(fields), true);
    }

    /** Whether a variable was unbound when a key was made of it. */
    public static Column wasUnbound(Variable key, Variable variable) {
        return col(name(key)).getField(name(variable)).isNull();
    }

    /** Keeps some variables, and the order. */
    public Relation project(VarSet kept) {
        VarSet all = kept.union(VarSet.of(Lists.map(order, Pattern.SortKey::variable)));
        List<Column> columns = new ArrayList<>(List.of(col(ROW)));
        among(all).forEach(variable -> columns.add(column(variable)));
        among(all.intersect(decoded)).forEach(variable -> columns.add(term(variable)));
        return new Relation(
                rows.select(columns.toArray(new Column[0])),
                Maps.toMap(among(all), this::form),
                certain.intersect(all),
                decoded.intersect(all),
                order);
    }

    /** The same solutions in no order. */
    public Relation unordered() {
        return order.isEmpty()
                ? this
                : orderedBy(List.of())
                        .project(variables().minus(VarSet.of(Lists.map(order, Pattern.SortKey::variable))));
    }

    /** The keys are variables of the form {@link Form#KEY}. */
    public Relation orderedBy(List<Pattern.SortKey> keys) {
        return new Relation(rows, forms, certain, decoded, keys);
    }

    public Column[] sortColumns() {
        return order.stream()
                .map(key -> key.descending()
                        ? column(key.variable()).desc()
                        : column(key.variable()).asc())
                .toArray(Column[]::new);
    }

    public Dataset<Row> sortedRows() {
        return order.isEmpty() ? rows : rows.orderBy(sortColumns());
    }

    /** Each solution once, in no order. */
    public Relation distinct() {
        Relation plain = unordered();
        Dataset<Row> keyed = plain.rows;
        List<String> keys = new ArrayList<>(List.of(ROW));
        for (Variable variable : plain.forms.keySet()) {
            keys.add(form(variable) == Form.TERM ? "i" + variable.number() : name(variable));
            keyed = form(variable) == Form.TERM ? keyed.withColumn("i" + variable.number(), identity(variable)) : keyed;
        }
        return plain.withRows(keyed.dropDuplicates(keys.toArray(new String[0]))).project(plain.variables());
    }

    /** The rows, if the driver has them. */
    public @Nullable List<Row> localRows() {
        return rows.queryExecution().optimizedPlan() instanceof LocalRelation ? rows.collectAsList() : null;
    }

    /**
     * Runs the plan so far, so that reading the result twice runs no shuffle twice and gives the same rows. If those are
     * few they come to the driver, and Spark then knows to broadcast them.
     */
    public Relation settled(Cluster cluster) {
        if (rows.queryExecution().optimizedPlan() instanceof LocalRelation) {
            return withRows(rows.sparkSession().createDataFrame(rows.collectAsList(), rows.schema()));
        }
        JavaRDD<Row> computed = rows.javaRDD();
        int most = Ints.saturatedCast(cluster.size(Cluster.Size.DRIVER_ROWS));
        List<Row> first = computed.take(most + 1);
        return withRows(
                first.size() <= most
                        ? rows.sparkSession().createDataFrame(first, rows.schema())
                        : rows.sparkSession().createDataFrame(computed, rows.schema()));
    }
}
