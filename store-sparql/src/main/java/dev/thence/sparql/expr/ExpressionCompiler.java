package dev.thence.sparql.expr;

import dev.thence.sparql.algebra.Builtin;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.GeoSparql;
import dev.thence.sparql.algebra.Term;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.algebra.Variable;
import dev.thence.term.Ids;
import dev.thence.term.Rdf12;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongPredicate;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** Turns an expression into an {@link Evaluator}. The planner has replaced each EXISTS in it by a variable. */
public final class ExpressionCompiler {

    private final Environment environment;
    private @Nullable GeometryCache geometries;

    public ExpressionCompiler(Environment environment) {
        this.environment = environment;
    }

    public Evaluator compile(Expression expression) {
        return compile(expression, false);
    }

    /** @param remembered whether an enclosing expression's results are remembered already */
    private Evaluator compile(Expression expression, boolean remembered) {
        if (expression instanceof Constant constant) {
            Value value = constant.value();
            return row -> value;
        }
        if (expression instanceof Variable variable) {
            int number = variable.number();
            return row -> row.value(number);
        }
        Evaluator onIds = expression instanceof Expression.Call call ? onIds(call) : null;
        if (onIds != null) {
            return onIds;
        }
        VarSet variables = expression.variables();
        if (variables.size() > 1 || (remembered && !variables.isEmpty()) || expression.isVolatile()) {
            return call(expression, remembered);
        }
        Evaluator evaluator = call(expression, true);
        return variables.isEmpty()
                ? once(evaluator)
                : new ExpressionCache(variables.numbers()[0], evaluator, environment.meter());
    }

    private static Evaluator once(Evaluator constant) {
        return new Evaluator() {
            private boolean known;
            private @Nullable Value value;

            @Override
            public @Nullable Value evaluate(Row row) {
                if (!known) {
                    value = constant.evaluate(row);
                    known = true;
                }
                return value;
            }
        };
    }

    /** The tests that an id answers without its term. Null for any other call. */
    private @Nullable Evaluator onIds(Expression.Call call) {
        if (call.arguments().isEmpty() || !(call.arguments().get(0) instanceof Variable first)) {
            return null;
        }
        int variable = first.number();
        return switch (call.operator()) {
            case BOUND -> row -> Literals.bool(row.id(variable) != Ids.NONE);
            case ISIRI -> kindTest(variable, Ids::isIri, call(call, true));
            case ISBLANK -> kindTest(variable, Ids::isBlank, call(call, true));
            case ISLITERAL -> kindTest(variable, Ids::isLiteral, call(call, true));
            case EQUAL, NOT_EQUAL, SAMETERM ->
                call.arguments().get(1) instanceof Term second
                                && !(second instanceof Constant constant && !Rdf12.isNode(constant.value()))
                        ? identityTest(call, variable, second)
                        : null;
            default -> null;
        };
    }

    private static Evaluator kindTest(int variable, LongPredicate test, Evaluator onValues) {
        return row -> {
            long id = row.id(variable);
            return id > Ids.NONE ? Literals.bool(test.test(id)) : onValues.evaluate(row);
        };
    }

    private Evaluator identityTest(Expression.Call call, int first, Term second) {
        Evaluator onValues = call(call, true);
        long constantId = second instanceof Constant constant ? environment.storedId(constant.value()) : Row.NO_ID;
        int other = second instanceof Variable variable ? variable.number() : -1;
        boolean byValue = !call.is(Builtin.SAMETERM);
        boolean negated = call.is(Builtin.NOT_EQUAL);
        return row -> {
            long a = row.id(first);
            long b = other < 0 ? constantId : row.id(other);
            return a <= Ids.NONE || b <= Ids.NONE || (byValue && Ids.isObjectOnly(a) && Ids.isObjectOnly(b))
                    ? onValues.evaluate(row)
                    : Literals.bool((a == b) != negated);
        };
    }

