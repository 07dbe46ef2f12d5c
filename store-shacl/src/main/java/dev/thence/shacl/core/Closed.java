package dev.thence.shacl.core;

import dev.thence.quad.Scan;
import dev.thence.shacl.data.DataGraph;
import dev.thence.shacl.model.Check;
import dev.thence.shacl.model.Constraint;
import dev.thence.shacl.model.Failure;
import dev.thence.shacl.model.Read;
import dev.thence.sparql.algebra.PropertyPath;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.SHACL;

/** {@code sh:closed}, with the predicates that the shape names or ignores. It fails for each other triple of a value node. */
public record Closed(Set<IRI> allowed) implements Constraint {
    @Override
    public IRI component() {
        return SHACL.CLOSED_CONSTRAINT_COMPONENT;
    }

    @Override
    public String requirement(Function<Value, String> notation) {
        return "have no property that the shape does not name";
    }

    @Override
    public Check bind(Context context) {
        DataGraph data = context.data();
        LongSet ids = LongOpenHashSet.toSet(allowed.stream().mapToLong(data.terms::constant));
        return focus -> focus.values.forEach((long value) -> data.each(value, Scan.ANY, Scan.ANY, (s, p, o) -> {
            if (!ids.contains(p) && !focus.isSettled()) {
                focus.fail(new Failure.Detail((IRI) data.terms.term(p), data.terms.term(o), List.of(), null));
            }
        }));
    }

    @Override
    public void reads(PropertyPath toValues, Consumer<Read> out) {
        out.accept(new Read.Link(toValues, null, true, null));
    }
}
