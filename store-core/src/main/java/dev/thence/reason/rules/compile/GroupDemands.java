package dev.thence.reason.rules.compile;

import static java.util.Objects.requireNonNull;

import dev.thence.quad.Hidden;
import dev.thence.quad.Scan;
import dev.thence.reason.rdfs.Triple;
import dev.thence.reason.rules.model.BodyLiteral;
import dev.thence.reason.rules.model.CompiledRule;
import dev.thence.reason.rules.model.Need;
import dev.thence.reason.rules.model.Rule;
import dev.thence.reason.rules.model.RuleTerms;
import dev.thence.term.Ids;
import dev.thence.term.Vocabulary;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.vocabulary.OWL;

/**
 * Finds where a rule must see each member of a group of equal names or like restrictions, and not only its representative. OWL's own
 * rules treat all the members alike. A user's rule may filter them, count them or name one. See {@link Demands}.
 */
final class GroupDemands {

    private final long equivalentClass;
    private final LongSet defining = new LongOpenHashSet();
    private final long restriction;
    private final Consumer<Demands.Demand> out;

    GroupDemands(RuleTerms terms, Consumer<Demands.Demand> out) {
        this.equivalentClass = terms.id(OWL.EQUIVALENTCLASS);
        this.restriction = terms.id(OWL.RESTRICTION);
        Stream.of(OWL.ONPROPERTY, OWL.SOMEVALUESFROM, OWL.ALLVALUESFROM, OWL.HASVALUE)
                .forEach(each -> defining.add(terms.id(each)));
        this.out = out;
    }

    void note(CompiledRule compiledRule) {
        Rule rule = compiledRule.rule;
        if (rule.is(Rule.Trait.USERS)) {
            out.accept(new Demands.Demand(Need.EQUAL_PREDICATES, Ids.NONE));
            literals(rule.body)
                    .filter(BodyLiteral.Match.class::isInstance)
                    .forEach(each -> ofUsers(compiledRule, (BodyLiteral.Match) each));
            return;
        }
        for (BodyLiteral bodyLiteral : rule.guard.isEmpty() ? List.<BodyLiteral>of() : rule.body) {
            // An axiom about a predicate such as rdf:type itself, as when that has an inverse.
            if (bodyLiteral instanceof BodyLiteral.Match pattern
                    && relatesClasses(compiledRule.bindings[pattern.p()])
                    && rule.slots().get(pattern.p()) instanceof String
                    && !onlyTypesClasses(compiledRule, pattern)) {
                demandRestrictions(compiledRule.bindings[pattern.p()]);
            }
        }
    }

    private boolean relatesClasses(long predicate) {
        return predicate == equivalentClass || Vocabulary.hasClassForObject(predicate);
    }

    /** Whether it is a domain or a range that each restriction gets anyway, since it is stored as its own subclass. */
    private boolean onlyTypesClasses(CompiledRule compiledRule, BodyLiteral.Match pattern) {
        Triple conclusion = compiledRule.conclusion();
        long predicate = compiledRule.bindings[pattern.p()];
        return compiledRule.rule.is(Rule.Trait.RDFS)
                && conclusion.p() == Vocabulary.TYPE
                && conclusion.o() != Scan.ANY
                && (requireNonNull(compiledRule.rule.head).s() == pattern.s()
                        || conclusion.o() == Vocabulary.CLASS
                        || predicate == Vocabulary.SUB_CLASS_OF
                        || predicate == equivalentClass);
    }

    private void demandRestrictions(long predicate) {
        out.accept(
                new Demands.Demand(predicate == Vocabulary.TYPE ? Need.LIKE_MEMBERS : Need.LIKE_SUBCLASSES, Ids.NONE));
    }

    private static Stream<BodyLiteral> literals(List<BodyLiteral> body) {
        return body.stream()
                .flatMap(each ->
                        Stream.concat(Stream.of(each), each.branches().stream().flatMap(GroupDemands::literals)));
    }

    private void ofUsers(CompiledRule compiledRule, BodyLiteral.Match pattern) {
        long predicate = compiledRule.bindings[pattern.p()];
        if (Hidden.is(predicate)) {
            return;
        }
        out.accept(new Demands.Demand(Need.EQUAL_NAMES, predicate));
        boolean bothEnds = predicate == Scan.ANY || predicate == equivalentClass;
        // A rule cannot name a blank node, and so a constant is no such restriction.
        if (!(bothEnds || relatesClasses(predicate)) || (!bothEnds && compiledRule.bindings[pattern.o()] != Scan.ANY)) {
            return;
        }
        if (bothEnds || !onlyReadsDefinition(compiledRule, pattern)) {
            demandRestrictions(predicate);
        } else {
            out.accept(new Demands.Demand(Need.LIKE_NESTED, Ids.NONE));
        }
    }

    /** Whether all that the rule does with a pattern's object is to read what it restricts, which like restrictions share. */
    private boolean onlyReadsDefinition(CompiledRule compiledRule, BodyLiteral.Match pattern) {
        int slot = pattern.o();
        long[] fixed = compiledRule.bindings;
        return compiledRule.rule.aggregate == null
                && pattern.s() != slot
                && !requireNonNull(compiledRule.rule.head).slots().contains(slot)
                && literals(compiledRule.rule.body)
                        .filter(each -> !each.equals(pattern) && each.slots().contains(slot))
                        .allMatch(each -> each instanceof BodyLiteral.Match use
                                && use.o() != slot
                                && (defining.contains(fixed[use.p()])
                                        || (fixed[use.p()] == Vocabulary.TYPE && fixed[use.o()] == restriction)));
    }
}
