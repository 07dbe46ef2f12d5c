package dev.thence.sparql.data;

import dev.thence.dictionary.Dictionary;
import dev.thence.quad.Scan;
import dev.thence.store.layer.Snapshot;
import dev.thence.term.Ids;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.jspecify.annotations.Nullable;

/** The statements that match a pattern, decoded as they are read. */
public final class StatementIteration extends SnapshotIteration<Statement> {
    private final Dictionary terms;
    private final Scan scan;
    private final Runnable whenClosed;

    public StatementIteration(Snapshot snapshot, Scan scan, Runnable whenClosed) {
        this.terms = snapshot.dictionary();
        this.scan = scan;
        this.whenClosed = whenClosed;
    }

    @Override
    protected @Nullable Statement read() {
        if (!scan.next()) {
            return null;
        }
        long graph = scan.get(Scan.GRAPH);
        return SimpleValueFactory.getInstance()
                .createStatement(
                        (Resource) terms.term(scan.get(0)),
                        (IRI) terms.term(scan.get(1)),
                        terms.term(scan.get(2)),
                        graph == Ids.NONE ? null : (Resource) terms.term(graph));
    }

    @Override
    protected void release() {
        whenClosed.run();
    }
}
