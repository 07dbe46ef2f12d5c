package dev.thence.reason.rules.compile;

import com.google.common.collect.ImmutableMultiset;
import com.google.common.collect.LinkedHashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.collect.Multisets;
import dev.thence.reason.rules.model.CompiledRule;
import dev.thence.reason.rules.model.Need;
import dev.thence.reason.rules.model.Rule;
import dev.thence.reason.rules.model.RuleTerms;
import dev.thence.term.Ids;
import dev.thence.term.Vocabulary;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.RDF;

/**
 * The {@link Need}s of a program's rules, and the compiled rules that meet them. Keeping every literal's datatypes, or every fact for
 * every equal name, would multiply the size of a store. So, as in magic sets, the rules that conclude those are compiled only where
 * some other rule can ask. It is immutable.
 *
 * @param counts how many compiled rules have each need that a rule has by itself
 */
record Demands(Multiset<Demands.Demand> counts, Set<Demands.Demand> all, Set<CompiledRule> suppliers) {

    static final Demands NONE = new Demands(ImmutableMultiset.of(), Set.of(), Set.of());

    private static final IRI PLAIN_LITERAL = Values.iri(RDF.NAMESPACE + "PlainLiteral");

    /** The property is {@link Scan#ANY} for all, and either id is {@link Ids#NONE} if the need has none. */
    record Demand(Need need, long property, long datatype) {
        Demand(Need need, long property) {
            this(need, property, Ids.NONE);
        }
    }

    static LongList datatypes(RuleTerms terms) {
        LongList datatypes = LongArrayList.of(Vocabulary.LITERAL, Ids.PROPOSITION, terms.id(PLAIN_LITERAL));
        Vocabulary.DATATYPES.forEach(datatype -> datatypes.add(Vocabulary.id(datatype)));
        return datatypes;
    }

    /** The same for a program in which some rules have been replaced. */
    Demands after(
            Collection<CompiledRule> gone,
            Collection<CompiledRule> come,
            Program program,
            boolean allOfLiterals,
            RuleTerms terms) {
        if (program.sameAs == Ids.NONE || (gone.isEmpty() && come.isEmpty())) {
            return this;
        }
        Multiset<Demand> lost = of(gone, allOfLiterals, terms);
        Multiset<Demand> gained = of(come, allOfLiterals, terms);
        Multiset<Demand> newCounts = lost.equals(gained)
                ? counts
                : ImmutableMultiset.copyOf(Multisets.difference(Multisets.sum(counts, gained), lost));
        Set<Demand> demands = new LinkedHashSet<>(newCounts.elementSet());
        if (!allOfLiterals) {
            LiteralDemands.ofDatatypes(program.premises, datatypes(terms), demands::add);
        }
        if (demands.equals(all)) {
            return new Demands(newCounts, all, suppliers);
        }
        Set<CompiledRule> supplied = new LinkedHashSet<>();
        List<Rule> rules =
                program.rules.stream().filter(rule -> rule.need != null).toList();
        for (Demand demand : demands) {
            rules.stream()
                    .filter(rule -> rule.need == demand.need)
                    .forEach(rule -> supplied.add(supplier(rule, demand, terms)));
        }
        return new Demands(newCounts, demands, supplied);
    }

    private static Multiset<Demand> of(Collection<CompiledRule> compiledRules, boolean allOfLiterals, RuleTerms terms) {
        Multiset<Demand> demands = LinkedHashMultiset.create();
        LiteralDemands ofLiterals = new LiteralDemands(datatypes(terms), demands::add);
        GroupDemands ofGroups = new GroupDemands(terms, demands::add);
        for (CompiledRule each : compiledRules) {
            if (!allOfLiterals && LiteralTypes.seesLiterals(each.rule)) {
                ofLiterals.note(each);
            }
            ofGroups.note(each);
        }
        return demands;
    }

    /** Its rank is 0, as what it concludes is true whether or not the schema asks for it. */
    private static CompiledRule supplier(Rule rule, Demand demand, RuleTerms terms) {
        long[] bindings = rule.constants(terms);
        if (demand.property != Ids.NONE) {
            bindings[rule.slot("p")] = demand.property;
        }
        if (demand.datatype != Ids.NONE) {
            bindings[rule.slot("d")] = demand.datatype;
        }
        return new CompiledRule(rule, rule, bindings, null, 0, true);
    }
}
