/** Turns users' rules into those of the engine. */
@NullMarked
package dev.thence.sparql.rule;

import org.jspecify.annotations.NullMarked;
