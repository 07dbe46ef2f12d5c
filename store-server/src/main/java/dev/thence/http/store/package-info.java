/**
 * A store's other routes: its rules, prefixes and settings, proofs and checks, commands, and the workbench. Start at
 * {@link dev.thence.http.store.RulesRoute}, the simplest.
 */
@NullMarked
package dev.thence.http.store;

import org.jspecify.annotations.NullMarked;
