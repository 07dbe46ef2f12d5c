package dev.thence.spark.relation;

import static org.apache.spark.sql.functions.lit;

import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.algebra.Variable;
import dev.thence.term.Ids;
import dev.thence.term.Rdf12;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.functions;
import org.jspecify.annotations.Nullable;

/**
 * The conditions that ids answer, so that no term need be joined in. Null is an error, and Spark's logic treats it as
 * SPARQL's does.
 *
 * @param nodes variables that are known to be IRIs or blank nodes
 */
public record IdTests(Relation relation, QueryTerms terms, VarSet nodes) {
    /** A condition as a column, or null if it needs terms. */
    @Nullable
    Column of(Expression condition) {
        if (!(condition instanceof Expression.Call call) || call.arguments().isEmpty()) {
            return null;
        }
        List<Expression> in = call.arguments();
        Column first = id(in.get(0));
        return switch (call.operator()) {
            case NOT -> not(of(in.get(0)));
            case AND -> combine(in.stream().map(this::of), Column::and);
            case OR -> combine(in.stream().map(this::of), Column::or);
            case BOUND ->
                in.get(0) instanceof Variable variable
                        ? relation.column(variable).isNotNull()
                        : null;
            case ISBLANK -> first == null ? null : isBlank(first);
            case ISIRI ->
                first == null
                        ? null
                        : first.lt(Ids.FIRST_VALUE).and(first.bitwiseAND(3).isin(Ids.IRI, Ids.MEMBERSHIP));
            case SAMETERM -> same(in.get(0), in.get(1));
            case EQUAL -> equal(in.get(0), in.get(1));
            case NOT_EQUAL -> not(equal(in.get(0), in.get(1)));
            case IN ->
                first != null
                                && in.size() > 1
                                && in.stream().skip(1).allMatch(each -> each instanceof Constant && isNode(each))
                        ? first.isin(in.stream().skip(1).map(this::id).toArray())
                        : null;
            default -> null;
        };
    }

    public static Column isBlank(Column id) {
        return id.lt(Ids.FIRST_VALUE).and(id.bitwiseAND(3).equalTo(Ids.BLANK));
    }

    private @Nullable Column id(Expression operand) {
        return operand instanceof Constant constant
                ? lit(terms.id(constant.value()))
                : operand instanceof Variable variable && relation.form(variable) == Relation.Form.ID
                        ? relation.column(variable)
                        : null;
    }

    private boolean isNode(Expression operand) {
        return operand instanceof Constant constant
                ? Rdf12.isNode(constant.value())
                : operand instanceof Variable variable && nodes.contains(variable);
    }

    /** Two literals may be equal though they are not the same. */
    private @Nullable Column equal(Expression one, Expression other) {
        return isNode(one) || isNode(other) ? same(one, other) : null;
    }

    private @Nullable Column same(Expression one, Expression other) {
        return combine(Stream.of(one, other).map(this::id), Column::equalTo);
    }

    private static @Nullable Column not(@Nullable Column condition) {
        return condition == null ? null : functions.not(condition);
    }

    private static @Nullable Column combine(Stream<@Nullable Column> operands, BinaryOperator<Column> operator) {
        List<@Nullable Column> all = operands.toList();
        return all.contains(null) ? null : all.stream().reduce(operator).orElseThrow();
    }
}
