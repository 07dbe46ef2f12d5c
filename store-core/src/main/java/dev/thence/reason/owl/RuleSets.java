package dev.thence.reason.owl;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import com.google.common.util.concurrent.UncheckedExecutionException;
import dev.thence.StoreException;
import dev.thence.reason.rules.model.Rule;
import dev.thence.reason.rules.model.RuleLanguage;
import dev.thence.term.Rdf12;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;

/**
 * Puts together the rules of each regime. The same request gives the same rules, so a program compiled from them is
 * kept.
 */
public final class RuleSets {
    public static final List<Rule> OWL_RL = Stream.of(
                    RdfsTable.AS_IN_OWL, OwlTable.RULES, EqualityTable.RULES, RestrictionTable.RULES, ValueRules.RULES)
            .flatMap(List::stream)
            .toList();

    private record Request(boolean owl, String text) {}

    /** A program holds its list, which so stays here for as long as the program is in use. */
    private static final LoadingCache<Request, List<Rule>> PARSED = CacheBuilder.newBuilder()
            .softValues()
            .maximumSize(1000)
            .build(CacheLoader.from(request -> withStandard(
                    request.owl ? OWL_RL : RdfsTable.RULES,
                    ServiceLoader.load(RuleLanguage.class, RuleSets.class.getClassLoader())
                            .findFirst()
                            .orElseThrow(() ->
                                    new StoreException("a store with rules of its own needs the module store-sail"))
                            .parse(request.text))));

    private RuleSets() {}

    private static List<Rule> withStandard(List<Rule> standard, List<Rule> own) {
        boolean usesRdf12 = own.stream()
                .anyMatch(rule -> rule.is(Rule.Trait.MAKES_TRIPLE_TERMS)
                        || rule.slots().stream()
                                .anyMatch(slot ->
                                        slot instanceof Value term && (term.isTriple() || Rdf12.IRIS.contains(term))));
        return joined(usesRdf12 ? joined(standard, RdfsTable.OF_RDF_12) : standard, own);
    }

    private static List<Rule> joined(List<Rule> first, List<Rule> second) {
        List<Rule> all = new ArrayList<>(first);
        all.addAll(second);
        return Collections.unmodifiableList(all);
    }

    /** A user's rules, with those of RDFS or of OWL 2 RL. */
    public static List<Rule> withOwn(boolean owl, String text) {
        try {
            return PARSED.getUnchecked(new Request(owl, text));
        } catch (UncheckedExecutionException e) {
            Throwables.throwIfUnchecked(requireNonNull(e.getCause()));
            throw e;
        }
    }

    public static List<Rule> withDatatypes(List<Rule> rules, Set<IRI> recognised) {
        return joined(joined(rules, DatatypeRules.of(recognised)), EqualityTable.FOR_ALL_LITERALS);
    }
}
