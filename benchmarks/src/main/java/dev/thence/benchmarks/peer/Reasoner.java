package dev.thence.benchmarks.peer;

import dev.thence.Regime;
import java.util.List;
import java.util.function.Consumer;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Statement;
import org.jspecify.annotations.Nullable;

/** A reasoner that is timed only for working out a closure. */
abstract class Reasoner implements Contender {
    @Override
    public final void query(String text, Regime regime, Consumer<@Nullable String> terms) {
        throw new UnsupportedOperationException("a reasoner is measured for its load only");
    }

    @Override
    public final void change(List<Statement> removed, List<Statement> added) {
        throw new UnsupportedOperationException("a reasoner is measured for its load only");
    }

    @Override
    public final void drop(IRI graph) {
        change(List.of(), List.of());
    }

    @Override
    public final void close() {
        // Nothing is kept.
    }
}
