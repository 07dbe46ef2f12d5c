package dev.thence.semantics;

import com.google.common.collect.Iterables;
import com.google.common.collect.Streams;
import dev.thence.InputException;
import dev.thence.Regime;
import dev.thence.StoreException;
import dev.thence.semantics.check.DatatypeClashes;
import dev.thence.semantics.check.OwlContradictions;
import dev.thence.semantics.check.PremiseClosure;
import dev.thence.sparql.budget.Budget;
import dev.thence.store.Isolation;
import dev.thence.store.Store;
import dev.thence.store.Transaction;
import dev.thence.store.layer.Snapshot;
import dev.thence.term.Rdf12;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.commons.io.FileUtils;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.util.Values;

/**
 * Decides whether one graph entails another. Instances are immutable.
 *
 * <pre>{@code Entailment.under(Regime.RDFS).decide(premise, conclusion).entailed()}</pre>
 */
public final class Entailment {
    private final Regime regime;
    private final Datatypes datatypes;
    private final boolean extensional;
    private final Duration timeout;

    private Entailment(Regime regime, Datatypes datatypes, boolean extensional, Duration timeout) {
        this.regime = regime;
        this.datatypes = datatypes;
        this.extensional = extensional;
        this.timeout = timeout;
    }

    /** With the regime's {@linkplain Datatypes#defaultFor usual datatypes}, and a time limit of a minute. */
    public static Entailment under(Regime regime) {
        // A premise is no store, and has no rules of its own.
        return new Entailment(
                regime == Regime.RULES ? Regime.RDFS : regime,
                Datatypes.defaultFor(regime),
                false,
                Duration.ofMinutes(1));
    }

    public Entailment recognising(Datatypes recognised) {
        return new Entailment(regime, recognised, extensional, timeout);
    }

    /** Adds the optional rules ext1 to ext9 of the 2004 RDF Semantics, which need the regime RDFS. */
    public Entailment extensional() {
        if (regime != Regime.RDFS) {
            throw new InputException("the extensional rules extend rdfs, not " + regime);
        }
        return new Entailment(regime, datatypes, true, timeout);
    }

    /** Zero is no limit. Matching blank nodes is NP-complete, so some small graphs take very long. */
    public Entailment within(Duration limit) {
        return new Entailment(regime, datatypes, extensional, limit);
    }

    /**
     * Graph names are ignored. The conclusion's blank nodes are existential, and may stand for literals.
     *
     * @throws QueryInterruptedException at the time limit, when the answer is not known
     */
    public Verdict decide(Iterable<? extends Statement> premise, Iterable<? extends Statement> conclusion) {
        Path folder;
        try {
            folder = Files.createTempDirectory("thence");
        } catch (IOException e) {
            throw StoreException.cannot(
                    "create a folder in", FileUtils.getTempDirectory().toPath(), e);
        }
        Budget budget = new Budget(timeout);
        try (Store store = Store.create(folder);
                Transaction tempSpace = store.begin(Isolation.SNAPSHOT)) {
            TripleTermNodes spelt = new TripleTermNodes(premise, regime, datatypes);
            if (Streams.stream(Iterables.<Statement>concat(spelt.triples(), conclusion))
                    .flatMap(Conclusion::terms)
                    .anyMatch(Rdf12.PROPOSITION::equals)) {
                spelt.assumeProposition();
            }
            if (regime == Regime.OWL_RL) {
                return underOwl(store, tempSpace, spelt, conclusion, budget);
            }
            PremiseClosure given = new PremiseClosure(tempSpace, regime, datatypes, budget);
            spelt.triples().forEach(given::add);
            conclusion.forEach(triple -> Conclusion.terms(triple).forEach(given::mention));
            try (Snapshot closed = given.close(extensional)) {
                return given.clashes().isEmpty()
                        ? new Conclusion(conclusion)
                                .match(
                                        closed,
                                        regime,
                                        given::encode,
                                        term -> spelt.original(given.decode(term)),
                                        budget)
                        : new Verdict(List.copyOf(given.clashes()), Map.of(), List.of());
            }
        } finally {
            FileUtils.deleteQuietly(folder.toFile());
        }
    }

    /** The engine keeps triples that are not legal RDF, so literals need no stand-ins here. */
    private Verdict underOwl(
            Store store,
            Transaction tempSpace,
            TripleTermNodes premise,
            Iterable<? extends Statement> conclusion,
            Budget budget) {
        IRI mentions = Values.iri("urn:uuid:" + UUID.randomUUID());
        premise.triples()
                .forEach(triple -> tempSpace.add(triple.getSubject(), triple.getPredicate(), triple.getObject(), null));
        conclusion.forEach(triple -> Conclusion.terms(triple)
                .filter(term -> !term.isBNode()
                        && !(term instanceof Literal literal
                                && datatypes.recognises(literal.getDatatype())
                                && datatypes.value(literal) == null))
                .forEach(term -> tempSpace.add(mentions, mentions, term, null)));
        try (Snapshot given = tempSpace.snapshot();
                Snapshot closed = store.withDatatypes(regime, given, datatypes.iris(), budget)) {
            List<Finding> clashes = new ArrayList<>();
            new DatatypeClashes(given, Regime.RDFS, datatypes, budget, clashes::add).run();
            if (clashes.isEmpty()) {
                new OwlContradictions(closed, regime, budget, clashes::add).run(List.of());
            }
            return clashes.isEmpty()
                    ? new Conclusion(conclusion).match(closed, regime, term -> term, premise::original, budget)
                    : new Verdict(List.copyOf(clashes), Map.of(), List.of());
        }
    }
}
