package dev.thence.semantics.check;

import com.google.common.base.Ascii;
import dev.thence.geometry.Validity;
import dev.thence.geometry.plane.GeometryException;
import dev.thence.limit.Cancellation;
import dev.thence.quad.TripleView;
import dev.thence.semantics.Fact;
import dev.thence.semantics.Finding;
import it.unimi.dsi.fastutil.longs.LongIterable;
import java.util.List;
import java.util.function.Consumer;

/** Finds the geometry literals that are ill-formed, invalid, too large, or in a reference system that is not supported. */
public final class GeometryCheck {
    private final TripleView asserted;
    private final Cancellation cancellation;
    private final Consumer<Finding> out;

    public GeometryCheck(TripleView asserted, Cancellation cancellation, Consumer<Finding> out) {
        this.asserted = asserted;
        this.cancellation = cancellation;
        this.out = out;
    }

    /** The literals are given by id. */
    public void run(LongIterable literals) {
        literals.forEach((long id) -> {
            try {
                Validity.check(asserted.term(id), cancellation);
            } catch (GeometryException fault) {
                asserted.each(
                        TripleView.ANY,
                        TripleView.ANY,
                        id,
                        (s, p, o) -> report(FactDecoder.fact(asserted, s, p, o), fault));
            }
        });
    }

    private void report(Fact triple, GeometryException fault) {
        String kind = switch (fault.kind()) {
            case ILL_FORMED -> "ill-formed-geometry";
            case INVALID -> "invalid-geometry";
            case UNSUPPORTED -> "unknown-reference-system";
            case TOO_LARGE -> "geometry-too-large";
        };
        String state = switch (fault.kind()) {
            case ILL_FORMED -> "that are ill-formed";
            case INVALID -> "that are invalid";
            case UNSUPPORTED, TOO_LARGE -> "that no function accepts";
        };
        // The reason may quote the literal, whose braces must not be taken for the place of a term.
        String reason = Ascii.truncate(fault.getMessage(), 300, "...").replace("{}", "{ }");
        out.accept(new Finding(
                Finding.Severity.FINDING,
                kind,
                triple.subject(),
                "{} has geometries " + state + ": " + reason,
                List.of(triple.predicate()),
                List.of(triple)));
    }
}
