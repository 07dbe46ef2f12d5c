package dev.thence.geometry;

import com.google.common.base.Ascii;
import dev.thence.geometry.globe.Geodesics;
import dev.thence.geometry.literal.GeometryValue;
import dev.thence.geometry.plane.BoundedWork;
import dev.thence.geometry.plane.GeometryException;
import dev.thence.limit.Cancellation;
import java.util.List;
import java.util.Optional;
import org.eclipse.rdf4j.model.Value;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.operation.valid.IsValidOp;
import org.locationtech.jts.operation.valid.TopologyValidationError;

/** Finds what is wrong with a geometry literal. */
public final class Validity {
    private Validity() {}

    /**
     * Returns only if a literal is a valid geometry.
     *
     * @throws GeometryException with the first fault. Its message names no place, so that like faults can be counted together
     */
    public static void check(Value literal, Cancellation cancellation) {
        GeometryValue value = GeometryValue.of(literal);
        Geometry geometry = value.geometry();
        Optional<String> broken = BoundedWork.onEdges(
                List.of(geometry),
                cancellation,
                () -> Optional.ofNullable(new IsValidOp(geometry).getValidationError())
                        .map(TopologyValidationError::getMessage));
        if (broken.isPresent()) {
            throw GeometryException.invalid(Ascii.toLowerCase(broken.get()));
        }
        Geodesics.requireOnGlobe(value.lonLat(cancellation).geometry());
    }
}
