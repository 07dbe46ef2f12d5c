package dev.thence.reason.rules.compile;

import static java.util.Objects.requireNonNull;

import dev.thence.quad.Scan;
import dev.thence.reason.rules.model.BodyLiteral;
import dev.thence.reason.rules.model.CompiledRule;
import dev.thence.reason.rules.model.LiteralNeed;
import dev.thence.reason.rules.model.Rule;
import dev.thence.reason.rules.model.RuleTerms;
import dev.thence.term.Ids;
import dev.thence.term.Vocabulary;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.RDF;

/**
 * Finds where OWL's rules look at literals. By the standard, each literal is of every datatype that has its value, and
 * is the same as every other literal with that value. Keeping all those facts would multiply the size of a store of
 * measurements. So, as in magic sets, the rules that conclude them are compiled only for the properties whose values
 * some other rule can ask about.
 */
public final class LiteralDemands {
    private record Demand(LiteralNeed need, long property, long datatype) {}

    private static final IRI PLAIN_LITERAL = Values.iri(RDF.NAMESPACE + "PlainLiteral");

    private final Set<Demand> demands = new LinkedHashSet<>();
    private final LongList datatypes = new LongArrayList();
    /** For a class, those that a rule passes its members on to. */
    private final Long2ObjectMap<LongList> leadsTo = new Long2ObjectOpenHashMap<>();
    /**
     * For a class, the properties whose objects are asked whether they are in it, or {@link Scan#ANY} if any term is.
     */
    private final Long2ObjectMap<LongList> askedOf = new Long2ObjectOpenHashMap<>();

    private LiteralDemands(RuleTerms terms) {
        datatypes.add(Vocabulary.LITERAL);
        datatypes.add(terms.id(PLAIN_LITERAL));
        Vocabulary.DATATYPES.forEach(datatype -> datatypes.add(Vocabulary.id(datatype)));
    }

    /** The compiled rules of those rules that meet a need, for what the other compiled rules need. */
    static List<CompiledRule> of(List<CompiledRule> compiledRules, List<Rule> rules, RuleTerms terms) {
        List<Rule> suppliers = rules.stream().filter(rule -> rule.need != null).toList();
        if (suppliers.isEmpty()) {
            return List.of();
        }
        LiteralDemands found = new LiteralDemands(terms);
        for (CompiledRule compiledRule : compiledRules) {
            if (!compiledRule.rule.is(Rule.Trait.LEGAL) && !compiledRule.rule.is(Rule.Trait.VALUES)) {
                compiledRule.rule.body.forEach(bodyLiteral -> found.note(compiledRule, bodyLiteral));
            }
        }
        found.datatypes.forEach(found::follow);
        List<CompiledRule> supplied = new ArrayList<>();
        for (Demand demand : found.demands) {
            suppliers.stream()
                    .filter(rule -> rule.need == demand.need)
                    .forEach(rule -> supplied.add(compiledRule(rule, demand, terms)));
        }
        return supplied;
    }

    /** Its rank is 0, as what it concludes is true whether or not the schema asks for it. */
    private static CompiledRule compiledRule(Rule rule, Demand demand, RuleTerms terms) {
        long[] bindings = rule.constants(terms);
        bindings[rule.slot("p")] = demand.property;
        if (demand.need == LiteralNeed.DATATYPE) {
            bindings[rule.slot("d")] = demand.datatype;
        }
        return new CompiledRule(rule, bindings, null, 0, true);
    }

    private void note(CompiledRule compiledRule, BodyLiteral bodyLiteral) {
        if (bodyLiteral instanceof BodyLiteral.SameValue same) {
            askOfObjects(compiledRule, same.link().s());
            askOfObjects(compiledRule, same.link().o());
        } else if (bodyLiteral instanceof BodyLiteral.Match pattern) {
            if (compiledRule.asksForClass(pattern)) {
                noteClass(compiledRule, pattern);
            }
            // The rules that have no guard join classes and properties, which are not literals.
            if (!compiledRule.rule.guard.isEmpty()) {
                noteJoins(compiledRule, pattern);
            }
        }
    }

    private void noteJoins(CompiledRule compiledRule, BodyLiteral.Match pattern) {
        long property = compiledRule.bindings[pattern.p()];
        long object = compiledRule.bindings[pattern.o()];
        if (object != Scan.ANY && Ids.isLiteral(object)) {
            demand(LiteralNeed.OBJECTS, property);
            demand(LiteralNeed.CONSTANTS, property);
        }
        // Every spelling of a value is of the same datatypes.
        if (compiledRule.rule.body.size() == 1 || (property == Vocabulary.TYPE && datatypes.contains(object))) {
            return;
        }
        for (BodyLiteral bodyLiteral : compiledRule.rule.body) {
            if (bodyLiteral instanceof BodyLiteral.Match other
                    && !other.equals(pattern)
                    && (other.s() == pattern.s() || other.o() == pattern.s())) {
                demand(LiteralNeed.SUBJECTS, property);
                askOfObjects(compiledRule, pattern.s());
                return;
            }
        }
    }

    private void askOfObjects(CompiledRule compiledRule, int slot) {
        propertiesLeadingTo(compiledRule, slot).forEach(property -> demand(LiteralNeed.OBJECTS, property));
    }

    private static LongList propertiesLeadingTo(CompiledRule compiledRule, int slot) {
        LongList properties = new LongArrayList(1);
        for (BodyLiteral bodyLiteral : compiledRule.rule.body) {
            if (bodyLiteral instanceof BodyLiteral.Match pattern && pattern.o() == slot) {
                properties.add(compiledRule.bindings[pattern.p()]);
            }
        }
        return properties;
    }

    private void demand(LiteralNeed need, long property) {
        demands.add(new Demand(need, property, Ids.NONE));
    }

    private void noteClass(CompiledRule compiledRule, BodyLiteral.Match premise) {
        long type = compiledRule.bindings[premise.o()];
        BodyLiteral.Match head = requireNonNull(compiledRule.rule.head);
        if (head.s() == premise.s() && compiledRule.asksForClass(head)) {
            leadsTo.computeIfAbsent(type, key -> new LongArrayList(1)).add(compiledRule.bindings[head.o()]);
        } else {
            LongList properties = propertiesLeadingTo(compiledRule, premise.s());
            askedOf.computeIfAbsent(type, key -> new LongArrayList(1))
                    .add(properties.isEmpty() ? Scan.ANY : properties.getLong(0));
        }
    }

    /** Demands a datatype wherever a class that it leads to is asked for. */
    private void follow(long datatype) {
        // Every literal is given these two classes directly, so no datatype need lead there.
        LongSet seen = LongOpenHashSet.of(Vocabulary.LITERAL, Vocabulary.RESOURCE);
        for (LongArrayList open = LongArrayList.of(datatype); !open.isEmpty(); ) {
            long type = open.popLong();
            askedOf.getOrDefault(type, LongList.of())
                    .forEach(property -> demands.add(new Demand(LiteralNeed.DATATYPE, property, datatype)));
            leadsTo.getOrDefault(type, LongList.of()).forEach(next -> {
                if (seen.add(next)) {
                    open.add(next);
                }
            });
        }
    }
}
