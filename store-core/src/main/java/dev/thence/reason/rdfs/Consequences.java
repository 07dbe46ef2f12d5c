package dev.thence.reason.rdfs;

import dev.thence.storage.sort.SummingBuffer;
import dev.thence.term.Vocabulary;
import java.util.Arrays;

/** All the facts that follow from one source under the current edges, with the source itself first. */
public final class Consequences {
    /** Four numbers a fact: its triple, then 1 if some rule other than transitivity reached it. */
    private long[] facts = new long[4 * 64];

    private int size;
    /** Open addressing; an entry is a fact's number plus one. Most conclusions are repeats, and must cost little. */
    private int[] table = new int[256];

    public Consequences(Triple source, Schema schema) {
        add(source.s(), source.p(), source.o(), true);
        RdfsRules rules = new RdfsRules(schema, (rule, s, p, o) -> add(s, p, o, !rule.isTransitivity()));
        for (int at = 0; at < 4 * size; at += 4) {
            rules.apply(facts[at], facts[at + 1], facts[at + 2]);
        }
    }

    private int slot(long s, long p, long o) {
        int slot = (int) (SummingBuffer.hash(s, p, o) >>> 40) & (table.length - 1);
        for (int at;
                (at = 4 * (table[slot] - 1)) >= 0 && (facts[at] != s || facts[at + 1] != p || facts[at + 2] != o); ) {
            slot = (slot + 1) & (table.length - 1);
        }
        return slot;
    }

    private void add(long s, long p, long o, boolean direct) {
        int slot = slot(s, p, o);
        if (table[slot] == 0) {
            facts[4 * size] = s;
            facts[4 * size + 1] = p;
            facts[4 * size + 2] = o;
            table[slot] = ++size;
        }
        facts[4 * table[slot] - 1] |= direct ? 1 : 0;
        if (4 * size == facts.length) {
            grow();
        }
    }

    private void grow() {
        facts = Arrays.copyOf(facts, facts.length * 4);
        table = new int[table.length * 4];
        for (int i = 0; i < size; i++) {
            table[slot(facts[4 * i], facts[4 * i + 1], facts[4 * i + 2])] = i + 1;
        }
    }

    public int size() {
        return size;
    }

    public Triple get(int i) {
        return new Triple(facts[4 * i], facts[4 * i + 1], facts[4 * i + 2]);
    }

    public boolean contains(Triple fact) {
        return table[slot(fact.s(), fact.p(), fact.o())] != 0;
    }

    /** Whether the source produces a fact as an edge. */
    boolean isEdge(int i) {
        return facts[4 * i + 3] != 0 && RdfsRules.isEdge(facts[4 * i], facts[4 * i + 1], facts[4 * i + 2]);
    }

    /** Whether a term is the subject or the object of any fact. All such terms are resources, so one look-up tells. */
    boolean mentions(long term) {
        return table[slot(term, Vocabulary.TYPE, Vocabulary.RESOURCE)] != 0;
    }
}
