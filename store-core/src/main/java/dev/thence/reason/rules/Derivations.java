package dev.thence.reason.rules;

import static java.util.Objects.requireNonNull;

import dev.thence.quad.Closure;
import dev.thence.quad.Indexes;
import dev.thence.reason.rdfs.Triple;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.eclipse.rdf4j.model.Value;

/** Says why the facts of a closure hold, and which rules find it inconsistent. */
public final class Derivations {
    private final Program program;
    private final Facts facts;
    private final RuleTerms terms;
    private final Runnable check;
    private final Join join;
    private final Support support;
    private final Facts.Reader reader;

    public Derivations(Program program, Indexes indexes, Closure closure, RuleTerms terms, Runnable check) {
        this.program = program;
        this.facts = Facts.of(indexes, closure);
        this.terms = terms;
        this.check = check;
        this.join = new Join(facts, terms, check);
        this.support = new Support(program, join);
        this.reader = join.reader();
    }

    /** The term of an id in a derivation. A negation may name one that the store lacks. */
    public Value term(long id) {
        return terms.term(id);
    }

    /** A derivation whose premises have lower ranks, so that following them ends. Empty unless the fact is in the closure. */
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
        Compiler compiler = new Compiler(facts, terms, check);
        for (Rule rule : program.rules) {
            if (rule.head == null) {
                compiler.instances(rule, instance -> {
                    List<Derivation> found = new ArrayList<>();
                    Join own = instance.list == null ? new Join(facts, terms, check) : join;
                    // What takes a derivation may ask for others, so a search that is shared must have ended by then.
                    Consumer<Derivation> sink = instance.list == null ? out : found::add;
                    own.solveAll(instance, rank -> {
                        sink.accept(Derivation.of(instance, own.slots));
                        return true;
                    });
                    found.forEach(out);
                });
            }
        }
    }
}
