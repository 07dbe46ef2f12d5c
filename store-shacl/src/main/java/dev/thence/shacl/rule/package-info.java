/**
 * Writes the rules of a shapes graph in the language of a store's own rules. Start at {@link
 * dev.thence.shacl.rule.RuleTranslator}.
 */
@NullMarked
package dev.thence.shacl.rule;

import org.jspecify.annotations.NullMarked;
