package dev.thence.reason.rules.eval;

import static java.util.Objects.requireNonNull;

import com.google.common.math.LongMath;
import dev.thence.limit.LimitException;
import dev.thence.reason.rdfs.Triple;
import dev.thence.reason.rules.join.RuleJoin;
import dev.thence.reason.rules.model.CompiledRule;
import dev.thence.reason.rules.model.Derivation;
import dev.thence.reason.rules.model.Rule;
import dev.thence.reason.rules.model.RuleTerms;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Counts the conclusions and the work of one commit, and refuses the commit if a rule runs away. */
public final class ConclusionLimits {
    private static final int MANY_FROM_ONE_FACT = 64;
    private static final int STEPS_PER_CONCLUSION = 10;

    private final long maxConclusions;
    private final RuleTerms terms;
    private final Map<String, long[]> conclusions = new HashMap<>();
    private final Map<String, long[]> steps = new HashMap<>();

    /**
     * The names that one fact has made equal, once they are many. Tracking them lets a far too large group be refused
     * before it is built.
     */
    private @Nullable LongSet equated;

    /** The limit is on the conclusions that one of the user's rules may draw. */
    public ConclusionLimits(long maxConclusions, RuleTerms terms) {
        this.maxConclusions = maxConclusions;
        this.terms = terms;
    }

    void count(Rule rule, int more) {
        if (exceeds(conclusions, rule, more, maxConclusions)) {
            throw refusal(rule, "drawn more than %,d conclusions", maxConclusions);
        }
    }

    /** A rule that tries every pair of facts may conclude little, and still not end in a day. */
    void countSteps(Rule rule, long more) {
        long most = LongMath.saturatedMultiply(STEPS_PER_CONCLUSION, maxConclusions);
        if (exceeds(steps, rule, more, most)) {
            throw refusal(rule, "tried more than %,d matches", most);
        }
    }

    private static boolean exceeds(Map<String, long[]> byRule, Rule rule, long more, long most) {
        return rule.is(Rule.Trait.USERS) && (byRule.computeIfAbsent(rule.name, name -> new long[1])[0] += more) > most;
    }

    private static LimitException refusal(Rule rule, String excess, long most) {
        return new LimitException("the rule " + rule.name + " has " + String.format(Locale.ROOT, excess, most)
                + " in one commit, which is the limit. Narrow the rule, or raise -Dthence.rules.limit in JAVA_OPTS");
    }

    /**
     * Counts the names that a join's current solution makes equal, given how many solutions have started from the same
     * fact.
     */
    void countNames(CompiledRule compiledRule, RuleJoin join, long fromOneFact) {
        Rule rule = compiledRule.rule;
        if (fromOneFact == MANY_FROM_ONE_FACT) {
            equated = rule.is(Rule.Trait.EQUATES) ? new LongOpenHashSet() : null;
        }
        if (fromOneFact > MANY_FROM_ONE_FACT && equated != null) {
            Triple link = join.triple(requireNonNull(rule.head));
            equated.add(link.s());
            equated.add(link.o());
            if (equated.size() > SameAsGroups.MAX_NAMES) {
                throw SameAsGroups.refusal(
                        LongList.of(link.s(), link.o()),
                        Derivation.of(compiledRule, join.slots).wording(terms),
                        terms);
            }
        }
    }
}
