package dev.thence.reason.rules.model;

import dev.thence.quad.Scan;
import java.util.BitSet;
import java.util.List;

/**
 * Which of a rule's variables bear on what it concludes. In {@code ?a :in ?g . ?b :audits ?g}, with a head about
 * {@code ?a}, one auditor is as good as a thousand. A join that tried them all would draw each conclusion a thousand
 * times.
 */
public final class RelevantVariables {
    public static final int ALL = -1;

    private final BodyLiteral.Match head;

    /** The slots that the rule mentions more than once. */
    private final BitSet repeated = new BitSet();

    RelevantVariables(List<BodyLiteral> body, BodyLiteral.Match head) {
        this.head = head;
        BitSet seen = new BitSet();
        note(List.of(head), seen);
        note(body, seen);
    }

    private void note(List<BodyLiteral> bodyLiterals, BitSet seen) {
        for (BodyLiteral bodyLiteral : bodyLiterals) {
            bodyLiteral.branches().forEach(branch -> note(branch, seen));
            for (int slot : bodyLiteral.slots()) {
                repeated.set(slot, repeated.get(slot) || seen.get(slot));
                seen.set(slot);
            }
        }
    }

    /** Whether the conclusion is known, so that all that is left to find is whether it follows. */
    public boolean isDecided(long[] slots) {
        return slots[head.s()] != Scan.ANY && slots[head.p()] != Scan.ANY && slots[head.o()] != Scan.ANY;
    }

    /**
     * If a pattern has a constant predicate, and its subject or object variable is unused elsewhere, returns the slot
     * to deduplicate on. Otherwise {@link #ALL}.
     */
    int decidingSlot(BodyLiteral.Match pattern, long[] constants) {
        boolean subject = constants[pattern.s()] != Scan.ANY || repeated.get(pattern.s());
        boolean object = constants[pattern.o()] != Scan.ANY || repeated.get(pattern.o());
        if (constants[pattern.p()] == Scan.ANY || (subject && object)) {
            return ALL;
        }
        return subject ? pattern.s() : object ? pattern.o() : pattern.p();
    }

    /** Whether every variable that a pattern has yet to bind is unused elsewhere, so that one match is enough. */
    public boolean needsOneMatch(BodyLiteral.Match pattern, long[] slots) {
        return isSettled(pattern.s(), slots) && isSettled(pattern.p(), slots) && isSettled(pattern.o(), slots);
    }

    private boolean isSettled(int slot, long[] slots) {
        return slots[slot] != Scan.ANY || !repeated.get(slot);
    }
}
