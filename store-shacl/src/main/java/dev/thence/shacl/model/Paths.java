package dev.thence.shacl.model;

import dev.thence.sparql.algebra.PropertyPath;
import java.util.List;
import java.util.function.Function;
import org.eclipse.rdf4j.model.Value;

/** Makes and writes paths. SHACL's are those of SPARQL, without negated sets. */
public final class Paths {
    /** Leads from each node to itself. */
    public static final PropertyPath SELF = new PropertyPath.Chain(List.of());

    /** One triple with any predicate. */
    public static final PropertyPath ANY_LINK = new PropertyPath.Negated(List.of());

    private Paths() {}

    public static PropertyPath then(PropertyPath first, PropertyPath second) {
        return first.equals(SELF) ? second : new PropertyPath.Chain(List.of(first, second));
    }

    /** In SPARQL's syntax, with brackets around every part that is not one triple. */
    public static String text(PropertyPath path, Function<Value, String> notation) {
        if (path instanceof PropertyPath.Link link) {
            return notation.apply(link.predicate());
        }
        List<String> parts =
                path.parts().stream().map(part -> text(part, notation)).toList();
        if (path instanceof PropertyPath.Inverse inverse) {
            return inverse.path() instanceof PropertyPath.Inverse ? "^(" + parts.get(0) + ")" : "^" + parts.get(0);
        }
        if (path instanceof PropertyPath.Repeat repeat) {
            return "(" + parts.get(0) + ")" + (!repeat.many() ? "?" : repeat.zero() ? "*" : "+");
        }
        return "(" + String.join(path instanceof PropertyPath.Chain ? "/" : "|", parts) + ")";
    }
}
