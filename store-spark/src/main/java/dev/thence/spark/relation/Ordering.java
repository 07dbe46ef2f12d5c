package dev.thence.spark.relation;

import com.google.common.math.LongMath;
import com.google.common.primitives.Ints;
import dev.thence.spark.task.Cluster;
import dev.thence.sparql.algebra.Lists;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.algebra.Variables;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.expressions.Window;
import org.apache.spark.sql.functions;

/** {@code ORDER BY}, and the operators that must keep to it: {@code DISTINCT}, {@code OFFSET} and {@code LIMIT}. */
public final class Ordering {
    private static final String PLACE = "place";

    private final QueryTerms terms;
    private final Variables variables;

    public Ordering(QueryTerms terms, Variables variables) {
        this.terms = terms;
        this.variables = variables;
    }

    public Relation orderBy(Relation input, List<Pattern.SortKey> keys) {
        Relation result = terms.decode(input.unordered(), VarSet.of(Lists.map(keys, Pattern.SortKey::variable)));
        List<Pattern.SortKey> order = new ArrayList<>();
        for (Pattern.SortKey key : keys) {
            Variable bytes = variables.fresh();
            result = result.with(bytes, Relation.Form.KEY, TermColumns.orderKey(result.term(key.variable())), false);
            order.add(new Pattern.SortKey(bytes, key.descending()));
        }
        return result.orderedBy(order);
    }

    /** Each solution once, in the place of its first occurrence. */
    public Relation distinct(Relation input) {
        return input.order().isEmpty()
                ? input.distinct()
                : sliceEach(input, List.copyOf(input.unordered().forms().keySet()), 0, 1);
    }

    /** A slice of each set of solutions that agree on some variables. */
    public Relation sliceEach(Relation input, List<Variable> keys, long offset, long limit) {
        Column[] order = input.order().isEmpty() ? new Column[] {functions.lit(true)} : input.sortColumns();
        Column number = functions
                .row_number()
                .over(Window.partitionBy(keys.stream().map(input::identity).toArray(Column[]::new))
                        .orderBy(order));
        Column place = functions.col(PLACE);
        return input.withRows(input.rows()
                .withColumn(PLACE, number)
                .where(place.gt(offset).and(place.leq(Ints.saturatedCast(LongMath.saturatedAdd(offset, limit)))))
                .drop(PLACE));
    }

    public Relation slice(Relation input, long offset, long limit) {
        long end = LongMath.saturatedAdd(offset, limit);
        Dataset<Row> sorted = input.sortedRows();
        if (end <= terms.cluster().size(Cluster.Size.FEW_ROWS)) {
            return input.withRows(sorted.limit((int) end).offset((int) offset)).settled(terms.cluster());
        }
        // Spark's own limit would bring all these rows to one task.
        JavaRDD<Row> numbered = sorted.javaRDD()
                .zipWithIndex()
                .filter(row -> row._2() >= offset && row._2() < end)
                .keys();
        return input.withRows(sorted.sparkSession().createDataFrame(numbered, sorted.schema()));
    }
}
