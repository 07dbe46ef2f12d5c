package dev.thence.sparql.data;

import dev.thence.Regime;
import dev.thence.quad.GraphSet;
import dev.thence.quad.Scan;
import dev.thence.quad.TripleTerms;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.store.layer.QuadPattern;
import dev.thence.store.layer.Snapshot;
import java.util.List;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * The triples that a pattern is matched in: those of the default graph, of the named graphs, or of a
 * {@link PseudoGraph}.
 */
public final class GraphSource {
    /**
     * Two sources with equal contents give the same rows in one snapshot.
     *
     * @param merged whether the graphs are read as one, in which a triple counts once and has no graph
     * @param inferredOnly whether the triples that are asserted in one of the graphs are left out
     * @param ofTerms whether it has the {@link TripleTerms}, and no facts
     */
    public record Content(GraphSet graphs, Regime regime, boolean merged, boolean inferredOnly, boolean ofTerms) {}

    private final Snapshot snapshot;
    private final QueryDataset.View view;
    private final Content content;
    /** The names of the graphs, in which null is the unnamed one. The list is null if there are too many to list. */
    private final @Nullable List<@Nullable Value> names;

    GraphSource(Snapshot snapshot, QueryDataset.View view, Content content, @Nullable List<@Nullable Value> names) {
        this.snapshot = snapshot;
        this.view = view;
        this.content = content;
        this.names = names;
    }

    /** The same graphs, with only their asserted triples or only their inferred ones. */
    GraphSource only(PseudoGraph kind) {
        boolean inferred = kind == PseudoGraph.IMPLICIT;
        return new GraphSource(
                snapshot,
                view,
                new Content(content.graphs, inferred ? content.regime : Regime.SIMPLE, content.merged, inferred, false),
                names);
    }

    public Content content() {
        return content;
    }

    public Snapshot snapshot() {
        return snapshot;
    }

    @Nullable
    List<@Nullable Value> names() {
        return names;
    }

    public Scan scan() {
        if (content.ofTerms) {
            return new TripleTerms(snapshot).scan();
        }
        Scan scan = new Scan(snapshot, content.regime, content.graphs, content.merged);
        return content.inferredOnly ? scan.without(new Scan(snapshot, Regime.SIMPLE, content.graphs, true)) : scan;
    }

    /** What to open a scan with for a place of a pattern. It is {@link Scan#ANY} unless a constant is there. */
    public long id(Pattern.Triple pattern, int place) {
        return pattern.at(place) instanceof Constant constant && !(place == Scan.GRAPH && content.merged)
                ? snapshot.dictionary().id(constant.value())
                : Scan.ANY;
    }

    /** Reports a seek, if the transaction is to hear of each. */
    public void observe(
            @Nullable Value subject, @Nullable Value predicate, @Nullable Value object, @Nullable Value graph) {
        if (view.watch() == QueryDataset.ReadTracking.SEEKS) {
            report(subject, predicate, object, graph);
        }
    }

    /** Reports a pattern as read. Null is any term. A pattern that nothing could ever match is left out. */
    public void report(
            @Nullable Value subject, @Nullable Value predicate, @Nullable Value object, @Nullable Value graph) {
        if (content.ofTerms) {
            // A commit could add a match by using such a term anywhere.
            view.observer().accept(new QuadPattern(null, null, null, null, view.regime()));
        } else if (!(subject instanceof Literal)
                && (predicate == null || predicate.isIRI())
                && !(graph instanceof Literal)) {
            List<@Nullable Value> graphs = graph == null || content.merged ? names : List.of(graph);
            view.observer().accept(new QuadPattern(subject, predicate, object, graphs, content.regime));
            if (content.inferredOnly) {
                view.observer().accept(new QuadPattern(subject, predicate, object, graphs, Regime.SIMPLE));
            }
        }
    }
}
