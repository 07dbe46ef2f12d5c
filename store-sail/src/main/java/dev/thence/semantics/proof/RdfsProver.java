package dev.thence.semantics.proof;

import static java.util.Objects.requireNonNull;

import dev.thence.Regime;
import dev.thence.dictionary.Dictionary;
import dev.thence.quad.GraphSet;
import dev.thence.quad.Scan;
import dev.thence.reason.rdfs.Axioms;
import dev.thence.reason.rdfs.Consequences;
import dev.thence.reason.rdfs.QuadConsumer;
import dev.thence.reason.rdfs.RdfsRule;
import dev.thence.reason.rdfs.RdfsRules;
import dev.thence.reason.rdfs.SourceSearch;
import dev.thence.reason.rdfs.Triple;
import dev.thence.semantics.Fact;
import dev.thence.semantics.Proof;
import dev.thence.sparql.budget.Budget;
import dev.thence.store.layer.Snapshot;
import dev.thence.term.Ids;
import dev.thence.term.Vocabulary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.eclipse.rdf4j.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * Finds a proof with the fewest rule applications, by Dijkstra's search forward from the sources that could matter.
 *
 * <p>A step costs one, plus the proof of the edge that it walks. Most edges are asserted and cost nothing. One that is
 * derived is left out until it has a proof of its own, and the searches repeat until none improves. A proof is only
 * ever built from finished proofs, so it cannot be circular.
 */
public final class RdfsProver {
    /** Below this many sources, trying each is cheaper than finding out which are alike. */
    private static final int FEW = 64;

    /** A proof on ids. A leaf has no rule. */
    private record Step(
            Triple fact,
            @Nullable RdfsRule rule,
            @Nullable Step edge,
            @Nullable Step premise,
            long cost) {
        static Step leaf(Triple fact) {
            return new Step(fact, null, null, null, 0);
        }
    }

    private final Dictionary terms;
    private final Budget budget;
    private final SourceSearch support;
    private final Scan asserted;
    /** The derived edges that a search has met, each with its best proof so far. */
    private final Map<Triple, Optional<Step>> derived = new LinkedHashMap<>();

    /**
     * So many of them, from the first, have their shortest proofs. Their searches met no later edge, so those stay so.
     */
    private int settled;

    public RdfsProver(Snapshot snapshot, Budget budget) {
        this.terms = snapshot.dictionary();
        this.budget = budget;
        this.support = new SourceSearch(snapshot);
        this.asserted = new Scan(snapshot, Regime.SIMPLE, GraphSet.ALL, false);
    }

    /** The fact must hold. */
    public Proof prove(Triple goal) {
        return decode(settle(() -> search(goal)));
    }

    /** The asserted triples behind the edges that lead from a source to one of its consequences. */
    public Set<Fact> edgesBetween(Triple source, Triple goal) {
        Set<Fact> triples = new LinkedHashSet<>();
        for (Step step = settle(() -> new Search(goal, true).from(List.of(source)));
                step != null;
                step = step.premise) {
            if (step.edge != null) {
                triples.addAll(decode(step.edge).assertions());
            }
        }
        return triples;
    }

    private Step settle(Supplier<@Nullable Step> attempt) {
        Step best = attempt.get();
        for (int steady = settled; steady < derived.size(); best = attempt.get()) {
            steady = derived.size();
            for (Triple edge : derived.keySet().stream().skip(settled).toList()) {
                Step found = search(edge);
                if (found != null
                        && found.cost
                                < requireNonNull(derived.get(edge))
                                        .map(Step::cost)
                                        .orElse(Long.MAX_VALUE)) {
                    derived.put(edge, Optional.of(found));
                    steady = settled;
                }
            }
        }
        settled = derived.size();
        return requireNonNull(best, "a triple that holds has no proof");
    }

    private boolean isAsserted(Triple fact) {
        return asserted.open(fact.s(), fact.p(), fact.o(), Scan.ANY).next();
    }

    private boolean isGiven(Triple fact) {
        return isAsserted(fact) || Axioms.OF_RDFS.contains(fact) || fact.equals(Axioms.RANGE_OF_REIFIES);
    }

    private @Nullable Step search(Triple goal) {
        if (isGiven(goal)) {
            return Step.leaf(goal);
        }
        List<Triple> sources = new ArrayList<>();
        Set<Object> kinds = new HashSet<>();
        QuadConsumer collect = (s, p, o, g) -> {
            if (sources.size() < FEW || kinds.add(support.signature(goal, s, p, o))) {
                budget.check();
                sources.add(new Triple(s, p, o));
            }
        };
        support.mentioning(goal.s(), collect);
        boolean arises = support.canArise(goal.s());
        if (arises || Ids.serial(goal.s()) <= Vocabulary.TERMS.size() + Vocabulary.DATATYPES.size()) {
            sources.addAll(Axioms.OF_RDFS);
        }
        Step near = new Search(goal, arises).from(sources);
        // A distant source takes one step to bring the subject in, and another to say something of it.
        if (!arises || (near != null && near.cost <= 2)) {
            return near;
        }
        support.distant(goal, collect);
        return new Search(goal, true).from(sources);
    }

    private final class Search implements RdfsRules.Conclusions {
        private final Triple goal;
        /** False if a fact that does not mention the goal's subject can never lead back to it. */
        private final boolean wide;

        private final Map<Triple, Step> best = new HashMap<>();
        private final PriorityQueue<Step> frontier = new PriorityQueue<>(Comparator.comparingLong(Step::cost));
        private @Nullable Step current;

        Search(Triple goal, boolean wide) {
            this.goal = goal;
            this.wide = wide;
        }

