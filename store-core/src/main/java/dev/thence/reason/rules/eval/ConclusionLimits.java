package dev.thence.reason.rules.eval;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.math.LongMath;
import dev.thence.limit.LimitException;
import dev.thence.reason.rules.model.CompiledRule;
import dev.thence.reason.rules.model.Rule;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** Counts the conclusions and the work of one commit, and refuses the commit if a rule runs away. */
public final class ConclusionLimits {

    private static final int STEPS_PER_CONCLUSION = 10;
    private static final int MAX_ROUNDS_OF_NEW_IRIS = 1000;

    private final long maxConclusions;
    private final Map<String, long[]> conclusions = new HashMap<>();
    private final Map<String, long[]> steps = new HashMap<>();

    /** The rules that have built IRIs in this round, and in how many rounds each has. */
    private final Set<CompiledRule> building = new LinkedHashSet<>(0);

    private final Multiset<CompiledRule> rounds = HashMultiset.create(0);

    /** The limit is on the conclusions that one of the user's rules may draw. */
    public ConclusionLimits(long maxConclusions) {
        this.maxConclusions = maxConclusions;
    }

    void count(CompiledRule compiledRule, int more) {
        if (exceeds(conclusions, compiledRule.rule, more, maxConclusions)) {
            throw refusal(compiledRule.rule, "drawn more than %,d conclusions", maxConclusions);
        }
        if (compiledRule.rule.is(Rule.Trait.BUILDS_IRIS)) {
            building.add(compiledRule);
        }
    }

    /** A rule that tries every pair of facts may conclude little, and still not end in a day. */
    void countSteps(Rule rule, long more) {
        long most = LongMath.saturatedMultiply(STEPS_PER_CONCLUSION, maxConclusions);
        if (exceeds(steps, rule, more, most)) {
            throw refusal(rule, "tried more than %,d matches", most);
        }
    }

    /** A recursive rule that builds one new IRI in each round would take very long to reach the limit on conclusions. */
    public void endRound(Predicate<CompiledRule> isRecursive) {
        for (CompiledRule each : building) {
            if (rounds.add(each, 1) == MAX_ROUNDS_OF_NEW_IRIS && isRecursive.test(each)) {
                throw new LimitException(String.format(
                        Locale.ROOT,
                        "the rule %s has built IRIs from its own conclusions %,d times over in one commit, which is the limit. Add a filter that ends the recursion",
                        each.rule.name,
                        MAX_ROUNDS_OF_NEW_IRIS));
            }
        }
        building.clear();
    }

    private static boolean exceeds(Map<String, long[]> byRule, Rule rule, long more, long most) {
        return rule.is(Rule.Trait.USERS) && (byRule.computeIfAbsent(rule.name, name -> new long[1])[0] += more) > most;
    }

    private static LimitException refusal(Rule rule, String excess, long most) {
        return new LimitException("the rule " + rule.name + " has " + String.format(Locale.ROOT, excess, most)
                + " in one commit, which is the limit. Narrow the rule, or raise -Dthence.rules.limit in JAVA_OPTS");
    }
}
