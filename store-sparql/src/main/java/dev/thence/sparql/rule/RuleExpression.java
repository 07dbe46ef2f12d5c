package dev.thence.sparql.rule;

import static java.util.Objects.requireNonNull;

import dev.thence.InputException;
import dev.thence.limit.Cancellation;
import dev.thence.reason.rules.model.BodyLiteral;
import dev.thence.reason.rules.model.RuleTerms;
import dev.thence.sparql.algebra.Builtin;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.budget.Budget;
import dev.thence.sparql.expr.Environment;
import dev.thence.sparql.expr.Evaluator;
import dev.thence.sparql.expr.ExpressionCompiler;
import dev.thence.sparql.expr.Literals;
import dev.thence.sparql.expr.Row;
import dev.thence.term.Ids;
import dev.thence.term.validation.TermValidation;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.eclipse.rdf4j.common.iteration.CloseableIteration;
import org.eclipse.rdf4j.common.iteration.EmptyIteration;
import org.eclipse.rdf4j.model.BNode;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.query.algebra.evaluation.TripleSource;
import org.jspecify.annotations.Nullable;

/** An expression of a rule, evaluated on terms alone. */
final class RuleExpression implements Function<List<Value>, @Nullable Value>, Environment, Row {
    /** What is made of the expression's value. */
    enum Use {
        /** There is a result only where it is true. */
        FILTER,
        /** It is the result if a store may hold it, and otherwise the result is {@link RuleTerms#UNBOUND}. */
        VALUE,
        /** It is the result as it is, for an index to find equal values by. */
        KEY
    }

    private final int[] variables;
    private final Use use;
    private final Budget.Meter meter;
    private final Evaluator evaluator;
    private List<Value> inputs = List.of();

    /** The inputs are its variables, in the order of their numbers. */
    RuleExpression(Expression expression, Use use, Cancellation cancellation) {
        this.meter = new Budget.Meter(Budget.within(cancellation));
        this.variables = expression.variables().numbers();
        this.use = use;
        this.evaluator = new ExpressionCompiler(this).compile(expression);
    }

    @Override
    public @Nullable Value apply(List<Value> terms) {
        inputs = terms;
        if (use == Use.FILTER) {
            return evaluator.holds(this) ? Constant.TRUE.value() : null;
        }
        Value value = evaluator.evaluate(this);
        if (use == Use.KEY) {
            return value;
        }
        return storable(value);
    }

    static Value storable(@Nullable Value value) {
        Value settled = Literals.settled(value);
        return settled != null && TermValidation.fault(settled) == null ? settled : RuleTerms.UNBOUND;
    }

    /** Refuses an expression whose value could change, or that has an unknown function, now and not in some later commit. */
    static BodyLiteral.Formula checked(Expression expression, Use use) {
        expression.rewrite(part -> {
            if (part.is(Builtin.NOW) || part.isVolatile()) {
                String name = part instanceof Expression.FunctionCall call
                        ? "<" + call.iri() + ">"
                        : ((Expression.Call) part).operator().name();
                throw new InputException(
                        "a rule's functions must always give the same value, and " + name
                                + " may not. Compute the term from the rule's variables, as with SHA256, or put a blank node in the head");
            }
            return part;
        });
        BodyLiteral.Formula formula = cancellation -> new RuleExpression(expression, use, cancellation);
        requireNonNull(formula.start(Cancellation.NEVER));
        return formula;
    }

    @Override
    public @Nullable Value value(int variable) {
        Value term = inputs.get(Arrays.binarySearch(variables, variable));
        return RuleTerms.UNBOUND.equals(term) ? null : term;
    }

    @Override
    public long id(int variable) {
        return value(variable) == null ? Ids.NONE : NO_ID;
    }

    @Override
    public long storedId(Value term) {
        return NO_ID;
    }

    @Override
    public Budget.Meter meter() {
        return meter;
    }

    @Override
    public boolean mixesDates() {
        return false;
    }

    @Override
    public Instant now() {
        throw refusedEarlier();
    }

    @Override
    public BNode newBlankNode() {
        throw refusedEarlier();
    }

    /** A rule's functions may not read the data, since no change of it would tell the rule. */
    @Override
    public TripleSource triples() {
        return new TripleSource() {
            @Override
            public CloseableIteration<? extends Statement> getStatements(
                    Resource subject, IRI predicate, Value object, Resource... graphs) {
                return new EmptyIteration<>();
            }

            @Override
            public ValueFactory getValueFactory() {
                return SimpleValueFactory.getInstance();
            }
        };
    }

    private static IllegalStateException refusedEarlier() {
        return new IllegalStateException("a rule has a function whose value can change");
    }
}
