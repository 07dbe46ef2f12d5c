package dev.thence.reason.rules.compile;

import dev.thence.quad.Scan;
import dev.thence.reason.rules.facts.FactBatch;
import dev.thence.reason.rules.facts.Facts;
import dev.thence.reason.rules.model.BodyLiteral;
import dev.thence.reason.rules.model.CompiledRule;
import dev.thence.term.Vocabulary;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.List;

/**
 * Indexes the premises that have one predicate by a class which their rules require of the subject or the object. A
 * medical ontology has thousands of restrictions on one property, while a node has a few dozen classes. So it is far
 * quicker to find a fact's rules through its nodes' classes than to try them all.
 */
public final class PremisesByClass {
    /** With no more premises than this, it is quicker to try each on a whole batch of facts. */
    static final int FEW = 128;

    /** The premises whose rules ask for no such class. */
    private final List<PatternIndex.Entry> others = new ArrayList<>();

    private final Long2ObjectMap<List<PatternIndex.Entry>> bySubject = new Long2ObjectOpenHashMap<>();
    private final Long2ObjectMap<List<PatternIndex.Entry>> byObject = new Long2ObjectOpenHashMap<>();

    PremisesByClass(List<PatternIndex.Entry> premises) {
        premises.forEach(premise -> listFor(premise).add(premise));
    }

    private List<PatternIndex.Entry> listFor(PatternIndex.Entry premise) {
        CompiledRule compiledRule = premise.compiledRule();
        for (BodyLiteral bodyLiteral : compiledRule.rule.body) {
            if (bodyLiteral instanceof BodyLiteral.Match test && compiledRule.asksForClass(test)) {
                boolean ofSubject = test.s() == premise.pattern().s();
                if (ofSubject || test.s() == premise.pattern().o()) {
                    return (ofSubject ? bySubject : byObject)
                            .computeIfAbsent(compiledRule.bindings[test.o()], type -> new ArrayList<>(1));
                }
            }
        }
        return others;
    }

    /** Applies rules to a range of a batch's facts. */
    @FunctionalInterface
    public interface Premises {
        void fire(List<PatternIndex.Entry> premises, int from, int to);
    }

    /** Gives some facts, which have the predicate, to each premise that they can satisfy. */
    public void fire(FactBatch batch, int start, int end, Facts.Reader type, Premises out) {
        out.fire(others, start, end);
        fire(bySubject, batch.subjects, start, end, type, out);
        fire(byObject, batch.objects, start, end, type, out);
    }

    private static void fire(
            Long2ObjectMap<List<PatternIndex.Entry>> byClass,
            long[] nodes,
            int start,
            int end,
            Facts.Reader type,
            Premises out) {
        for (int from = start, to; !byClass.isEmpty() && from < end; from = to) {
            to = FactBatch.runEnd(nodes, from, end);
            for (type.open(nodes[from], Vocabulary.TYPE, Scan.ANY, false, false); type.next(); ) {
                out.fire(byClass.getOrDefault(type.o, List.of()), from, to);
            }
        }
    }
}
