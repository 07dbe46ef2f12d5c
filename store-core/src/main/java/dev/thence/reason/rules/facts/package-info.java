/**
 * The facts that rules read and write during a commit: the stored ones, and each round's changes on top of them. Start
 * at {@link dev.thence.reason.rules.facts.Facts}.
 */
@NullMarked
package dev.thence.reason.rules.facts;

import org.jspecify.annotations.NullMarked;
