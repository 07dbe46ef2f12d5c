package dev.thence.benchmarks.peer;

import dev.thence.Regime;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Statement;
import org.jspecify.annotations.Nullable;

/** What the benchmark asks of a store. Every write is one transaction, durable where the store is persistent. */
public interface Contender extends AutoCloseable {
    void load(List<Path> files) throws IOException;

    /** Parses and runs a query, and gives the text of every term of every row or triple. Null ends a row. */
    void query(String text, Regime regime, Consumer<@Nullable String> terms);

    /** What is timed: runs a query, and reads all of its answer. */
    default void read(String text, Regime regime) {
        long[] characters = {0};
        query(text, regime, term -> characters[0] += term == null ? 0 : term.length());
    }

    void change(List<Statement> removed, List<Statement> added);

    void drop(IRI graph);

    @Override
    void close();
}