        @Nullable
        Step from(List<Triple> sources) {
            RdfsRules rules = new RdfsRules(this::objects, this);
            sources.forEach(source -> offer(Step.leaf(source)));
            for (Step next = frontier.poll(); next != null; next = frontier.poll()) {
                Step found = best.get(goal);
                // Only an axiom about a term that is mentioned comes at no cost.
                if (found != null
                        && found.cost <= next.cost + (Ids.isMembership(goal.s()) || Ids.isRdf12Iri(goal.s()) ? 0 : 1)) {
                    break;
                }
                budget.check();
                current = next;
                rules.apply(next.fact.s(), next.fact.p(), next.fact.o());
            }
            return best.get(goal);
        }

        /** An asserted {@code subClassOf Resource} is no edge, since it adds nothing, but it can shorten a proof. */
        private long[] objects(long subject, long predicate) {
            long[] edges = support.schema().objects(subject, predicate);
            boolean shortcut = predicate == Vocabulary.SUB_CLASS_OF
                    && requireNonNull(current).fact.p() == predicate
                    && isAsserted(new Triple(subject, predicate, Vocabulary.RESOURCE));
            return shortcut
                    ? LongStream.concat(Arrays.stream(edges), LongStream.of(Vocabulary.RESOURCE))
                            .toArray()
                    : edges;
        }

        @Override
        public void accept(RdfsRule rule, long s, long p, long o) {
            Triple fact = new Triple(s, p, o);
            Step premise = requireNonNull(current);
            Step known = best.get(fact);
            if (rule == RdfsRule.AXIOM) {
                offer(Step.leaf(fact));
            } else if ((wide || fact.mentions(goal.s())) && (known == null || known.cost > premise.cost + 1)) {
                Triple edge = edgeOf(rule, premise.fact, fact);
                Step proven = edge == null ? null : proofOf(edge);
                if (edge == null || proven != null) {
                    offer(new Step(fact, rule, proven, premise, 1 + premise.cost + (proven == null ? 0 : proven.cost)));
                }
            }
        }

        private void offer(Step step) {
            Step known = best.get(step.fact);
            if (known == null || step.cost < known.cost) {
                best.put(step.fact, step);
                frontier.add(step);
            }
        }
    }

    private static @Nullable Triple edgeOf(RdfsRule rule, Triple premise, Triple conclusion) {
        return switch (rule) {
            case RDFS2 -> new Triple(premise.p(), Vocabulary.DOMAIN, conclusion.o());
            case RDFS3 -> new Triple(premise.p(), Vocabulary.RANGE, conclusion.o());
            case RDFS7 -> new Triple(premise.p(), Vocabulary.SUB_PROPERTY_OF, conclusion.p());
            case RDFS5 -> new Triple(premise.o(), Vocabulary.SUB_PROPERTY_OF, conclusion.o());
            case RDFS9, RDFS11 -> new Triple(premise.o(), Vocabulary.SUB_CLASS_OF, conclusion.o());
            default -> null;
        };
    }

    private @Nullable Step proofOf(Triple edge) {
        if (isGiven(edge)) {
            return Step.leaf(edge);
        }
        if (Ids.isMembership(edge.s()) && edge.p() == Vocabulary.SUB_PROPERTY_OF && edge.o() == Vocabulary.MEMBER) {
            return new Step(
                    edge,
                    RdfsRule.RDFS12,
                    null,
                    Step.leaf(new Triple(edge.s(), Vocabulary.TYPE, Vocabulary.MEMBERSHIP_PROPERTY)),
                    1);
        }
        return derived.computeIfAbsent(edge, key -> Optional.empty()).orElse(null);
    }

    private Fact decode(Triple fact) {
        return new Fact(terms.term(fact.s()), terms.term(fact.p()), terms.term(fact.o()));
    }

    private Proof decode(Step step) {
        budget.check();
        Triple fact = step.fact;
        if (step.rule == null || step.premise == null) {
            List<@Nullable Resource> graphs = new ArrayList<>();
            for (asserted.open(fact.s(), fact.p(), fact.o(), Scan.ANY); asserted.next(); ) {
                graphs.add(graph(asserted.get(Scan.GRAPH)));
            }
            return graphs.isEmpty()
                    ? axiom(fact)
                    : new Proof(decode(fact), Proof.ASSERTED, List.of(), Collections.unmodifiableList(graphs));
        }
        Proof premise = decode(step.premise);
        List<Proof> premises = step.edge == null
                ? List.of(premise)
                : (step.rule == RdfsRule.RDFS5 || step.rule == RdfsRule.RDFS11)
                        ? List.of(premise, decode(step.edge))
                        : List.of(decode(step.edge), premise);
        return new Proof(
                decode(fact),
                step.rule == RdfsRule.RDFD2 ? "rdfD2" : step.rule.name().toLowerCase(Locale.ROOT),
                premises,
                List.of());
    }

    private Proof axiom(Triple fact) {
        return new Proof(decode(fact), fact.o() == Vocabulary.DATATYPE ? "rdfs1" : Proof.AXIOM, List.of(), List.of());
    }

    private @Nullable Resource graph(long id) {
        return id == Ids.NONE ? null : (Resource) terms.term(id);
    }

    /** Gives each source of a fact as a proof of one step. */
    public void sources(Triple fact, Consumer<Proof> out) {
        support.sources(fact, (s, p, o, g) -> {
            budget.check();
            out.accept(new Proof(
                    decode(new Triple(s, p, o)), Proof.ASSERTED, List.of(), Collections.singletonList(graph(g))));
        });
        Axioms.OF_RDFS.stream()
                .filter(axiom -> new Consequences(axiom, support.schema()).contains(fact))
                .map(this::axiom)
                .forEach(out);
    }
}
