package dev.thence.transfer;

import com.google.common.collect.Iterators;
import dev.thence.Regime;
import dev.thence.io.write.Format;
import dev.thence.io.write.StatementWriter;
import dev.thence.sparql.data.StatementIteration;
import dev.thence.store.layer.QuadPattern;
import dev.thence.store.layer.Snapshot;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Iterator;
import java.util.List;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Statements;
import org.jspecify.annotations.Nullable;

/** Writes out a store or one of its graphs. */
public final class Export {
    private Export() {}

    /** Null graphs means all. A syntax with no graphs gets their union, each triple once. */
    public static void write(
            Snapshot snapshot,
            @Nullable List<@Nullable Value> graphs,
            Regime regime,
            Format format,
            boolean withNames,
            OutputStream out)
            throws IOException {
        boolean named = withNames && format.hasGraphs();
        Iterator<Statement> quads = new StatementIteration(
                snapshot, new QuadPattern(null, null, null, graphs, regime).scan(snapshot, !named), () -> {});
        StatementWriter.write(
                named ? quads : Iterators.transform(quads, Statements::stripContext),
                format,
                snapshot.summary().namespaces(),
                out);
    }
}
