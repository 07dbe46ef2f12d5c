package dev.thence.sparql.expr;

import static java.util.Objects.requireNonNull;

import dev.thence.InputException;
import dev.thence.geometry.GeoFunctions;
import dev.thence.geometry.Unit;
import dev.thence.geometry.globe.ReferenceSystem;
import dev.thence.geometry.literal.GeometryValue;
import dev.thence.geometry.plane.GeometryException;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.GeoSparql;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.budget.Budget;
import dev.thence.term.Ids;
import java.util.List;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** A call of one of GeoSPARQL's functions. It reads each geometry once, and does not work out again what it did for the row before. */
final class GeoCall implements Evaluator, GeoFunctions.Arguments {
    private final GeoFunctions.Definition function;
    private final List<Expression> written;
    private final Evaluator[] in;
    private final GeometryCache cache;
    private final Budget.Meter meter;

    /** Each is a {@link GeometryValue} where the function takes a geometry, and otherwise a term. */
    private final @Nullable Object[] arguments;

    private boolean isCurrent;
    private @Nullable Value result;

    /** @throws InputException if the function is unknown, or a constant names a system or a unit that is, or is too large */
    GeoCall(Expression.FunctionCall call, Evaluator[] in, GeometryCache cache, Budget.Meter meter) {
        GeoFunctions.Definition named = GeoFunctions.named(GeoSparql.localName(call));
        if (named == null) {
            throw new InputException("unknown function <" + call.iri() + ">");
        }
        this.function = named;
        this.written = call.arguments();
        this.in = in;
        this.cache = cache;
        this.meter = meter;
        this.arguments = new Object[in.length];
        for (int i = 0; i < in.length && function.takes(in.length); i++) {
            if (written.get(i) instanceof Constant constant) {
                refuseUnsupported(function.parameters().charAt(i), constant.value());
            }
        }
    }

    /** An ill-formed constant is only an error in each row, as the standard has it. What Thence itself lacks is refused. */
    private static void refuseUnsupported(char parameter, Value constant) {
        try {
            switch (parameter) {
                case 'g' -> GeometryValue.of(constant);
                case 'u' -> Unit.named(constant);
                case 'r' -> ReferenceSystem.named(constant.stringValue());
                default -> {}
            }
        } catch (GeometryException e) {
            if (e.kind() == GeometryException.Kind.UNSUPPORTED || e.kind() == GeometryException.Kind.TOO_LARGE) {
                throw new InputException(
                        (e.kind() == GeometryException.Kind.TOO_LARGE ? "a geometry is too large: " : "")
                                + e.getMessage());
            }
        }
    }

    @Override
    public @Nullable Value evaluate(Row row) {
        return read(row, -1) ? result() : null;
    }

    /** Evaluates the arguments, but for the one at a position. False if one is an error. */
    boolean read(Row row, int except) {
        if (!function.takes(in.length)) {
            return false;
        }
        for (int i = 0; i < in.length; i++) {
            if (i != except) {
                Object argument = function.parameters().charAt(i) == 'g' ? geometryAt(i, row) : in[i].evaluate(row);
                if (argument == null) {
                    return false;
                }
                set(i, argument);
            }
        }
        return true;
    }

    private @Nullable GeometryValue geometryAt(int position, Row row) {
        long id = written.get(position) instanceof Variable variable ? row.id(variable.number()) : Row.NO_ID;
        if (id > Ids.NONE) {
            return cache.get(id, () -> in[position].evaluate(row));
        }
        Value term = in[position].evaluate(row);
        return term == null ? null : cache.get(term, () -> term);
    }

    void set(int position, Object argument) {
        isCurrent = isCurrent && argument.equals(arguments[position]);
        arguments[position] = argument;
    }

    /** The value for the arguments as they are now. */
    @Nullable
    Value result() {
        if (!isCurrent) {
            try {
                result = literal(function.body().apply(this));
            } catch (GeometryException none) {
                result = null;
            }
            isCurrent = true;
        }
        return result;
    }

    private static Value literal(Object value) {
        if (value instanceof Boolean truth) {
            return Literals.bool(truth);
        }
        return value instanceof Double real
                ? Literals.real(real)
                : value instanceof Integer count ? Literals.integer(count) : (Value) value;
    }

    @Override
    public int count() {
        return in.length;
    }

    @Override
    public Value term(int position) {
        return (Value) requireNonNull(arguments[position]);
    }

    @Override
    public GeometryValue geometry(int position) {
        return (GeometryValue) requireNonNull(arguments[position]);
    }

    @Override
    public double number(int position) {
        Number number = Literals.number(term(position));
        if (number == null || !Double.isFinite(number.doubleValue())) {
            throw GeometryException.invalid("a number is needed");
        }
        return number.doubleValue();
    }

    @Override
    public void check() {
        meter.check();
    }
}
