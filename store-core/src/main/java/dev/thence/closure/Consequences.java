package dev.thence.closure;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** All the facts that one source reaches by walking edges, the source first. */
public final class Consequences {
    private final List<Triple> facts = new ArrayList<>(64);
    /** Every fact, and whether some rule other than transitivity reached it. */
    private final Map<Triple, Boolean> direct = new HashMap<>(128);

    public Consequences(Triple source, Schema schema) {
        facts.add(source);
        direct.put(source, true);
        Rules rules = new Rules(schema, (rule, s, p, o) -> {
            Triple fact = new Triple(s, p, o);
            if ((rule.isTransitivity() ? direct.putIfAbsent(fact, false) : direct.put(fact, true)) == null) {
                facts.add(fact);
            }
        });
        for (int next = 0; next < facts.size(); next++) {
            Triple fact = facts.get(next);
            rules.apply(fact.s(), fact.p(), fact.o());
        }
    }

    public List<Triple> facts() {
        return facts;
    }

    public boolean contains(Triple fact) {
        return direct.containsKey(fact);
    }

    /** Whether the source produces this fact as an edge. */
    boolean isEdge(Triple fact) {
        return Rules.isEdge(fact.s(), fact.p(), fact.o()) && direct.getOrDefault(fact, false);
    }
}
