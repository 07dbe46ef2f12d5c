package dev.thence.semantics.check;

import static java.util.Objects.requireNonNull;

import dev.thence.Regime;
import dev.thence.reason.rdfs.Triple;
import dev.thence.reason.rules.model.Derivation;
import dev.thence.semantics.Fact;
import dev.thence.semantics.Finding;
import dev.thence.semantics.proof.RuleProver;
import dev.thence.sparql.budget.Budget;
import dev.thence.store.layer.Snapshot;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.model.Value;

/** Finds what OWL 2 RL's rules make inconsistent, with the asserted triples that are responsible. */
public final class OwlContradictions {
    /**
     * What each rule has found. Its terms are named by a premise's number, from the end, and a place in that premise.
     */
    private static final Map<String, String> TOPICS = Map.ofEntries(
            Map.entry("eq-diff1", "names are the same, and are said to be different"),
            Map.entry("eq-diff2", "names are the same, and are listed as all different"),
            Map.entry("eq-diff3", "names are the same, and are listed as all different"),
            Map.entry("prp-irp", "{1p} is irreflexive, but leads from a node to itself"),
            Map.entry("prp-asyp", "{1p} is asymmetric, but holds in both directions"),
            Map.entry("prp-pdw", "{2p} and {1p} are disjoint, but link the same nodes"),
            Map.entry("prp-adp", "{2p} and {1p} are disjoint, but link the same nodes"),
            Map.entry("prp-npa1", "a triple with {1p} holds, and is said not to"),
            Map.entry("prp-npa2", "a triple with {1p} holds, and is said not to"),
            Map.entry("cls-nothing2", "nodes are of the empty class {1o}"),
            Map.entry("cls-com", "nodes are of {2o} and of its complement {1o}"),
            Map.entry("cls-maxc1", "nodes have a value of {1p}, and may have none"),
            Map.entry("cls-maxqc1", "nodes have a value of {2p} that is of {1o}, and may have none"),
            Map.entry("cls-maxqc2", "nodes have a value of {1p}, and may have none"),
            Map.entry("cax-dw", "nodes are of the disjoint classes {2o} and {1o}"),
            Map.entry("cax-adc", "nodes are of the disjoint classes {2o} and {1o}"),
            Map.entry("dt-not-type", "values must be of {1o}, and are not"),
            Map.entry("dt-diff", "literals with different values must be the same"));

    private static final Pattern TERM = Pattern.compile("\\{(\\d)([po])}");

    private final RuleProver prover;
    private final Consumer<Finding> out;

    /** Symmetric rules find each clash twice. */
    private final Set<Set<Fact>> reported = new HashSet<>();

    /** The snapshot must have the regime's facts, with those of the datatype rules. */
    public OwlContradictions(Snapshot snapshot, Regime regime, Budget budget, Consumer<Finding> out) {
        this.prover = new RuleProver(snapshot, regime, budget);
        this.out = out;
    }

    /** Reports all but the known inconsistencies, which are given by their triples. */
    public void run(Collection<? extends Collection<Fact>> known) {
        known.forEach(triples -> reported.add(Set.copyOf(triples)));
        prover.inconsistencies(this::report);
    }

    private void report(Derivation clash) {
        List<Triple> premises = clash.premises();
        Set<Fact> responsible = new LinkedHashSet<>();
        for (int i = premises.size() - 1; i >= 0; i--) {
            responsible.addAll(prover.prove(premises.get(i)).assertions());
        }
        if (reported.size() > 100_000) {
            reported.clear();
        }
        if (reported.add(responsible)) {
            List<Value> terms = new ArrayList<>();
            String topic = TERM.matcher(requireNonNull(TOPICS.get(clash.rule())))
                    .replaceAll(place -> {
                        Fact premise = prover.fact(premises.get(premises.size() - Integer.parseInt(place.group(1))));
                        terms.add(place.group(2).equals("p") ? premise.predicate() : premise.object());
                        return "{}";
                    });
            Value focus = prover.fact(premises.get(premises.size() - 1)).subject();
            out.accept(new Finding(
                    Finding.Severity.INCONSISTENCY, clash.rule(), focus, topic, terms, List.copyOf(responsible)));
        }
    }
}
