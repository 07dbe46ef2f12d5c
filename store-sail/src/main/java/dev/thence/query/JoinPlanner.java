package dev.thence.query;

import dev.thence.store.Scan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;

/**
 * Orders a basic graph pattern, greedily: next comes the pattern with the fewest matches for each solution so far. The
 * indexes count any pattern's matches exactly, and a few sample solutions stand in for the bound variables, so there
 * are no statistics to keep and none to go stale.
 */
final class JoinPlanner {
    private static final int SAMPLES = 8;

    private final Evaluation evaluation;
    private final List<Atom> waiting;
    private final List<BasicPattern.Test> tests;
    private final BitSet bound;
    /** Sample solutions, by slot. */
    private List<long[]> samples = new ArrayList<>();
    /** Matches for each solution so far, remembered until one of the pattern's variables is bound. */
    private final Map<Atom, Double> fanOuts = new HashMap<>();

    private double rows = 1;

    JoinPlanner(Evaluation evaluation, List<Atom> atoms, List<BasicPattern.Test> tests, BitSet bound, int slots) {
        this.evaluation = evaluation;
        this.waiting = new ArrayList<>(atoms);
        this.tests = new ArrayList<>(tests);
        this.bound = (BitSet) bound.clone();
        long[] start = new long[slots];
        for (int slot = bound.nextSetBit(0); slot >= 0; slot = bound.nextSetBit(slot + 1)) {
            start[slot] = evaluation.row.id(slot);
        }
        samples.add(start);
    }

    JoinStep[] plan() {
        List<JoinStep> steps = new ArrayList<>();
        while (!waiting.isEmpty()) {
            Atom best = waiting.get(0);
            for (Atom atom : waiting) {
                best = fanOut(atom) < fanOut(best) ? atom : best;
            }
            steps.add(step(best));
        }
        return steps.toArray(new JoinStep[0]);
    }

    private JoinStep step(Atom atom) {
        JoinStep.Use driver = new JoinStep.Use(atom, open(atom));
        rows *= fanOut(atom);
        waiting.remove(atom);
        List<JoinStep.Use> partners = new ArrayList<>();
        // A partner reads a whole range, which would make a serializable transaction conflict more than it must.
        if (isSorted(driver) && !evaluation.isObserved()) {
            for (Atom other : waiting) {
                JoinStep.Use use = new JoinStep.Use(other, open(other));
                if (isSorted(use) && other.slots[use.place()] == atom.slots[driver.place()]) {
                    partners.add(use);
                }
            }
            partners.sort((a, b) -> Double.compare(fanOut(a.atom()), fanOut(b.atom())));
            partners.forEach(partner -> waiting.remove(partner.atom()));
        }
        if (waiting.size() > 0) {
            extendSamples(atom);
        }
        int[] before = new int[waiting.size()];
        Arrays.setAll(before, i -> open(waiting.get(i)));
        for (int slot : atom.slots) {
            bound.set(slot);
        }
        List<Atom> checks = new ArrayList<>();
        for (int i = 0; i < before.length; i++) {
            Atom other = waiting.get(i);
            if (open(other) == 0) {
                checks.add(other);
            } else if (open(other) != before[i]) {
                fanOuts.remove(other);
            }
        }
        waiting.removeAll(checks);
        List<BooleanSupplier> filters = new ArrayList<>();
        tests.removeIf(test -> test.slots().intStream().allMatch(bound::get) && filters.add(test.condition()));
        return new JoinStep(evaluation, driver, partners, checks, filters, rows);
    }

    private static boolean isSorted(JoinStep.Use use) {
        return Integer.bitCount(use.open()) == 1 && use.place() != Scan.GRAPH;
    }

    private int open(Atom atom) {
        int open = 0;
        for (int place = 0; place < atom.slots.length; place++) {
            open |= bound.get(atom.slots[place]) ? 0 : 1 << place;
        }
        return open;
    }

    private double fanOut(Atom atom) {
        Double known = fanOuts.get(atom);
        if (known == null) {
            evaluation.meter.tick();
            long matches = 0;
            for (long[] sample : samples) {
                matches += scan(atom, sample).estimate();
            }
            known = matches / (double) samples.size();
            fanOuts.put(atom, known);
        }
        return known;
    }

    private Scan scan(Atom atom, long[] sample) {
        return atom.scan.open(id(atom, 0, sample), id(atom, 1, sample), id(atom, 2, sample), id(atom, 3, sample));
    }

    private long id(Atom atom, int place, long[] sample) {
        return place < atom.slots.length && bound.get(atom.slots[place]) ? sample[atom.slots[place]] : Scan.ANY;
    }

    /** Takes matches at even steps. A small join gets few samples, lest planning cost more than running. */
    private void extendSamples(Atom atom) {
        int wanted = (int) Math.max(1, Math.min(SAMPLES, rows / 16));
        List<long[]> extended = new ArrayList<>();
        long[] quad = new long[4];
        for (int i = 0; i < Math.max(wanted, samples.size()); i++) {
            long[] sample = samples.get(i % samples.size()).clone();
            Scan scan = scan(atom, sample);
            long matches = scan.estimate();
            if (matches > 0) {
                scan.sample((long) (matches * ((i % wanted + 0.5) / wanted)), quad);
                for (int place = 0; place < atom.slots.length; place++) {
                    sample[atom.slots[place]] = bound.get(atom.slots[place]) ? sample[atom.slots[place]] : quad[place];
                }
                extended.add(sample);
            }
        }
        samples = extended.isEmpty() ? samples : extended;
    }
}
