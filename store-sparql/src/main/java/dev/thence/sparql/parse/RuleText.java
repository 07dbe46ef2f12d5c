package dev.thence.sparql.parse;

import dev.thence.sparql.algebra.QuadTemplate;
import dev.thence.sparql.algebra.Step;
import java.util.List;

/**
 * One of a user's rules, as it is written.
 *
 * @param place where it starts, for messages
 * @param identity the same for the same rule, whatever other rules there are
 * @param body triple patterns, filters, assignments, and negations as {@link Step.Minus}. Each sees the variables
 *     before it
 * @param lenient whether it is a {@code CONSTRUCT} query, in which a {@code BIND} that fails drops no solution
 */
public record RuleText(
        String name, String place, String identity, List<QuadTemplate> head, List<Step> body, boolean lenient) {}