    GeoCall geoCall(Expression.FunctionCall call, boolean remembered) {
        GeometryCache cache = geometries == null ? new GeometryCache(environment) : geometries;
        geometries = cache;
        return new GeoCall(call, arguments(call, remembered), cache, environment.meter());
    }

    private Evaluator[] arguments(Expression expression, boolean remembered) {
        Evaluator[] in = new Evaluator[expression.arguments().size()];
        for (int i = 0; i < in.length; i++) {
            in[i] = compile(expression.arguments().get(i), remembered);
        }
        return in;
    }

    private Evaluator call(Expression expression, boolean remembered) {
        if (!GeoSparql.localName(expression).isEmpty()) {
            return geoCall((Expression.FunctionCall) expression, remembered);
        }
        Evaluator[] in = arguments(expression, remembered);
        if (expression instanceof Expression.FunctionCall function) {
            return strict(Functions.named(function.iri(), in.length, environment), in);
        }
        Builtin operator = ((Expression.Call) expression).operator();
        if (environment.mixesDates() && operator.isComparison()) {
            Arrays.setAll(in, i -> asDateTime(in[i]));
        }
        return switch (operator) {
            case OR, AND -> row -> connective(operator == Builtin.OR, in, row);
            case NOT -> row -> not(Literals.truth(in[0].evaluate(row)));
            case EQUAL -> row -> Literals.boolOrError(Operators.equal(in[0].evaluate(row), in[1].evaluate(row)));
            case NOT_EQUAL -> row -> not(Operators.equal(in[0].evaluate(row), in[1].evaluate(row)));
            case LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL ->
                row -> Operators.ordered(operator, in[0].evaluate(row), in[1].evaluate(row));
            case IN -> membership(expression.arguments(), in);
            case ADD, SUBTRACT, MULTIPLY, DIVIDE -> row -> fold(operator, in, row);
            case BOUND -> row -> Literals.bool(in[0].evaluate(row) != null);
            case IF ->
                row -> {
                    Boolean truth = Literals.truth(in[0].evaluate(row));
                    return truth == null ? null : in[truth ? 1 : 2].evaluate(row);
                };
            case COALESCE -> row -> coalesce(in, row);
            default -> strict(Functions.builtin(operator, environment), in);
        };
    }

    private static Evaluator asDateTime(Evaluator operand) {
        return row -> Temporals.asDateTime(operand.evaluate(row));
    }

    private static Evaluator strict(Functions.Strict function, Evaluator[] in) {
        Value[] arguments = new Value[in.length];
        return row -> {
            for (int i = 0; i < in.length; i++) {
                Value argument = in[i].evaluate(row);
                if (argument == null) {
                    return null;
                }
                arguments[i] = argument;
            }
            return function.apply(arguments);
        };
    }

    private static Evaluator membership(List<Expression> arguments, Evaluator[] in) {
        Membership membership = new Membership(in[0]);
        for (int i = 1; i < in.length; i++) {
            membership.add(arguments.get(i), in[i]);
        }
        return membership;
    }

    /** One operand with the deciding value settles the result, even if others fail. */
    private static @Nullable Value connective(boolean deciding, Evaluator[] in, Row row) {
        boolean failed = false;
        for (Evaluator operand : in) {
            Boolean truth = Literals.truth(operand.evaluate(row));
            if (truth != null && truth == deciding) {
                return Literals.bool(deciding);
            }
            failed |= truth == null;
        }
        return failed ? null : Literals.bool(!deciding);
    }

    private static @Nullable Value not(@Nullable Boolean truth) {
        return truth == null ? null : Literals.bool(!truth);
    }

    private static @Nullable Value fold(Builtin operator, Evaluator[] in, Row row) {
        Value result = in[0].evaluate(row);
        for (int i = 1; i < in.length && result != null; i++) {
            result = Operators.arithmetic(operator, result, in[i].evaluate(row));
        }
        return result;
    }

    private static @Nullable Value coalesce(Evaluator[] in, Row row) {
        Value result = null;
        for (int i = 0; i < in.length && result == null; i++) {
            result = in[i].evaluate(row);
        }
        return result;
    }
}
