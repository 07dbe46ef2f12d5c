/** Turns the text of users' rules into rules for the engine. Start at {@link dev.thence.sparql.rule.SparqlRules}. */
@NullMarked
package dev.thence.sparql.rule;

import org.jspecify.annotations.NullMarked;
