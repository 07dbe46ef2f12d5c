package dev.thence.shacl.validate;

import dev.thence.join.IdSet;
import dev.thence.shacl.data.Terms;
import org.jspecify.annotations.Nullable;

/** The verdicts that have been reached for one shape. Each takes a few bits, however many nodes there are. */
final class Verdicts {
    private final IdSet known;
    private final IdSet failing;
    private final IdSet undecided;

    Verdicts(Terms terms) {
        known = terms.newSet();
        failing = terms.newSet();
        undecided = terms.newSet();
    }

    @Nullable
    Verdict of(long node) {
        if (!known.contains(node)) {
            return null;
        }
        return failing.contains(node) ? Verdict.FAILS : undecided.contains(node) ? Verdict.UNDECIDED : Verdict.CONFORMS;
    }

    Verdict put(long node, Verdict verdict) {
        known.add(node);
        if (verdict != Verdict.CONFORMS) {
            (verdict == Verdict.FAILS ? failing : undecided).add(node);
        }
        return verdict;
    }
}
