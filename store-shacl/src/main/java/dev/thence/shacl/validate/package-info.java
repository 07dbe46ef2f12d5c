/**
 * Validates focus nodes against shapes. Start at {@link dev.thence.shacl.validate.Validator}.
 */
@NullMarked
package dev.thence.shacl.validate;

import org.jspecify.annotations.NullMarked;
