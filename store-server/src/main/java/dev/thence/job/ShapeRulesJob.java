package dev.thence.job;

import dev.thence.shacl.parse.ShapesSource;
import dev.thence.shacl.rule.ShapeRules;

/** Replaces the store's own rules with the {@code sh:rule}s of a shapes graph in Turtle. */
public record ShapeRulesJob(String turtle) implements Job {
    @Override
    public Effect effect() {
        return Effect.FILLS;
    }

    @Override
    public boolean run(JobContext session) {
        ShapeRules rules = ShapeRules.of(ShapesSource.graphOf(turtle), session.store(), session.budget());
        rules.leftOut().forEach(reason -> session.notes().accept("warning: " + reason));
        return new RulesJob(rules.text()).run(session);
    }
}
