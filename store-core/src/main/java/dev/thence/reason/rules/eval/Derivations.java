package dev.thence.reason.rules.eval;

import static java.util.Objects.requireNonNull;

import dev.thence.limit.Cancellation;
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
import java.util.Optional;
import java.util.function.Consumer;
import org.eclipse.rdf4j.model.Value;

/** Says why the facts of a closure hold, and which rules find it inconsistent. */
public final class Derivations {
    private final Program program;
    private final Facts facts;
    private final RuleTerms terms;
    private final Cancellation cancellation;
    private final BackwardCheck support;
    private final Facts.Reader reader;

    public Derivations(
            Program program, Indexes indexes, RuleClosure closure, RuleTerms terms, Cancellation cancellation) {
        this.program = program;
        this.facts = Facts.of(indexes, closure);
        this.terms = terms;
        this.cancellation = cancellation;
        RuleJoin join = new RuleJoin(facts, terms, cancellation);
        this.support = new BackwardCheck(program, join);
        this.reader = join.reader();
    }

    /** The term of an id in a derivation. A negation may name one that the store lacks. */
    public Value term(long id) {
        return terms.term(id);
    }

    /**
     * A derivation whose premises have lower ranks, so that following them ends. Empty unless the fact is in the
     * closure.
     */
    public Optional<Derivation> of(Triple fact) {
        if (!reader.findDerived(fact.s(), fact.p(), fact.o())) {
            return Optional.empty();
        }
        Derivation best = null;
        long below = reader.rank;
        for (boolean path : new boolean[] {false, true}) {
            for (long rank;
                    below > 0 && (rank = support.find(fact.s(), fact.p(), fact.o(), below, path)) >= 0;
                    below = rank) {
                best = support.derivation();
            }
        }
        return Optional.of(requireNonNull(best, "a triple that holds has no derivation"));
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
                            out.accept(Derivation.of(compiledRule, own.slots));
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
                CompiledRule compiledRule = new CompiledRule(rule, bindings, unpaired.list, unpaired.rank, true);
                search.solveAll(compiledRule, rank -> {
                    if (earlier.contains(own.slots[first])) {
                        out.accept(Derivation.of(compiledRule, own.slots));
                    }
                    return true;
                });
            }
            earlier.add(member);
        });
    }
}
