/** Finds the solutions of one rule's body. Start at {@link dev.thence.reason.rules.join.RuleJoin}. */
@NullMarked
package dev.thence.reason.rules.join;

import org.jspecify.annotations.NullMarked;
