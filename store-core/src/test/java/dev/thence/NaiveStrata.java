package dev.thence;

import com.google.common.collect.Iterables;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;

/**
 * The reference for which rules are stratified. One rule leads to another if its conclusion has the shape of a premise of that one,
 * where equal names count as one. The standard's rules are written out for all the schema that could hold. It shares no code with
 * the store.
 */
public final class NaiveStrata {
    private final NaiveRules most;
    private final boolean owl;
    private final List<NaiveRules.Rule> own;
    private final Set<NaiveRules.Rule> standard;

    private NaiveStrata(Collection<Statement> asserted, boolean owl, List<NaiveRules.Rule> own) {
        this.most = NaiveRules.closed(asserted, owl, own, Set.of());
        this.owl = owl;
        this.own = own;
        Set<NaiveReasoner.Fact> settled = NaiveReasoner.closure(asserted, Regime.RDFS);
        this.standard = most.instances(owl, NaiveStrata::schemaOf).stream()
                .filter(rule -> !rule.body().containsAll(rule.head()))
                .map(rule -> new NaiveRules.Rule(
                        rule.name(),
                        rule.body().stream()
                                .filter(premise -> !settled.contains(premise) && isAnEdge(rule, premise))
                                .toList(),
                        List.of(),
                        rule.head()))
                .collect(Collectors.toSet());
    }

    /** Whether some rule's conclusion leads back to its own negation. */
    public static boolean hasCircle(Collection<Statement> asserted, boolean owl, List<NaiveRules.Rule> own) {
        NaiveStrata strata = new NaiveStrata(asserted, owl, own);
        return own.stream().anyMatch(strata::leadsToItsOwnNegation);
    }

    /** The premises that say what a rule does to data. A rule that reads only schema is left as it is. */
    private static List<NaiveReasoner.Fact> schemaOf(NaiveRules.Rule rule) {
        List<NaiveReasoner.Fact> schema =
                rule.body().stream().filter(NaiveStrata::isSchema).toList();
        return schema.equals(rule.body()) || rule.name().startsWith("eq-rep") ? List.of() : schema;
    }

    /** Equal names count as one already, so only a new equality leads to a rule that replaces them. */
    private static boolean isAnEdge(NaiveRules.Rule rule, NaiveReasoner.Fact premise) {
        return !rule.name().startsWith("eq-rep") || premise.p().equals(OWL.SAMEAS);
    }

    private static boolean isSchema(NaiveReasoner.Fact pattern) {
        return isStandard(pattern.p().equals(RDF.TYPE) ? pattern.o() : pattern.p());
    }

    private static boolean isStandard(Value term) {
        return term.isIRI() && !term.stringValue().startsWith(Turtle.BASE);
    }

    private boolean leadsToItsOwnNegation(NaiveRules.Rule start) {
        Set<NaiveReasoner.Fact> seen = new HashSet<>(start.head());
        for (Deque<NaiveReasoner.Fact> open = new ArrayDeque<>(seen); !open.isEmpty(); ) {
            NaiveReasoner.Fact conclusion = open.remove();
            if (feeds(conclusion, start.absent())) {
                return true;
            }
            for (NaiveRules.Rule rule : Iterables.concat(own, standard)) {
                if (feeds(conclusion, isIdle(conclusion) ? ofData(rule) : rule.body())
                        || feeds(conclusion, rule.absent())) {
                    rule.head().stream().filter(seen::add).forEach(open::add);
                }
            }
        }
        return false;
    }

    private static List<NaiveReasoner.Fact> ofData(NaiveRules.Rule rule) {
        return rule.name().matches(".*(scm|eq)-.*")
                ? List.of()
                : rule.body().stream()
                        .filter(premise -> NaiveRules.isVariable(premise.s()) || NaiveRules.isVariable(premise.o()))
                        .toList();
    }

    /** That a term is the same as itself, or its own subclass, is nothing new as schema. */
    private static boolean isIdle(NaiveReasoner.Fact conclusion) {
        return conclusion.s().equals(conclusion.o())
                && List.of(OWL.SAMEAS, RDFS.SUBCLASSOF, RDFS.SUBPROPERTYOF).contains(conclusion.p());
    }

    private boolean feeds(NaiveReasoner.Fact conclusion, List<NaiveReasoner.Fact> patterns) {
        return patterns.stream()
                .anyMatch(pattern -> agree(conclusion.p(), pattern.p())
                        && agree(conclusion.o(), pattern.o())
                        && agree(conclusion.s(), pattern.s()));
    }

    private boolean agree(Value a, Value b) {
        return a.equals(b)
                || NaiveRules.isVariable(a)
                || NaiveRules.isVariable(b)
                || (owl && !Iterables.isEmpty(most.matches(a, OWL.SAMEAS, b)));
    }
}
