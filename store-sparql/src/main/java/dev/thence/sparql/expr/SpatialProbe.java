package dev.thence.sparql.expr;

import dev.thence.geometry.Box;
import dev.thence.geometry.Reach;
import dev.thence.geometry.Unit;
import dev.thence.geometry.literal.GeometryValue;
import dev.thence.geometry.plane.GeometryException;
import dev.thence.sparql.algebra.Builtin;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.SpatialCondition;
import java.util.List;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** A {@link SpatialCondition} with one of its geometries left open. It says where to look for that one, and judges the points that are found. */
public final class SpatialProbe {
    private final GeoCall call;
    private final int open;
    private final @Nullable Evaluator limit;
    private final Builtin comparison;
    private Reach reach = Reach.CONTACT;
    private @Nullable Value bound;

    /** The open geometry is the call's first or its second. */
    public SpatialProbe(SpatialCondition condition, int open, Environment environment) {
        ExpressionCompiler compiler = new ExpressionCompiler(environment);
        this.call = compiler.geoCall(condition.call(), false);
        this.open = open;
        this.limit = condition.limit() == null ? null : compiler.compile(condition.limit());
        this.comparison = condition.inclusive() ? Builtin.LESS_OR_EQUAL : Builtin.LESS;
    }

    /** How far apart the geometries of a condition can be, or null if that is not the same for all rows. */
    public static @Nullable Reach constantReach(SpatialCondition condition) {
        List<Expression> arguments = condition.call().arguments();
        if (condition.limit() == null) {
            return Reach.CONTACT;
        }
        return condition.limit() instanceof Constant distance
                        && (arguments.size() == 2 || arguments.get(2) instanceof Constant)
                ? reach(distance.value(), arguments.size() == 2 ? null : ((Constant) arguments.get(2)).value())
                : null;
    }

    private static Reach reach(@Nullable Value limit, @Nullable Value unit) {
        Number distance = Literals.number(limit);
        return new Reach(
                distance == null ? Double.NaN : distance.doubleValue(), unit == null ? Unit.METRE : Unit.named(unit));
    }

    /** Starts on a row, and gives the windows to search. There are none if the condition is an error whatever the open geometry is. */
    public List<Box> start(Row row) {
        bound = limit == null ? null : limit.evaluate(row);
        try {
            if (!call.read(row, open)) {
                return List.of();
            }
            reach = limit == null ? Reach.CONTACT : reach(bound, call.count() == 2 ? null : call.term(2));
            return reach.around(call.geometry(1 - open), call);
        } catch (GeometryException unknownUnit) {
            return List.of();
        }
    }

    public boolean accepts(double longitude, double latitude) {
        int rough = reach.roughlyCompare(call.geometry(1 - open), longitude, latitude, call);
        if (rough != 0) {
            return rough < 0;
        }
        call.set(open, GeometryValue.point(longitude, latitude));
        Value result = call.result();
        return Boolean.TRUE.equals(
                Literals.truth(limit == null ? result : Operators.ordered(comparison, result, bound)));
    }
}
