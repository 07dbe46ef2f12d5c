package dev.thence.spark.relation;

import dev.thence.io.write.TermFormatter;
import dev.thence.sparql.expr.OrderKey;
import dev.thence.term.codec.TermCodec;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** Functions on columns of terms' bytes. Each gives null for null, unless it says otherwise. */
public final class TermColumns {
    private TermColumns() {}

    /** A function from one value to another, of a type that Spark knows. */
    public static <A> Column map(Column column, DataType type, UDF1<A, ?> function) {
        return functions
                .udf((UDF1<@Nullable A, @Nullable Object>) value -> value == null ? null : function.call(value), type)
                .apply(column);
    }

    public static Column of(Value term) {
        return functions.lit(TermCodec.encode(term));
    }

    static Column identity(Column terms) {
        return map(terms, DataTypes.BinaryType, (byte[] term) -> TermCodec.identity(term));
    }

    /** Bytes that sort as {@code ORDER BY} does. Null sorts first, as an unbound variable does. */
    public static Column orderKey(Column terms) {
        return map(
                terms,
                DataTypes.BinaryType,
                (byte[] term) -> OrderKey.of(TermCodec.decode(term)).toBytes());
    }

    /** The terms as N-Triples writes them. */
    public static Column written(Column terms) {
        return map(terms, DataTypes.StringType, (byte[] term) -> TermFormatter.full(TermCodec.decode(term)));
    }

    /** The subject, the predicate or the object of triple terms. */
    public static Column part(Column tripleTerms, int place) {
        return map(
                tripleTerms,
                DataTypes.BinaryType,
                (byte[] term) -> TermCodec.parts(term).get(place));
    }
}
