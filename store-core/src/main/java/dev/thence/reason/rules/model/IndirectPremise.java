package dev.thence.reason.rules.model;

import java.util.ArrayList;
import java.util.List;

/**
 * A pattern from which semi-naive evaluation cannot start: one within a negation or an aggregate, or one that reads quads. When its
 * matches change, the conclusions that it may bear on are looked at again.
 *
 * @param literal a {@link BodyLiteral.Match} or a {@link BodyLiteral.Quad}
 * @param context the other body literals of each conjunction that it lies in, apart from the rule's body
 * @param outermost the literal of the rule's body that it lies in, or is
 * @param positive whether a new match can only add solutions, and never take one away
 * @param mayRecur whether the rule's own conclusions may lead to its matches
 */
public record IndirectPremise(
        BodyLiteral literal, List<BodyLiteral> context, BodyLiteral outermost, boolean positive, boolean mayRecur) {

    public BodyLiteral.Match pattern() {
        return literal instanceof BodyLiteral.Quad quad ? quad.triple() : (BodyLiteral.Match) literal;
    }

    static List<IndirectPremise> of(List<BodyLiteral> body) {
        List<IndirectPremise> found = new ArrayList<>(0);
        for (BodyLiteral each : body) {
            if (!(each instanceof BodyLiteral.Match)) {
                new IndirectPremise(each, List.of(), each, true, true).collect(found);
            }
        }
        return List.copyOf(found);
    }

    private void collect(List<IndirectPremise> found) {
        if (literal instanceof BodyLiteral.Match || literal instanceof BodyLiteral.Quad) {
            found.add(this);
        }
        boolean negates = literal instanceof BodyLiteral.Exists exists && exists.negated();
        boolean monotone = literal instanceof BodyLiteral.Aggregate aggregate && aggregate.isMonotone();
        for (List<BodyLiteral> branch : literal.branches()) {
            for (int i = 0; i < branch.size(); i++) {
                List<BodyLiteral> others = new ArrayList<>(branch);
                BodyLiteral inner = others.remove(i);
                others.addAll(context);
                new IndirectPremise(inner, others, outermost, positive != negates, mayRecur && monotone).collect(found);
            }
        }
    }
}
