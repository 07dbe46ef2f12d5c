package dev.thence.reason.rules;

import dev.thence.quad.Scan;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The conclusion of a rule, where one premise settles it. Each part is an id, or a negative number for a place in the fact
 * that matches the premise. Most rules have only that premise, and so need no join.
 *
 * @param suffices whether every fact with the premise's predicate and object gives the conclusion
 */
record Shortcut(long s, long p, long o, boolean suffices) {
    /** Null if the conclusion has a variable that the premise lacks. */
    static @Nullable Shortcut of(Instance instance, Goal.Match premise, Goal.Match head) {
        long[] fixed = instance.bindings;
        List<Integer> places = premise.slots();
        long[] parts = new long[3];
        for (int part = 0; part < parts.length; part++) {
            int slot = head.slots().get(part);
            if (fixed[slot] == Scan.ANY && !places.contains(slot)) {
                return null;
            }
            parts[part] = fixed[slot] == Scan.ANY ? ~places.indexOf(slot) : fixed[slot];
        }
        boolean matchesAll = !premise.legal()
                && fixed[premise.s()] == Scan.ANY
                && (fixed[premise.p()] != Scan.ANY || fixed[premise.o()] == Scan.ANY)
                && premise.s() != premise.p()
                && premise.s() != premise.o()
                && premise.p() != premise.o();
        return new Shortcut(parts[0], parts[1], parts[2], matchesAll && instance.rule.body.size() == 1);
    }

    /** One of the parts, for a fact. */
    static long resolve(long part, long s, long p, long o) {
        return part >= 0 ? part : part == ~0 ? s : part == ~1 ? p : o;
    }
}
