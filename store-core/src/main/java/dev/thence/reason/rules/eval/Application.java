package dev.thence.reason.rules.eval;

import dev.thence.reason.rdfs.Triple;
import dev.thence.reason.rules.join.RuleJoin;
import dev.thence.reason.rules.model.BodyLiteral;
import dev.thence.reason.rules.model.BodyOrder;
import dev.thence.reason.rules.model.CompiledRule;
import dev.thence.reason.rules.model.Derivation;
import dev.thence.reason.rules.model.Rule;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A compiled rule, a solution of its body, and a bound on the ranks of its premises. */
final class Application {

    final CompiledRule compiledRule;
    final long[] slots;
    private final long rank;
    private final List<Triple> premises = new ArrayList<>();
    private final List<Triple> absent = new ArrayList<>();

    Application(CompiledRule compiledRule, long[] slots, long rank) {
        this.compiledRule = compiledRule;
        this.slots = slots;
        this.rank = rank;
    }

    long valueOf(String variable) {
        return slots[compiledRule.rule.slot(variable)];
    }

    /** Lists its premises, once. The join finds the rows of an aggregate again. */
    Derivation derivation(RuleJoin join) {
        Rule rule = compiledRule.rule;
        if (rule.is(Rule.Trait.AXIOMATIC)) {
            return new Derivation(rule.name);
        }
        join.start(compiledRule);
        System.arraycopy(slots, 0, join.slots, 0, compiledRule.bindings.length);
        note(
                rule.body.stream()
                        .map(each -> BodyOrder.within(each, compiledRule.bindings))
                        .toList(),
                join);
        // In rdfs5 and rdfs11 it is the second premise that must be direct.
        premises.addAll(
                rule.is(Rule.Trait.RDFS) && rule.is(Rule.Trait.PATH) ? premises.size() : 0, compiledRule.guard());
        return new Derivation(rule.name, premises, absent);
    }

    private void note(List<BodyLiteral> bodyLiterals, RuleJoin join) {
        for (BodyLiteral each : bodyLiterals) {
            BodyLiteral.Match pattern = patternOf(each);
            if (pattern != null
                    && !(each instanceof BodyLiteral.SameValue && join.slots[pattern.s()] == join.slots[pattern.o()])) {
                premises.add(join.triple(pattern));
            } else if (each instanceof BodyLiteral.Exists exists && exists.negated()) {
                exists.branches().stream()
                        .flatMap(List::stream)
                        .map(Application::patternOf)
                        .filter(Objects::nonNull)
                        .forEach(inner -> absent.add(join.triple(inner)));
            } else if (!each.branches().isEmpty()) {
                noteRows(each, join);
            }
        }
    }

    /** Notes the rows that an aggregate counted, or one solution of an {@code EXISTS}. */
    private void noteRows(BodyLiteral within, RuleJoin join) {
        boolean ranked = within instanceof BodyLiteral.Aggregate aggregate && aggregate.isMonotone();
        join.subpatterns().forEachRow(within, branch -> rowRank -> {
            if (!ranked || rowRank <= rank) {
                note(branch, join);
            }
            return within instanceof BodyLiteral.Aggregate;
        });
    }

    private static BodyLiteral.@Nullable Match patternOf(BodyLiteral bodyLiteral) {
        return bodyLiteral instanceof BodyLiteral.Quad quad ? quad.triple() : Rule.premise(bodyLiteral);
    }
}
