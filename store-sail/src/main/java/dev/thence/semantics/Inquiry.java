package dev.thence.semantics;

import dev.thence.Regime;
import dev.thence.closure.Triple;
import dev.thence.query.Budget;
import dev.thence.query.Evaluation;
import dev.thence.store.Snapshot;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.common.annotation.InternalUseOnly;
import org.eclipse.rdf4j.common.iteration.CloseableIteration;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.impl.EmptyBindingSet;
import org.eclipse.rdf4j.query.parser.ParsedQuery;

/** Questions about one state of a store. Get one from {@code ThenceConnection.inquire()}, and close it. */
public final class Inquiry implements AutoCloseable {
    private final Snapshot snapshot;
    private final Budget budget;

    /** Takes over the caller's hold on the snapshot. */
    @InternalUseOnly
    public Inquiry(Snapshot snapshot, Budget budget) {
        this.snapshot = snapshot;
        this.budget = budget;
    }

    /** The caller closes it. */
    @InternalUseOnly
    public Snapshot snapshot() {
        return snapshot.retain();
    }

    private Optional<Triple> ifItHolds(Statement triple) {
        View view = new View(snapshot, Regime.RDFS, budget);
        return Optional.of(new Triple(
                        view.id(triple.getSubject()), view.id(triple.getPredicate()), view.id(triple.getObject())))
                .filter(ids -> view.holds(ids.s(), ids.p(), ids.o()));
    }

    /** A proof with the fewest steps that a triple holds under RDFS, in any graph. Empty if it does not hold. */
    public Optional<Proof> explain(Statement triple) {
        return ifItHolds(triple).map(new Prover(snapshot, budget)::prove);
    }

    /** Gives every asserted quad and axiom that supports a triple, as a proof of one step. Without them all, it is gone. */
    public void sources(Statement triple, Consumer<Proof> out) {
        ifItHolds(triple).ifPresent(ids -> new Prover(snapshot, budget).sources(ids, out));
    }

    /** Gives the inconsistencies under a regime, and then the findings, which are the same under every regime. */
    public void check(Regime regime, Datatypes datatypes, Consumer<Finding> out) {
        new Clashes(snapshot, regime, datatypes, budget, out).run();
        View asserted = new View(snapshot, Regime.SIMPLE, budget);
        View closed = new View(snapshot, Regime.RDFS, budget);
        new Structures(asserted, closed, new Prover(snapshot, budget), out).run();
        new Usage(asserted, closed, datatypes, out).run();
    }

    /** Gives a finding for each row of a user's rule. */
    public void check(Regime regime, UserRule rule, Consumer<Finding> out) {
        ParsedQuery query = rule.parse(snapshot.summary().namespaces());
        List<String> names = List.copyOf(query.getTupleExpr().getBindingNames());
        try (CloseableIteration<BindingSet> rows = Evaluation.start(
                snapshot.retain(),
                new Evaluation.Settings(regime, budget),
                query.getTupleExpr(),
                query.getDataset(),
                EmptyBindingSet.getInstance())) {
            rows.forEachRemaining(row -> {
                List<String> bound = names.stream().filter(row::hasBinding).toList();
                Value focus = row.hasBinding("focus")
                        ? row.getValue("focus")
                        : bound.stream()
                                .filter(name -> !name.equals("message"))
                                .findFirst()
                                .map(row::getValue)
                                .orElse(null);
                List<String> shown = row.hasBinding("message") ? List.of() : bound;
                String topic = row.hasBinding("message")
                        ? row.getValue("message").stringValue()
                        : shown.stream().map(name -> "?" + name + " = {}").collect(Collectors.joining(", "));
                out.accept(new Finding(
                        Finding.Severity.FINDING,
                        rule.name(),
                        focus,
                        topic,
                        shown.stream().map(row::getValue).toList(),
                        List.of()));
            });
        }
    }

    @Override
    public void close() {
        snapshot.close();
    }
}
