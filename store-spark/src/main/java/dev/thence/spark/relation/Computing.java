package dev.thence.spark.relation;

import static org.apache.spark.sql.functions.lit;

import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.algebra.Variables;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.expressions.UserDefinedFunction;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;

/** {@code FILTER} and {@code BIND}, for expressions that have no {@code EXISTS}. */
public final class Computing {
    private final QueryTerms terms;
    private final Variables variables;
    private final Instant now = Instant.now();

    public Computing(QueryTerms terms, Variables variables) {
        this.terms = terms;
        this.variables = variables;
    }

    /** Throws if an expression calls a function that is not known. */
    public void check(Expression expression) {
        new RowExpression(expression, now);
    }

    /** See {@link IdTests} for the nodes. */
    public Relation filter(Relation relation, Expression condition, VarSet nodes) {
        Column onIds = new IdTests(relation, terms, nodes).of(condition);
        if (onIds != null) {
            return relation.where(onIds);
        }
        RowExpression function = new RowExpression(condition, now);
        Relation decoded = terms.decode(relation, condition.variables());
        return decoded.where(call(decoded, condition, function::holds, DataTypes.BooleanType));
    }

    /** Where the variable is bound already, a solution stays only if the value is the same or an error. */
    public Relation extend(Relation relation, Variable variable, Expression expression) {
        if (!relation.forms().containsKey(variable)) {
            return bind(relation, variable, expression);
        }
        Variable value = variables.fresh();
        Relation both = bind(relation, value, expression);
        both = both.form(value) == both.form(variable)
                ? both
                : terms.asTerms(both, VarSet.of(List.of(value, variable)));
        return both.where(functions.coalesce(both.identity(value).equalTo(both.identity(variable)), lit(true)))
                .with(
                        variable,
                        both.form(variable),
                        functions.coalesce(both.column(variable), both.column(value)),
                        both.certain().contains(variable) || both.certain().contains(value))
                .project(relation.variables());
    }

    private Relation bind(Relation relation, Variable variable, Expression expression) {
        if (expression instanceof Constant constant) {
            return relation.with(variable, Relation.Form.ID, lit(terms.id(constant.value())), true);
        }
        if (expression instanceof Variable source) {
            return relation.withCopy(variable, source);
        }
        RowExpression function = new RowExpression(expression, now);
        Relation decoded = terms.decode(relation, expression.variables());
        return decoded.with(
                variable,
                Relation.Form.TERM,
                call(decoded, expression, function::evaluate, DataTypes.BinaryType),
                false);
    }

    private Column call(Relation decoded, Expression expression, UDF1<Row, ?> function, DataType type) {
        // The last field keeps the row from being empty.
        Column[] arguments = Stream.concat(
                        IntStream.of(expression.variables().numbers())
                                .mapToObj(variables::get)
                                .map(decoded::term),
                        Stream.of(lit(true)))
                .toArray(Column[]::new);
        UserDefinedFunction call = functions.udf(function, type);
        return (expression.isVolatile() ? call.asNondeterministic() : call).apply(functions.struct(arguments));
    }
}
