/**
 * Value ids: ids that hold a number, a date or a boolean themselves, so that the dictionary is not needed to compare or
 * add them. Start at {@link dev.thence.term.inline.ValueForm}.
 */
@NullMarked
package dev.thence.term.inline;

import org.jspecify.annotations.NullMarked;
