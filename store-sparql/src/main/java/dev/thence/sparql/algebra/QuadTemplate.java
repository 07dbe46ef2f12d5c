package dev.thence.sparql.algebra;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A triple to be made from each solution. A blank node in it stands for a new one in each. */
public record QuadTemplate(
        Term subject, Term predicate, Term object, @Nullable Term graph) {
    public static VarSet variables(List<QuadTemplate> template) {
        VarSet all = VarSet.EMPTY;
        for (QuadTemplate quad : template) {
            all = all.union(quad.subject.variables())
                    .with(quad.predicate)
                    .union(quad.object.variables())
                    .with(quad.graph);
        }
        return all;
    }
}
