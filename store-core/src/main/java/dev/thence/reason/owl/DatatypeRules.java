package dev.thence.reason.owl;

import com.google.common.base.Splitter;
import com.google.common.collect.Iterables;
import dev.thence.reason.rules.model.BodyLiteral;
import dev.thence.reason.rules.model.Rule;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.jspecify.annotations.Nullable;

/**
 * The rules of OWL 2 RL that need the values of literals, applied to every literal. That is what {@code check} and
 * {@code entails} need; a store keeps only the part in {@link ValueRules}. As written the rules speak of every pair of
 * literals. Here each literal is the same as one canonical literal, and those that differ are said to only where they
 * are the same as something else.
 */
final class DatatypeRules {
    private final List<Rule> rules = new ArrayList<>();

    private DatatypeRules() {}

    static List<Rule> of(Set<IRI> recognised) {
        DatatypeRules table = new DatatypeRules();
        LiteralValues values = new LiteralValues(recognised);
        String literal = "?a a rdfs:Resource . ?a is literal";
        table.add("dt-eq", literal, in -> values.canonical(in.get(0)), "?a owl:sameAs ?out");
        for (IRI type : Iterables.concat(List.of(RDFS.LITERAL, LiteralValues.PLAIN_LITERAL), recognised)) {
            table.add("dt-type2", literal, in -> values.isOf(in.get(0), type) ? type : null, "?a a ?out");
        }
        table.add(
                "dt-not-type", literal, in -> LiteralValues.isIllTypedPlainLiteral(in.get(0)) ? in.get(0) : null, null);
        table.add(
                "dt-not-type",
                "?a a ?b . ?a is literal",
                in -> values.isOutside(in.get(0), in.get(1)) ? in.get(0) : null,
                null);
        Function<List<Value>, @Nullable Value> ifDifferent =
                in -> values.differ(in.get(0), in.get(1)) ? in.get(0) : null;
        table.add("dt-diff", "?a owl:sameAs ?b . ?a is literal . ?b is literal", ifDifferent, null);
        table.add(
                "dt-diff",
                "~?a owl:sameAs ?x . ?a is literal . ?x is resource . ~?b owl:sameAs ?y . ?b is literal . ?y is resource",
                ifDifferent,
                "?a owl:differentFrom ?b");
        return table.rules;
    }

    /**
     * The formula reads {@code ?a}, and {@code ?b} if the body has it. It binds {@code ?out} if the conclusion has
     * that.
     */
    private void add(
            String name, String body, Function<List<Value>, @Nullable Value> formula, @Nullable String conclusion) {
        Rule.Builder rule = new Rule.Builder();
        rule.traits.add(Rule.Trait.DATATYPES);
        Splitter.on(" . ").split(body).forEach(bodyLiteral -> rule.body.add(RuleTable.bodyLiteral(bodyLiteral, rule)));
        rule.body.add(new BodyLiteral.Compute(
                cancellation -> formula,
                body.contains("?b") ? List.of(rule.slot("a"), rule.slot("b")) : List.of(rule.slot("a")),
                conclusion != null && conclusion.contains("?out") ? rule.slot("out") : BodyLiteral.Compute.NO_TARGET));
        rules.add(rule.build(
                name,
                conclusion == null ? null : (BodyLiteral.Match) RuleTable.bodyLiteral(conclusion, rule),
                Rule.ListUse.NONE,
                null));
    }
}
