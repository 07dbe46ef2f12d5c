package dev.thence.semantics;

import dev.thence.Regime;
import dev.thence.quad.GraphSet;
import dev.thence.quad.Scan;
import dev.thence.quad.TripleTerms;
import dev.thence.quad.TripleView;
import dev.thence.reason.rdfs.Triple;
import dev.thence.semantics.check.ClassExpressions;
import dev.thence.semantics.check.ContainerCheck;
import dev.thence.semantics.check.DatatypeClashes;
import dev.thence.semantics.check.DomainRangeCheck;
import dev.thence.semantics.check.GeometryCheck;
import dev.thence.semantics.check.HierarchyCycleCheck;
import dev.thence.semantics.check.MissingImports;
import dev.thence.semantics.check.OwlContradictions;
import dev.thence.semantics.check.ProfileCheck;
import dev.thence.semantics.check.ReificationCheck;
import dev.thence.semantics.proof.RdfsProver;
import dev.thence.semantics.proof.RuleProver;
import dev.thence.shacl.Shapes;
import dev.thence.shacl.Validation;
import dev.thence.shacl.ValidationResult;
import dev.thence.shacl.keep.OwnShapes;
import dev.thence.sparql.Evaluation;
import dev.thence.sparql.algebra.Query;
import dev.thence.sparql.budget.Budget;
import dev.thence.store.Store;
import dev.thence.store.layer.Setting;
import dev.thence.store.layer.Snapshot;
import dev.thence.term.Ids;
import dev.thence.term.Rdf12;
import java.util.ArrayList;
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
import org.jspecify.annotations.Nullable;

/** Questions about one state of a store. Get one from {@code ThenceConnection.inquire()}, and close it. */
public final class Inquiry implements AutoCloseable {
    private final Store store;
    private final Snapshot snapshot;
    private final Budget budget;
    private final String shapesText;

    /** It remembers the proofs of the schema's derived edges from one question to the next. */
    private @Nullable RdfsProver rdfs;

    /** Takes over the caller's hold on the snapshot. */
    @InternalUseOnly
    public Inquiry(Store store, Snapshot snapshot, Budget budget) {
        this(store, snapshot, Setting.SHAPES.in(snapshot.summary()), budget);
    }

    /** The same within a transaction, which may have set other shapes. */
    @InternalUseOnly
    public Inquiry(Store store, Snapshot snapshot, String shapesText, Budget budget) {
        this.shapesText = shapesText;
        this.store = store;
        this.snapshot = snapshot;
        this.budget = budget;
    }

    private Snapshot under(Regime regime) {
        return store.under(regime, snapshot.retain(), budget);
    }

    /** The caller closes it. */
    @InternalUseOnly
    public Snapshot snapshot() {
        return snapshot.retain();
    }

    private Optional<Triple> ifItHolds(Statement triple, Snapshot closed, Regime regime) {
        TripleView view = new TripleView(closed, regime, budget);
        return Optional.of(new Triple(
                        view.id(triple.getSubject()), view.id(triple.getPredicate()), view.id(triple.getObject())))
                .filter(ids -> view.holds(ids.s(), ids.p(), ids.o()));
    }

    /** A proof with the fewest steps that a triple holds under RDFS, in any graph. Empty if it does not hold. */
    public Optional<Proof> explain(Statement triple) {
        return explain(triple, Regime.RDFS);
    }

    /**
     * A proof that a triple holds under a regime, in any graph. Beyond RDFS it is short, but need not be the shortest.
     */
    public Optional<Proof> explain(Statement triple, Regime regime) {
        if (regime == Regime.RDFS) {
            return ifItHolds(triple, snapshot, regime).map(this::proveUnderRdfs);
        }
        try (Snapshot closed = under(regime)) {
            return ifItHolds(triple, closed, regime).map(ids -> new RuleProver(closed, regime, budget).prove(ids));
        }
    }

    /**
     * What is asserted about a triple, in any graph: for each of its reifiers, the triple that links the reifier to it, and
     * then the reifier's other triples. It gives no more than a limit.
     */
    public List<Fact> annotations(Fact triple, int limit) {
        TripleView asserted = new TripleView(snapshot, Regime.SIMPLE, budget);
        Value term = Rdf12.depth(triple.object()) < Rdf12.MAX_DEPTH
                ? Rdf12.triple(triple.subject(), triple.predicate(), triple.object())
                : null;
        List<Fact> found = new ArrayList<>();
        if (term == null || new TripleTerms(snapshot).isEmpty()) {
            return found;
        }
        Scan reifiers = new Scan(snapshot, Regime.SIMPLE, GraphSet.ALL, true)
                .open(Scan.ANY, Ids.REIFIES, asserted.id(term), Scan.ANY);
        Scan about = new Scan(snapshot, Regime.SIMPLE, GraphSet.ALL, true);
        while (found.size() < limit && reifiers.next()) {
            Value reifier = asserted.term(reifiers.get(0));
            found.add(new Fact(reifier, Rdf12.REIFIES, term));
            for (about.open(reifiers.get(0), Scan.ANY, Scan.ANY, Scan.ANY); found.size() < limit && about.next(); ) {
                budget.check();
                if (about.get(1) != Ids.REIFIES) {
                    found.add(new Fact(reifier, asserted.term(about.get(1)), asserted.term(about.get(2))));
                }
            }
        }
        return found;
    }

