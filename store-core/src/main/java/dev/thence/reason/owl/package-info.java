/** The rule tables of RDFS and OWL 2 RL, for the rule engine. */
@NullMarked
package dev.thence.reason.owl;

import org.jspecify.annotations.NullMarked;
