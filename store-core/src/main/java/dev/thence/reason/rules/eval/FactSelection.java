package dev.thence.reason.rules.eval;

import dev.thence.join.IdSet;
import dev.thence.quad.Scan;
import dev.thence.reason.rules.compile.PatternIndex;
import dev.thence.reason.rules.facts.FactBatch;
import dev.thence.reason.rules.model.BodyLiteral;
import dev.thence.term.Ids;
import java.util.Arrays;
import java.util.function.LongPredicate;

/**
 * A selection vector: the facts of a batch that still match one premise. Most rules have only that premise, and so need
 * no join.
 */
final class FactSelection {
    private final FactBatch facts;
    private int[] rows = {};
    private int[] positions = {};
    private long[][] columns = {};
    private long[] bindings = {};
    private BodyLiteral.Match pattern = new BodyLiteral.Match(0, 0, 0, false, false);
    /** Whether all the rows of the range are selected. The list of rows is then not used. */
    private boolean dense;

    private int first;
    int size;

    FactSelection(FactBatch facts) {
        this.facts = facts;
    }

    /** Selects a range of facts, which already agree with the premise's constant predicate and object. */
    void start(PatternIndex.Entry premise, int from, int to) {
        if (rows.length < facts.subjects.length) {
            rows = new int[facts.subjects.length];
            positions = new int[rows.length];
            columns = new long[4][rows.length];
        }
        bindings = premise.compiledRule().bindings;
        pattern = premise.pattern();
        first = from;
        size = to - from;
        dense = true;
        if ((facts.paths && pattern.direct())
                || (facts.isOfRdfs() && !premise.compiledRule().addsTo(true))) {
            keepFirst(0);
        } else if (facts.isOfRdfs() && !premise.compiledRule().addsTo(false)) {
            keep(gather(facts.objects, columns[0]), Ids::isObjectOnly);
        }
        if (pattern.legal() && !facts.isOfRdfs()) {
            keep(gather(facts.subjects, columns[0]), id -> !Ids.isObjectOnly(id));
            keep(gather(facts.predicates, columns[0]), Ids::isIri);
        }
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

    private void keepFirst(int count) {
        dense &= count == size;
        size = count;
    }

    private void keepMatching(long[] place, int slot) {
        keep(gather(place, columns[0]), column(slot, 1), true);
    }

    /** Applies a body literal as a filter if it only tests ids that the premise binds, and returns whether it did. */
    boolean filter(BodyLiteral bodyLiteral) {
        if (bodyLiteral instanceof BodyLiteral.Differ differ) {
            keep(column(differ.a(), 0), column(differ.b(), 1), false);
        } else if (bodyLiteral instanceof BodyLiteral.Test test) {
            keep(column(test.slot(), 0), test.test());
        } else {
            return false;
        }
        return true;
    }

    private void keep(long[] these, long[] those, boolean equal) {
        int count = 0;
        for (int i = 0; i < size; i++) {
            rows[count] = row(i);
            count += (these[i] == those[i]) == equal ? 1 : 0;
        }
        keepFirst(count);
    }

    private void keep(long[] ids, LongPredicate ofKind) {
        keepAt(Ids.select(ids, size, Ids.kinds(ofKind), positions));
    }

    /** Keeps the facts that give a slot one of some ids. */
    void keepAmong(int slot, IdSet ids) {
        keepAt(ids.select(column(slot, 0), size, true, positions));
    }

    /** Keeps the first fact that gives a slot each id that a set lacks, and adds those ids to it. */
    void keepNew(int slot, IdSet ids) {
        keepAt(ids.addAll(column(slot, 0), size, positions));
    }

    private void keepAt(int count) {
        for (int i = 0; count < size && i < count; i++) {
            rows[i] = row(positions[i]);
        }
        keepFirst(count);
    }

    void dropLiterals(int slot) {
        keep(column(slot, 0), id -> !Ids.isObjectOnly(id));
    }

    void keepIris(int slot) {
        keep(column(slot, 0), Ids::isIri);
    }

    /** For each of the facts, the least rank that is above its own and a given one. */
    long[] ranksAbove(long other) {
        long[] ranks = gather(facts.ranks, columns[3]);
        for (int i = 0; i < size; i++) {
            ranks[i] = 1 + (ranks[i] > other ? ranks[i] : other);
        }
        return ranks;
    }

    /** Whether a slot is a constant, or a variable of the premise. */
    boolean gives(int slot) {
        return bindings[slot] != Scan.ANY || slot == pattern.s() || slot == pattern.p() || slot == pattern.o();
    }

    /**
     * The ids that the selected facts have for a slot which the premise binds. The array is one of three that are
     * reused.
     */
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
        if (dense) {
            System.arraycopy(place, first, into, 0, size);
        }
        for (int i = 0; !dense && i < size; i++) {
            into[i] = place[rows[i]];
        }
        return into;
    }

    /** Where one of its facts is in the batch. */
    int row(int index) {
        return dense ? first + index : rows[index];
    }
}
