package dev.thence.sparql.optimize;

import dev.thence.dictionary.Dictionary;
import dev.thence.sparql.algebra.Builtin;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Step;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.algebra.Variable;
import dev.thence.term.Ids;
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
    /** The other datatypes whose literals are equal to the string with the same text. */
    private static final List<IRI> STRING_TYPES =
            List.of(XSD.NORMALIZEDSTRING, XSD.TOKEN, XSD.LANGUAGE, XSD.NAME, XSD.NCNAME, XSD.NMTOKEN);

    private final Dictionary dictionary;

    FiltersToJoins(Dictionary dictionary) {
        this.dictionary = dictionary;
    }

    @Override
    List<Step> steps(List<Step> written) {
        List<Step> steps = new ArrayList<>();
        VarSet matched = VarSet.EMPTY;
        VarSet stored = VarSet.EMPTY;
        for (Step step : written) {
            if (step instanceof Step.Join join && !(join.pattern() instanceof Pattern.Values)) {
                VarSet bound = join.pattern().scope().certain();
                matched = matched.union(bound);
                stored = join.pattern() instanceof Pattern.Triple ? stored.union(bound) : stored;
            }
            Pattern.Values candidates =
                    step instanceof Step.Filter filter ? candidates(filter.condition(), stored) : null;
            if (candidates == null || !matched.contains(candidates.variables().get(0))) {
                steps.add(step);
                continue;
            }
            steps.add(new Step.Join(candidates));
            if (candidates.rows().stream()
                    .anyMatch(row -> row.get(0) instanceof Literal literal
                            && !literal.getDatatype().equals(XSD.STRING))) {
                steps.add(step);
            }
        }
        return steps;
    }

    /**
     * All the terms that can pass a test, if they can be listed. Those equal to a number or a date cannot.
     *
     * @param stored the variables that can only have terms of the store
     */
    private Pattern.@Nullable Values candidates(Expression condition, VarSet stored) {
        if (condition.is(Builtin.SAMETERM)
                && condition.arguments().get(0) instanceof Variable variable
                && condition.arguments().get(1) instanceof Constant constant) {
            return Pattern.Values.of(variable, List.of(constant.value()));
        }
        Conditions.OneOf test = Conditions.oneOf(condition);
        if (test == null || !(test.tested() instanceof Variable variable)) {
            return null;
        }
        Set<Value> terms = new LinkedHashSet<>();
        for (Constant constant : test.constants()) {
            if (constant.value().isTriple()) {
                return null;
            } else if (!(constant.value() instanceof Literal literal)
                    || literal.getLanguage().isPresent()) {
                terms.add(constant.value());
            } else if (literal.getDatatype().equals(XSD.STRING)) {
                terms.add(literal);
                for (IRI type : STRING_TYPES) {
                    Literal spelling = SimpleValueFactory.getInstance().createLiteral(literal.getLabel(), type);
                    if (!stored.contains(variable) || dictionary.id(spelling) != Ids.NONE) {
                        terms.add(spelling);
                    }
                }
            } else {
                return null;
            }
        }
        return Pattern.Values.of(variable, terms);
    }
}
