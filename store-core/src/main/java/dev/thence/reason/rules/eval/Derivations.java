package dev.thence.reason.rules.eval;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Suppliers;
import com.google.common.collect.Lists;
import dev.thence.limit.Cancellation;
import dev.thence.quad.Hidden;
import dev.thence.quad.Indexes;
import dev.thence.quad.RuleClosure;
import dev.thence.reason.rdfs.Triple;
import dev.thence.reason.rules.compile.Program;
import dev.thence.reason.rules.compile.RuleCompiler;
import dev.thence.reason.rules.facts.FactBatch;
import dev.thence.reason.rules.facts.Facts;
import dev.thence.reason.rules.join.RuleJoin;
import dev.thence.reason.rules.model.CompiledRule;
import dev.thence.reason.rules.model.Derivation;
import dev.thence.reason.rules.model.Rule;
import dev.thence.reason.rules.model.RuleTerms;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.eclipse.rdf4j.model.Value;

/** Says why the facts of a closure hold, and which rules find it inconsistent. */
public final class Derivations {
    private final Program program;
    private final Facts facts;
    private final RuleTerms terms;
    private final Cancellation cancellation;
    private final BackwardCheck support;
    private final Facts.Reader reader;
    private final RuleJoin join;
    private final GroupProofs groups;

    /** The same for the closure that this one lies on. */
    private final Supplier<Derivations> lower;

    /** @param programs gives the program of each closure, with the ids of the terms that are given */
    public Derivations(
            Function<RuleClosure, Program> programs,
            Indexes indexes,
            RuleClosure closure,
            RuleTerms terms,
            Cancellation cancellation) {
        this.program = programs.apply(closure);
        this.facts = Facts.of(indexes, closure);
        this.terms = terms;
        this.cancellation = cancellation;
        this.join = new RuleJoin(facts, terms, cancellation);
        this.support = new BackwardCheck(program, join);
        this.reader = join.reader();
        this.lower = Suppliers.memoize(() -> new Derivations(programs, indexes, RuleClosure.OWL, terms, cancellation));
        this.groups = new GroupProofs(join, terms, this::application);
    }

    /** The term of an id in a derivation. A negation may name one that the store lacks. */
    public Value term(long id) {
        return terms.term(id);
    }

    /**
     * A derivation of a fact that holds, such that following the premises comes to an end. It is empty for a fact of the RDFS closure.
     * A premise may have a {@link Hidden} predicate. It then stands for the triple that {@link #term} shows, and has a derivation too.
     */
    public Optional<Derivation> of(Triple fact) {
        if (!reader.find(fact.s(), fact.p(), fact.o())) {
            return Optional.of(groups.ofUnstored(fact));
        }
        return reader.rank == 0 ? Optional.empty() : Optional.of(withoutHelpers(groups.shown(application(fact))));
    }

    /** An application whose premises have lower ranks, for a fact that is stored in this closure or the lower one. */
    private Application application(Triple fact) {
        if (!reader.findDerived(fact.s(), fact.p(), fact.o())) {
            return lower.get().application(fact);
        }
        Application best = null;
        long below = reader.rank;
        for (boolean path : new boolean[] {false, true}) {
            for (long rank;
                    below > 0 && (rank = support.find(fact.s(), fact.p(), fact.o(), below, path)) >= 0;
                    below = rank) {
                best = support.application();
            }
        }
        return requireNonNull(best, "a triple that holds has no derivation");
    }

    /** Puts the premises of each fact of a helper relation in its place, so that a proof shows a path's links and a group's rows. */
    private Derivation withoutHelpers(Derivation step) {
        if (step.premises().stream().noneMatch(premise -> Hidden.isHelper(premise.p()))) {
            return step;
        }
        List<Triple> premises = new ArrayList<>();
        Set<Triple> absent = new LinkedHashSet<>(step.absent());
        Set<Triple> seen = new HashSet<>();
        for (Deque<Triple> open = new ArrayDeque<>(step.premises()); !open.isEmpty(); ) {
            Triple premise = open.pop();
            if (!seen.add(premise)) {
                continue;
            }
            if (!Hidden.isHelper(premise.p())) {
                premises.add(premise);
            } else {
                Derivation inner = application(premise).derivation(join);
                Lists.reverse(inner.premises()).forEach(open::push);
                absent.addAll(inner.absent());
            }
        }
        return new Derivation(step.rule(), premises, List.copyOf(absent));
    }

    /** Gives each application of a rule that concludes false. */
    public void inconsistencies(Consumer<Derivation> out) {
        RuleCompiler compiler = new RuleCompiler(facts, terms, cancellation);
        for (Rule rule : program.rules) {
            if (rule.head == null) {
                compiler.compiledRules(rule, compiledRule -> {
                    if (rule.listUse == Rule.ListUse.PAIRS) {
                        ofPairs(compiledRule, out);
                    } else {
                        // The consumer may ask for further derivations while this search is under way, so it needs a
                        // join of its own.
                        RuleJoin own = new RuleJoin(facts, terms, cancellation);
                        new BatchJoin(own, new FactBatch()).solveAll(compiledRule, rank -> {
                            out.accept(groups.shown(new Application(compiledRule, own.slots, rank)));
                            return true;
                        });
                    }
                });
            }
        }
    }

    /**
     * Finds the clashes between two members of a list. A list may have thousands of members, so each member's matches
     * are looked up among the earlier members, and the pairs are not listed.
     */
    private void ofPairs(CompiledRule unpaired, Consumer<Derivation> out) {
        Rule rule = unpaired.rule;
        int first = rule.slot("m1");
        int second = rule.slot("m2");
        RuleJoin own = new RuleJoin(facts, terms, cancellation);
        BatchJoin search = new BatchJoin(own, new FactBatch());
        LongSet earlier = new LongOpenHashSet();
        requireNonNull(unpaired.list).members().forEach(member -> {
            if (!earlier.isEmpty()) {
                long[] bindings = unpaired.bindings.clone();
                bindings[second] = member;
                CompiledRule compiledRule = new CompiledRule(rule, rule, bindings, unpaired.list, unpaired.rank, true);
                search.solveAll(compiledRule, rank -> {
                    if (earlier.contains(own.slots[first])) {
                        out.accept(groups.shown(new Application(compiledRule, own.slots, rank)));
                    }
                    return true;
                });
            }
            earlier.add(member);
        });
    }
}
