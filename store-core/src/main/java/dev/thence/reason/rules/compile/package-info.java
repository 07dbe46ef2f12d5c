/**
 * Turns rules and the schema into a program of rules with constant classes and properties, and checks that it is
 * stratified. Start at {@link dev.thence.reason.rules.compile.RuleCompiler}, then
 * {@link dev.thence.reason.rules.compile.Program}.
 */
@NullMarked
package dev.thence.reason.rules.compile;

import org.jspecify.annotations.NullMarked;
