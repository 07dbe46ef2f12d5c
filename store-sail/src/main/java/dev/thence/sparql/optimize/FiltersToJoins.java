package dev.thence.sparql.optimize;

import dev.thence.sparql.algebra.Builtin;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Step;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.algebra.Variable;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.jspecify.annotations.Nullable;

/** Turns a test for certain terms into a join with {@code VALUES}, so that the planner may start from those terms. */
final class FiltersToJoins extends SequencePass {
    /** The datatypes whose literals are equal to the string with the same text. */
    private static final List<IRI> STRING_TYPES =
            List.of(XSD.STRING, XSD.NORMALIZEDSTRING, XSD.TOKEN, XSD.LANGUAGE, XSD.NAME, XSD.NCNAME, XSD.NMTOKEN);

    @Override
    List<Step> steps(List<Step> written) {
        List<Step> steps = new ArrayList<>();
        VarSet matched = VarSet.EMPTY;
        for (Step step : written) {
            if (step instanceof Step.Join join && !(join.pattern() instanceof Pattern.Values)) {
                matched = matched.union(join.pattern().scope().certain());
            }
            Pattern.Values candidates = step instanceof Step.Filter filter ? candidates(filter.condition()) : null;
            if (candidates == null || !matched.contains(candidates.variables().get(0))) {
                steps.add(step);
                continue;
            }
            steps.add(new Step.Join(candidates));
            if (candidates.rows().stream().anyMatch(row -> row.get(0) instanceof Literal)) {
                steps.add(step);
            }
        }
        return steps;
    }

    /** All the terms that can pass a test, if they can be listed. Those equal to a number or a date cannot. */
    private static Pattern.@Nullable Values candidates(Expression condition) {
        if (condition.is(Builtin.SAMETERM)
                && condition.arguments().get(0) instanceof Variable variable
                && condition.arguments().get(1) instanceof Constant constant) {
            return Pattern.Values.of(variable, List.of(constant.value()));
        }
        Conditions.OneOf test = Conditions.oneOf(condition);
        if (test == null) {
            return null;
        }
        Set<Value> terms = new LinkedHashSet<>();
        for (Constant constant : test.constants()) {
            if (!(constant.value() instanceof Literal literal)
                    || literal.getLanguage().isPresent()) {
                terms.add(constant.value());
            } else if (literal.getDatatype().equals(XSD.STRING)) {
                STRING_TYPES.forEach(
                        type -> terms.add(SimpleValueFactory.getInstance().createLiteral(literal.getLabel(), type)));
            } else {
                return null;
            }
        }
        return Pattern.Values.of(test.variable(), terms);
    }
}
