package dev.thence.geometry;

import dev.thence.geometry.literal.GeometryValue;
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

    /** Windows of which one meets the {@link Box#of box} of each geometry within reach of this one. */
    public List<Box> around(GeometryValue value, Cancellation cancellation) {
        return unit == null
                ? List.of(Box.ofFlat(value, cancellation))
                : Box.within(distance, unit, value, cancellation);
    }
}
