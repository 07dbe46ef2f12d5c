package dev.thence.reason.owl;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import com.google.common.base.Splitter;
import dev.thence.reason.rules.Goal;
import dev.thence.reason.rules.Rule;
import dev.thence.term.xsd.DataValue;
import dev.thence.term.xsd.Datatype;
import dev.thence.term.xsd.Moment;
import dev.thence.term.xsd.Span;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.jspecify.annotations.Nullable;

/**
 * The rules of OWL 2 RL that need the values of literals. Queries match literals as terms, so these serve only
 * {@code check} and {@code entails}. As written they speak of every pair of literals. Here each literal is the same as one
 * canonical literal, and those that differ are said to only where they are the same as something else.
 */
final class DatatypeRules {
    private static final IRI PLAIN_LITERAL = Values.iri(RDF.NAMESPACE + "PlainLiteral");
    private static final Pattern PLAIN_FORM = Pattern.compile("(?s)(.*)@([a-zA-Z]{1,8}(?:-[a-zA-Z0-9]{1,8})*)?");

    private final Set<IRI> recognised;
    private final List<Rule> rules = new ArrayList<>();

    private DatatypeRules(Set<IRI> recognised) {
        this.recognised = recognised;
    }

    static List<Rule> of(Set<IRI> recognised) {
        DatatypeRules table = new DatatypeRules(recognised);
        String literal = "?a a rdfs:Resource . ?a is literal";
        table.add("dt-eq", literal, in -> table.canonical(in.get(0)), "?a owl:sameAs ?out");
        table.add("dt-type2", literal, in -> RDFS.LITERAL, "?a a ?out");
        table.add("dt-type2", literal, in -> table.isText(in.get(0)) ? PLAIN_LITERAL : null, "?a a ?out");
        table.add(
                "dt-not-type",
                literal,
                in -> isPlainLiteral(in.get(0)) && unpacked(in.get(0)) == null ? in.get(0) : null,
                null);
        for (IRI type : recognised) {
            table.add("dt-type2", literal, in -> table.isOf(in.get(0), type, true) ? type : null, "?a a ?out");
        }
        table.add(
                "dt-not-type",
                "?a a ?b . ?a is literal",
                in -> table.isOf(in.get(0), in.get(1), false) ? in.get(0) : null,
                null);
        table.add("dt-diff", "?a owl:sameAs ?b . ?a is literal . ?b is literal", table::ifDifferent, null);
        table.add(
                "dt-diff",
                "~?a owl:sameAs ?x . ?a is literal . ?x is resource . ~?b owl:sameAs ?y . ?b is literal . ?y is resource",
                table::ifDifferent,
                "?a owl:differentFrom ?b");
        return table.rules;
    }

    /** The formula reads {@code ?a}, and {@code ?b} if the body has it. It binds {@code ?out} if the conclusion has that. */
    private void add(
            String name, String body, Function<List<Value>, @Nullable Value> formula, @Nullable String conclusion) {
        Rule.Builder rule = new Rule.Builder();
        rule.traits.add(Rule.Trait.DATATYPES);
        Splitter.on(" . ").split(body).forEach(goal -> rule.body.add(RuleTable.goal(goal, rule)));
        rule.body.add(new Goal.Compute(
                () -> formula,
                body.contains("?b") ? List.of(rule.slot("a"), rule.slot("b")) : List.of(rule.slot("a")),
                conclusion != null && conclusion.contains("?out") ? rule.slot("out") : Goal.Compute.NO_TARGET));
        rules.add(rule.build(
                name,
                conclusion == null ? null : (Goal.Match) RuleTable.goal(conclusion, rule),
                Rule.ListUse.NONE,
                null));
    }

    private static boolean isPlainLiteral(Value term) {
        return term instanceof Literal literal && literal.getDatatype().equals(PLAIN_LITERAL);
    }

    /** The string that {@code "text@tag"^^rdf:PlainLiteral} stands for. Null if it is ill-typed. */
    private static @Nullable Literal unpacked(Value term) {
        Matcher form = PLAIN_FORM.matcher(term.stringValue());
        return !form.matches()
                ? null
                : form.group(2) == null
                        ? Values.literal(form.group(1))
                        : Values.literal(form.group(1), Ascii.toLowerCase(form.group(2)));
    }

    private @Nullable DataValue value(Value term) {
        return isPlainLiteral(term)
                ? DataValue.of(unpacked(term))
                : term instanceof Literal literal && recognised.contains(literal.getDatatype())
                        ? DataValue.of(literal)
                        : null;
    }

    private boolean isText(Value term) {
        DataValue value = value(term);
        return value != null
                && (value.space().equals(XSD.STRING) || value.space().equals(RDF.LANGSTRING));
    }

    /** Whether a literal is known to be of a datatype, or known not to be. */
    private boolean isOf(Value literal, Value type, boolean wanted) {
        DataValue value = value(literal);
        return value != null
                && type instanceof IRI iri
                && recognised.contains(iri)
                && requireNonNull(Datatype.SUPPORTED.get(iri)).contains(value) == wanted;
    }

    private @Nullable Value ifDifferent(List<Value> literals) {
        DataValue first = value(literals.get(0));
        DataValue second = value(literals.get(1));
        return first == null || second == null || first.equals(second) ? null : literals.get(0);
    }

    /** Null if the literal is the canonical one, or has none. */
    private @Nullable Value canonical(Value literal) {
        if (isPlainLiteral(literal)) {
            return unpacked(literal);
        }
        DataValue value = value(literal);
        if (value == null || value.key() instanceof List) {
            return null;
        }
        Object key = value.key();
        String label = key instanceof BigDecimal number
                ? number.toPlainString()
                : key instanceof Moment moment
                        ? moment.format(value.space())
                        : key instanceof Span span
                                ? span.format(XSD.DURATION)
                                : key instanceof Number ? key.toString().replace("Infinity", "INF") : key.toString();
        IRI type = key instanceof BigDecimal number && number.scale() <= 0 ? XSD.INTEGER : value.space();
        Value canonical = SimpleValueFactory.getInstance().createLiteral(label, type);
        return canonical.equals(literal) ? null : canonical;
    }
}
