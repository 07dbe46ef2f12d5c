package dev.thence.reason.rules.model;

import dev.thence.reason.rdfs.Triple;
import java.util.List;

/**
 * One application of a rule.
 *
 * @param premises in the order in which the rule has them
 * @param absent the patterns that its negations found no match for, with {@code Scan.ANY} for their own variables
 */
public record Derivation(String rule, List<Triple> premises, List<Triple> absent) {

    public Derivation(String rule, Triple... premises) {
        this(rule, List.of(premises), List.of());
    }
}
