package dev.thence.query;

import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.BooleanSupplier;

/** A basic graph pattern, joined on ids. It is planned when it first runs, for the variables that are bound then. */
final class BasicPattern extends Operator {
    /** A filter that can run as soon as some slots are bound. */
    record Test(IntList slots, BooleanSupplier condition) {}

    private static final class Plan {
        final BitSet bound;
        final JoinStep[] steps;
        long runs;

        Plan(BitSet bound, JoinStep[] steps) {
            this.bound = bound;
            this.steps = steps;
        }
    }

    private final Evaluation evaluation;
    private final List<Atom> atoms;
    private final List<Test> tests;
    private final int[] slots;
    private final List<Plan> plans = new ArrayList<>();
    private JoinStep[] steps = new JoinStep[0];
    private int depth;
    private int mark;

    BasicPattern(Evaluation evaluation, List<Atom> atoms, List<Test> tests) {
        super(evaluation, "Basic graph pattern");
        this.evaluation = evaluation;
        this.atoms = atoms;
        this.tests = tests;
        BitSet used = new BitSet();
        for (Atom atom : atoms) {
            for (int slot : atom.slots) {
                used.set(slot);
            }
        }
        this.slots = used.stream().toArray();
    }

    @Override
    void open() {
        Plan plan = plan();
        plan.runs++;
        steps = plan.steps;
        mark = row.mark();
        for (int slot : slots) {
            if (!row.isBound(slot)) {
                row.claim(slot);
            }
        }
        depth = 0;
        steps[0].open();
    }

    private Plan plan() {
        for (int i = 0; i < plans.size(); i++) {
            if (fits(plans.get(i).bound)) {
                return plans.get(i);
            }
        }
        BitSet bound = new BitSet();
        for (int slot : slots) {
            bound.set(slot, row.isBound(slot));
        }
        Plan plan =
                new Plan(bound, new JoinPlanner(evaluation, atoms, tests, bound, slots[slots.length - 1] + 1).plan());
        plans.add(plan);
        return plan;
    }

    private boolean fits(BitSet bound) {
        for (int slot : slots) {
            if (bound.get(slot) != row.isBound(slot)) {
                return false;
            }
        }
        return true;
    }

    @Override
    boolean advance() {
        while (depth >= 0) {
            if (!steps[depth].next()) {
                depth--;
            } else if (depth == steps.length - 1) {
                return true;
            } else {
                meter.tick();
                steps[++depth].open();
            }
        }
        row.undo(mark);
        return false;
    }

    @Override
    void describe(StringBuilder out, String indent) {
        super.describe(out, indent);
        plans.forEach(plan -> Arrays.stream(plan.steps).forEach(step -> step.describe(out, indent + "  ", plan.runs)));
    }
}
