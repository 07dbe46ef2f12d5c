package dev.thence.semantics;

import java.util.ArrayDeque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.eclipse.rdf4j.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * Why a triple holds.
 *
 * @param rule {@value #ASSERTED}, {@value #AXIOM}, or the W3C's name for the rule that was applied, such as rdfs9
 * @param premises the rule's premises, in the order of the W3C's table
 * @param graphs the graphs that assert the triple, if it is asserted; null is the unnamed graph
 */
public record Proof(Fact conclusion, String rule, List<Proof> premises, List<@Nullable Resource> graphs) {
    public static final String ASSERTED = "asserted";
    public static final String AXIOM = "axiom";

    /** The asserted triples that the proof rests on. */
    public Set<Fact> assertions() {
        Set<Fact> found = new LinkedHashSet<>();
        ArrayDeque<Proof> unseen = new ArrayDeque<>(List.of(this));
        while (!unseen.isEmpty()) {
            Proof step = unseen.pop();
            if (step.rule.equals(ASSERTED)) {
                found.add(step.conclusion);
            }
            step.premises.forEach(unseen::push);
        }
        return found;
    }
}
