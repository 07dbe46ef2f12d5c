package dev.thence.semantics.proof;

import static java.util.Objects.requireNonNull;

import dev.thence.Regime;
import dev.thence.dictionary.Dictionary;
import dev.thence.quad.Scan;
import dev.thence.reason.rdfs.Triple;
import dev.thence.reason.rules.eval.Derivations;
import dev.thence.reason.rules.model.Derivation;
import dev.thence.semantics.Fact;
import dev.thence.semantics.Proof;
import dev.thence.sparql.budget.Budget;
import dev.thence.store.layer.Snapshot;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * Proves a fact of any regime. It follows derivations down the ranks to the RDFS closure, where {@link RdfsProver}
 * takes over.
 */
public final class RuleProver {
    private final Dictionary terms;
    private final RdfsProver rdfs;
    private final @Nullable Derivations derivations;
    private final Map<Triple, Proof> proven = new HashMap<>();

    /** The snapshot must have the regime's facts. */
    public RuleProver(Snapshot snapshot, Regime regime, Budget budget) {
        this.terms = snapshot.dictionary();
        this.rdfs = new RdfsProver(snapshot, budget);
        this.derivations = snapshot.derivations(regime, budget);
    }

    /** The fact must hold. A chain may be thousands of steps long, so this keeps a stack of its own. */
    public Proof prove(Triple goal) {
        Map<Triple, Optional<Derivation>> steps = new HashMap<>();
        Deque<Triple> open = new ArrayDeque<>(List.of(goal));
        while (!open.isEmpty()) {
            Triple fact = open.element();
            Derivation step = proven.containsKey(fact) || derivations == null
                    ? null
                    : steps.computeIfAbsent(fact, derivations::of).orElse(null);
            List<Triple> missing = step == null
                    ? List.of()
                    : step.premises().stream()
                            .filter(each -> !proven.containsKey(each))
                            .toList();
            missing.forEach(open::push);
            if (missing.isEmpty()) {
                proven.computeIfAbsent(open.pop(), done -> step == null ? rdfs.prove(done) : proof(done, step));
            }
        }
        return requireNonNull(proven.get(goal));
    }

    private Proof proof(Triple fact, Derivation step) {
        List<Proof> premises = new ArrayList<>();
        step.premises().forEach(premise -> premises.add(proven.get(premise)));
        step.absent().forEach(pattern -> premises.add(new Proof(fact(pattern), Proof.ABSENT, List.of(), List.of())));
        return new Proof(fact(fact), step.rule(), List.copyOf(premises), List.of());
    }

    public Fact fact(Triple triple) {
        return new Fact(term(triple.s()), term(triple.p()), term(triple.o()));
    }

    private Value term(long id) {
        return id == Scan.ANY ? Proof.ANYTHING : derivations == null ? terms.term(id) : derivations.term(id);
    }

    /** Gives each application of a rule that concludes false. */
    public void inconsistencies(Consumer<Derivation> out) {
        if (derivations != null) {
            derivations.inconsistencies(step -> {
                out.accept(step);
                if (proven.size() > 100_000) {
                    proven.clear();
                }
            });
        }
    }
}
