package dev.thence.reason.rules.compile;

import static java.util.Objects.requireNonNull;

import dev.thence.quad.Scan;
import dev.thence.reason.rules.model.Goal;
import dev.thence.reason.rules.model.Instance;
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
 * Finds where OWL's rules look at literals. By the standard, each literal is of every datatype that has its value, and is the
 * same as every other literal with that value. Keeping all those facts would multiply the size of a store of measurements. So, as
 * in magic sets, the rules that conclude them are compiled only for the properties whose values some other rule can ask about.
 */
public final class LiteralDemands {
    private record Demand(LiteralNeed need, long property, long datatype) {}

    private static final IRI PLAIN_LITERAL = Values.iri(RDF.NAMESPACE + "PlainLiteral");

    private final Set<Demand> demands = new LinkedHashSet<>();
    private final LongList datatypes = new LongArrayList();
    /** For a class, those that a rule passes its members on to. */
    private final Long2ObjectMap<LongList> leadsTo = new Long2ObjectOpenHashMap<>();
    /** For a class, the properties whose objects are asked whether they are in it, or {@link Scan#ANY} if any term is. */
    private final Long2ObjectMap<LongList> askedOf = new Long2ObjectOpenHashMap<>();

    private LiteralDemands(RuleTerms terms) {
        datatypes.add(Vocabulary.LITERAL);
        datatypes.add(terms.id(PLAIN_LITERAL));
        Vocabulary.DATATYPES.forEach(datatype -> datatypes.add(Vocabulary.id(datatype)));
    }

    /** The instances of those rules that meet a need, for what the other instances need. */
    static List<Instance> of(List<Instance> instances, List<Rule> rules, RuleTerms terms) {
        List<Rule> suppliers = rules.stream().filter(rule -> rule.need != null).toList();
        if (suppliers.isEmpty()) {
            return List.of();
        }
        LiteralDemands found = new LiteralDemands(terms);
        for (Instance instance : instances) {
            if (!instance.rule.is(Rule.Trait.LEGAL) && !instance.rule.is(Rule.Trait.VALUES)) {
                instance.rule.body.forEach(goal -> found.note(instance, goal));
            }
        }
        found.datatypes.forEach(found::follow);
        List<Instance> supplied = new ArrayList<>();
        for (Demand demand : found.demands) {
            suppliers.stream()
                    .filter(rule -> rule.need == demand.need)
                    .forEach(rule -> supplied.add(instance(rule, demand, terms)));
        }
        return supplied;
    }

    /** Its rank is 0, as what it concludes is true whether or not the schema asks for it. */
    private static Instance instance(Rule rule, Demand demand, RuleTerms terms) {
        long[] bindings = rule.constants(terms);
        bindings[rule.slot("p")] = demand.property;
        if (demand.need == LiteralNeed.DATATYPE) {
            bindings[rule.slot("d")] = demand.datatype;
        }
        return new Instance(rule, bindings, null, 0, true);
    }

    private void note(Instance instance, Goal goal) {
        if (goal instanceof Goal.SameValue same) {
            askOfObjects(instance, same.link().s());
            askOfObjects(instance, same.link().o());
        } else if (goal instanceof Goal.Match pattern) {
            if (instance.asksForClass(pattern)) {
                noteClass(instance, pattern);
            }
            // The rules that have no guard join classes and properties, which are not literals.
            if (!instance.rule.guard.isEmpty()) {
                noteJoins(instance, pattern);
            }
        }
    }

    private void noteJoins(Instance instance, Goal.Match pattern) {
        long property = instance.bindings[pattern.p()];
        long object = instance.bindings[pattern.o()];
        if (object != Scan.ANY && Ids.isLiteral(object)) {
            demand(LiteralNeed.OBJECTS, property);
            demand(LiteralNeed.CONSTANTS, property);
        }
        // Every spelling of a value is of the same datatypes.
        if (instance.rule.body.size() == 1 || (property == Vocabulary.TYPE && datatypes.contains(object))) {
            return;
        }
        for (Goal goal : instance.rule.body) {
            if (goal instanceof Goal.Match other
                    && !other.equals(pattern)
                    && (other.s() == pattern.s() || other.o() == pattern.s())) {
                demand(LiteralNeed.SUBJECTS, property);
                askOfObjects(instance, pattern.s());
                return;
            }
        }
    }

    private void askOfObjects(Instance instance, int slot) {
        propertiesLeadingTo(instance, slot).forEach(property -> demand(LiteralNeed.OBJECTS, property));
    }

    private static LongList propertiesLeadingTo(Instance instance, int slot) {
        LongList properties = new LongArrayList(1);
        for (Goal goal : instance.rule.body) {
            if (goal instanceof Goal.Match pattern && pattern.o() == slot) {
                properties.add(instance.bindings[pattern.p()]);
            }
        }
        return properties;
    }

    private void demand(LiteralNeed need, long property) {
        demands.add(new Demand(need, property, Ids.NONE));
    }

    private void noteClass(Instance instance, Goal.Match premise) {
        long type = instance.bindings[premise.o()];
        Goal.Match head = requireNonNull(instance.rule.head);
        if (head.s() == premise.s() && instance.asksForClass(head)) {
            leadsTo.computeIfAbsent(type, key -> new LongArrayList(1)).add(instance.bindings[head.o()]);
        } else {
            LongList properties = propertiesLeadingTo(instance, premise.s());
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
