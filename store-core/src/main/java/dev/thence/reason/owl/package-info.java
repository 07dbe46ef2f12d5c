/**
 * The rules of RDFS and OWL 2 RL, as tables of text for the rule engine. Start at
 * {@link dev.thence.reason.owl.OwlTable}.
 */
@NullMarked
package dev.thence.reason.owl;

import org.jspecify.annotations.NullMarked;