    private synchronized Proof proveUnderRdfs(Triple goal) {
        rdfs = rdfs == null ? new RdfsProver(snapshot, budget) : rdfs;
        return rdfs.prove(goal);
    }

    /**
     * Gives every asserted quad and axiom that supports a triple under RDFS, as a proof of one step. Without them all,
     * it is gone.
     */
    public void sources(Statement triple, Consumer<Proof> out) {
        ifItHolds(triple, snapshot, Regime.RDFS).ifPresent(ids -> new RdfsProver(snapshot, budget).sources(ids, out));
    }

    /** Gives the inconsistencies under a regime, and then the findings. Under OWL 2 RL those name the axioms outside it too. */
    public void check(Regime regime, Datatypes datatypes, Consumer<Finding> out) {
        boolean beyondRdfs = regime == Regime.OWL_RL || regime == Regime.RULES;
        List<List<Fact>> known = new ArrayList<>();
        Consumer<Finding> noted =
                out.andThen(clash -> known.addAll(known.size() < 100_000 ? List.of(clash.triples()) : List.of()));
        DatatypeClashes clashes =
                new DatatypeClashes(snapshot, beyondRdfs ? Regime.RDFS : regime, datatypes, budget, noted);
        clashes.run();
        if (regime == Regime.OWL_RL || (beyondRdfs && snapshot.maintained() == Regime.OWL_RL)) {
            try (Snapshot closed = store.withDatatypes(regime, snapshot, datatypes.iris(), budget)) {
                new OwlContradictions(closed, regime, budget, out).run(known);
            }
        }
        TripleView asserted = new TripleView(snapshot, Regime.SIMPLE, budget);
        TripleView closed = new TripleView(snapshot, Regime.RDFS, budget);
        MissingImports imports = new MissingImports(asserted);
        imports.report(out);
        RdfsProver prover = new RdfsProver(snapshot, budget);
        new HierarchyCycleCheck(asserted, closed, prover, out).run();
        new ContainerCheck(asserted, closed, out).run();
        if (!clashes.geometries().isEmpty()) {
            new GeometryCheck(asserted, budget, out).run(clashes.geometries());
        }
        new ReificationCheck(asserted, closed, prover, out).run();
        new DomainRangeCheck(asserted, closed, imports, datatypes, out).run();
        if (regime == Regime.OWL_RL || (beyondRdfs && snapshot.maintained() == Regime.OWL_RL)) {
            new ProfileCheck(asserted, out).run();
        }
    }

    /** Validates against any shapes. Close the validation. */
    public Validation validate(Shapes shapes) {
        return Validation.of(store, snapshot, shapes, null, budget);
    }

    /** Validates one node, against those of the shapes that target it. */
    public Validation validate(Shapes shapes, Value node) {
        return Validation.of(store, snapshot, shapes, node, budget);
    }

    /** Gives the results of the store's own shapes, of which there are none if it has no shapes. */
    public Validation validate() {
        Shapes own = shapes().orElseGet(() -> Shapes.of(List.of()));
        return shapesText.equals(Setting.SHAPES.in(snapshot.summary()))
                ? Validation.kept(store, snapshot, own, budget)
                : validate(own);
    }

    /** The store's own shapes, if it has any. */
    public Optional<Shapes> shapes() {
        return OwnShapes.of(shapesText, snapshot);
    }

    /** Proofs of the inferred triples on which a result rests, or of the first 20 of them. */
    public List<Proof> explain(ValidationResult result) {
        return Validation.inferredTriples(store, snapshot, result, budget).stream()
                .flatMap(triple -> explain(triple, result.regime()).stream())
                .toList();
    }

    /** It may be used until this is closed. */
    @InternalUseOnly
    public ClassExpressions classExpressions() {
        return new ClassExpressions(new TripleView(snapshot, Regime.SIMPLE, budget));
    }

    /** Gives a finding for each row of a user's rule. */
    public void check(Regime regime, UserRule rule, Consumer<Finding> out) {
        Query query = rule.parse(snapshot.summary().namespaces());
        List<String> names = query.names();
        try (CloseableIteration<BindingSet> rows = Evaluation.start(
                under(regime), Evaluation.Settings.local(regime, budget), query, null, EmptyBindingSet.getInstance())) {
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
