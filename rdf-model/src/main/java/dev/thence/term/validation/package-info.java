/**
 * Which IRIs and literals are fit to store, whatever syntax they came in. Start at
 * {@link dev.thence.term.validation.TermValidation}.
 */
@NullMarked
package dev.thence.term.validation;

import org.jspecify.annotations.NullMarked;
