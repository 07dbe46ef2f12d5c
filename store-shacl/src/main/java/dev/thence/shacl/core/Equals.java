package dev.thence.shacl.core;

import dev.thence.shacl.data.Walk;
import dev.thence.shacl.model.Check;
import dev.thence.shacl.model.Constraint;
import dev.thence.shacl.model.Paths;
import dev.thence.shacl.model.Read;
import dev.thence.sparql.algebra.PropertyPath;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.function.Consumer;
import java.util.function.Function;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.SHACL;

/** {@code sh:equals}. It fails for each node that only one of the two sides has. */
public record Equals(IRI other) implements Constraint {
    @Override
    public IRI component() {
        return SHACL.EQUALS_CONSTRAINT_COMPONENT;
    }

    @Override
    public String requirement(Function<Value, String> notation) {
        return "have the same values as " + notation.apply(other);
    }

    @Override
    public Check bind(Context context) {
        Walk walk = Walk.of(new PropertyPath.Link(other), true, context.data());
        return focus -> {
            LongArrayList others = walk.from(focus.node);
            if (!others.equals(focus.values)) {
                Check.ofEachValue(new LongOpenHashSet(others)::contains).run(focus);
                others.longStream().filter(value -> !focus.hasValue(value)).forEach(focus::fail);
            }
        };
    }

    @Override
    public void reads(PropertyPath toValues, Consumer<Read> out) {
        out.accept(new Read.Link(Paths.SELF, other, true, null));
    }
}
