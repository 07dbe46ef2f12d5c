package dev.thence.spark.relation;

import static java.util.Objects.requireNonNull;

import dev.thence.InputException;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Lists;
import dev.thence.sparql.budget.Budget;
import dev.thence.sparql.expr.Environment;
import dev.thence.sparql.expr.Evaluator;
import dev.thence.sparql.expr.ExpressionCompiler;
import dev.thence.sparql.expr.Row;
import dev.thence.term.Ids;
import dev.thence.term.codec.TermCodec;
import java.io.Serializable;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import org.eclipse.rdf4j.common.iteration.CloseableIteration;
import org.eclipse.rdf4j.model.BNode;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.query.algebra.evaluation.TripleSource;
import org.jspecify.annotations.Nullable;

/** An expression as a function that Spark calls for each row. It is compiled in each task, by the store's own compiler. */
final class RowExpression implements Environment, Row, Serializable {
    private static final long serialVersionUID = 1;

    private final Expression expression;
    private final int[] variables;
    private final Instant now;

    private transient @Nullable Evaluator evaluator;
    private transient org.apache.spark.sql.@Nullable Row terms;

    /** The expression has no {@code EXISTS}. A function that is not known is refused here. */
    RowExpression(Expression expression, Instant now) {
        this.expression = copy(expression);
        this.variables = expression.variables().numbers();
        this.now = now;
        new ExpressionCompiler(this).compile(expression);
    }

    /** The same expression, in lists that are sure to be serializable. */
    private static Expression copy(Expression expression) {
        List<Expression> arguments = Lists.map(expression.arguments(), RowExpression::copy);
        return expression instanceof Expression.Call call
                ? new Expression.Call(call.operator(), arguments)
                : expression instanceof Expression.FunctionCall function
                        ? new Expression.FunctionCall(function.iri(), arguments)
                        : expression;
    }

    /** The bytes of its value, or null for an error. The row has the bytes of its variables, in the order of their numbers. */
    synchronized byte @Nullable [] evaluate(org.apache.spark.sql.Row row) {
        Value value = on(row).evaluate(this);
        return value == null || !TermCodec.canEncode(value) ? null : TermCodec.encodeChecked(value);
    }

    synchronized boolean holds(org.apache.spark.sql.Row row) {
        return on(row).holds(this);
    }

    private Evaluator on(org.apache.spark.sql.Row row) {
        terms = row;
        evaluator = evaluator == null ? new ExpressionCompiler(this).compile(expression) : evaluator;
        return evaluator;
    }

    private byte @Nullable [] bytes(int variable) {
        return (byte[]) requireNonNull(terms).get(Arrays.binarySearch(variables, variable));
    }

    @Override
    public @Nullable Value value(int variable) {
        byte[] term = bytes(variable);
        return term == null ? null : TermCodec.decode(term);
    }

    @Override
    public long id(int variable) {
        return bytes(variable) == null ? Ids.NONE : NO_ID;
    }

    @Override
    public Budget.Meter meter() {
        return new Budget.Meter(Budget.unlimited());
    }

    @Override
    public Instant now() {
        return now;
    }

    @Override
    public BNode newBlankNode() {
        return SimpleValueFactory.getInstance()
                .createBNode("q" + UUID.randomUUID().toString().replace("-", ""));
    }

    @Override
    public long storedId(Value term) {
        return NO_ID;
    }

    @Override
    public TripleSource triples() {
        return new TripleSource() {
            @Override
            public CloseableIteration<? extends Statement> getStatements(
                    @Nullable Resource subject, @Nullable IRI predicate, @Nullable Value object, Resource... graphs) {
                throw new InputException("a function that reads triples is not supported on Spark");
            }

            @Override
            public ValueFactory getValueFactory() {
                return SimpleValueFactory.getInstance();
            }
        };
    }

    @Override
    public boolean mixesDates() {
        return false;
    }
}
