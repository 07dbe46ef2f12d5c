package dev.thence.geometry;

import dev.thence.geometry.globe.Geodesics;
import dev.thence.geometry.literal.GeometryValue;
import dev.thence.geometry.plane.GeometryException;
import dev.thence.limit.Cancellation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How far apart two geometries may lie and still pass some condition.
 *
 * @param unit null if they must meet
 */
public record Reach(double distance, @Nullable Unit unit) {
    public static final Reach CONTACT = new Reach(0, null);

    /** In metres. Rounding cannot move a distance by this much. */
    private static final double LEEWAY = 0.001;

    /** Windows of which one meets the {@link Box#of box} of each geometry within reach of this one. */
    public List<Box> around(GeometryValue value, Cancellation cancellation) {
        return unit == null
                ? List.of(Box.ofFlat(value, cancellation))
                : Box.within(distance, unit, value, cancellation);
    }

    /** Negative if a place is surely within reach of a geometry, positive if it surely is not, and 0 if it has to be measured. */
    public int roughlyCompare(GeometryValue value, double longitude, double latitude, Cancellation cancellation) {
        if (unit == null || unit.kind() != Unit.Kind.LENGTH || value.vertices() == 0) {
            return 0;
        }
        double metres = distance * unit.size();
        double floor = metres - LEEWAY;
        double ceiling = metres + LEEWAY;
        if (value.isLonLatPoint()) {
            return Geodesics.roughlyCompare(value.geometry().getCoordinate(), longitude, latitude, floor, ceiling);
        }
        try {
            double found = value.outline(cancellation)
                    .distance(
                            GeometryValue.point(longitude, latitude).outline(cancellation),
                            floor,
                            ceiling,
                            cancellation);
            return found < floor ? -1 : found >= ceiling ? 1 : 0;
        } catch (GeometryException offTheGlobe) {
            return 0;
        }
    }
}
