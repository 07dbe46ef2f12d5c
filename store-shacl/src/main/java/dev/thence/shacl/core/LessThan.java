package dev.thence.shacl.core;

import dev.thence.shacl.data.DataGraph;
import dev.thence.shacl.data.Walk;
import dev.thence.shacl.model.Check;
import dev.thence.shacl.model.Constraint;
import dev.thence.shacl.model.Paths;
import dev.thence.shacl.model.Read;
import dev.thence.sparql.algebra.Builtin;
import dev.thence.sparql.algebra.PropertyPath;
import dev.thence.sparql.expr.TermTests;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.function.Consumer;
import java.util.function.Function;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.SHACL;

/** {@code sh:lessThan} or {@code sh:lessThanOrEquals}. It fails once for each pair that is out of order. */
public record LessThan(Builtin operator, IRI other) implements Constraint {
    @Override
    public IRI component() {
        return operator == Builtin.LESS
                ? SHACL.LESS_THAN_CONSTRAINT_COMPONENT
                : SHACL.LESS_THAN_OR_EQUALS_CONSTRAINT_COMPONENT;
    }

    @Override
    public String requirement(Function<Value, String> notation) {
        return "be " + operator.symbol + " each value of " + notation.apply(other);
    }

    @Override
    public Check bind(Context context) {
        DataGraph data = context.data();
        Walk walk = Walk.of(new PropertyPath.Link(other), true, data);
        return focus -> {
            for (long bound : focus.values.isEmpty() ? LongList.of() : walk.from(focus.node)) {
                data.meter.tick();
                Value term = data.terms.term(bound);
                Check.ofEachValue(value -> TermTests.compares(data.terms.term(value), operator, term))
                        .run(focus);
            }
        };
    }

    @Override
    public void reads(PropertyPath toValues, Consumer<Read> out) {
        out.accept(new Read.Link(Paths.SELF, other, true, null));
    }
}
