package dev.thence.reason.rules;

import dev.thence.quad.Scan;
import dev.thence.term.Ids;
import java.util.Arrays;

/** The facts of a batch that are still in the running for one premise. Most rules have no other, and so need no join. */
final class Selection {
    private final FactBatch facts;
    private int[] rows = {};
    private long[][] columns = {};
    private long[] bindings = {};
    private Goal.Match pattern = new Goal.Match(0, 0, 0, false, false);
    int size;

    Selection(FactBatch facts) {
        this.facts = facts;
    }

    /** Starts with a run of facts whose predicate, and then object, is the premise's if it gives that. */
    void start(PatternIndex.Entry premise, int from, int to) {
        if (rows.length < facts.subjects.length) {
            rows = new int[facts.subjects.length];
            columns = new long[3][rows.length];
        }
        bindings = premise.instance().bindings;
        pattern = premise.pattern();
        size = usable(premise.instance(), from, to);
        if (bindings[pattern.s()] != Scan.ANY) {
            keepMatching(facts.subjects, pattern.s());
        }
        if (pattern.p() == pattern.s()) {
            keepMatching(facts.predicates, pattern.p());
        }
        if (bindings[pattern.o()] == Scan.ANY
                ? pattern.o() == pattern.s() || pattern.o() == pattern.p()
                : bindings[pattern.p()] == Scan.ANY) {
            keepMatching(facts.objects, pattern.o());
        }
    }

    private int usable(Instance instance, int from, int to) {
        int count = 0;
        for (int row = from; row < to; row++) {
            rows[count] = row;
            count += !(pattern.edge() && facts.paths[row])
                            && (facts.ranks[row] > 0 || instance.addsTo(Ids.isLiteral(facts.objects[row])))
                            && (!pattern.legal() || Facts.isLegal(facts.subjects[row], facts.predicates[row]))
                    ? 1
                    : 0;
        }
        return count;
    }

    private void keepMatching(long[] place, int slot) {
        keep(gather(place, columns[0]), column(slot, 1), true);
    }

    /** Applies a goal, if it only tests ids that the premise gives, and says whether it did. */
    boolean filter(Goal goal) {
        if (goal instanceof Goal.Differ differ) {
            keep(column(differ.a(), 0), column(differ.b(), 1), false);
        } else if (goal instanceof Goal.Test test) {
            keep(column(test.slot(), 0), test);
        } else {
            return false;
        }
        return true;
    }

    private void keep(long[] first, long[] second, boolean equal) {
        int count = 0;
        for (int i = 0; i < size; i++) {
            rows[count] = rows[i];
            count += (first[i] == second[i]) == equal ? 1 : 0;
        }
        size = count;
    }

    private void keep(long[] ids, Goal.Test test) {
        int count = 0;
        for (int i = 0; i < size; i++) {
            rows[count] = rows[i];
            count += test.test().test(ids[i]) ? 1 : 0;
        }
        size = count;
    }

    /** Whether a slot is a constant, or a variable of the premise. */
    boolean gives(int slot) {
        return bindings[slot] != Scan.ANY || slot == pattern.s() || slot == pattern.p() || slot == pattern.o();
    }

    /** For a slot that it {@linkplain #gives gives}, the id under each of the facts, in one of three arrays that are used again. */
    long[] column(int slot, int array) {
        if (bindings[slot] != Scan.ANY) {
            Arrays.fill(columns[array], 0, size, bindings[slot]);
            return columns[array];
        }
        return gather(
                slot == pattern.s() ? facts.subjects : slot == pattern.p() ? facts.predicates : facts.objects,
                columns[array]);
    }

    private long[] gather(long[] place, long[] into) {
        for (int i = 0; i < size; i++) {
            into[i] = place[rows[i]];
        }
        return into;
    }

    /** Where one of its facts is in the batch. */
    int row(int index) {
        return rows[index];
    }
}
