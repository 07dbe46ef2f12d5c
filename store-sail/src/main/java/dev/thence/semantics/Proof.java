package dev.thence.semantics;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Values;
import org.jspecify.annotations.Nullable;

/**
 * Why a triple holds.
 *
 * @param rule {@value #ASSERTED}, {@value #AXIOM}, {@value #ABSENT}, or the name of the rule that was applied, such as
 *     rdfs9 or prp-inv1
 * @param premises the rule's premises, in the order of the W3C's table
 * @param graphs the graphs that assert the triple, if it is asserted; null is the unnamed graph
 */
public record Proof(Fact conclusion, String rule, List<Proof> premises, List<@Nullable Resource> graphs) {
    public static final String ASSERTED = "asserted";
    public static final String AXIOM = "axiom";

    /** Marks a pattern that a rule's negation found no match for. */
    public static final String ABSENT = "absent";

    /** Stands for any term in such a pattern. */
    public static final Value ANYTHING = Values.bnode("anything");

    /** The asserted triples that the proof rests on. */
    public Set<Fact> assertions() {
        Set<Fact> found = new LinkedHashSet<>();
        Set<Proof> visited = Collections.newSetFromMap(new IdentityHashMap<>());
        ArrayDeque<Proof> unseen = new ArrayDeque<>(List.of(this));
        while (!unseen.isEmpty()) {
            Proof step = unseen.pop();
            if (step.rule.equals(ASSERTED)) {
                found.add(step.conclusion);
            }
            // Steps are shared, so as a tree a proof may be exponentially large.
            step.premises.stream().filter(visited::add).forEach(unseen::push);
        }
        return found;
    }
}
