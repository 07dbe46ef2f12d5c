/**
 * SHACL's part of the public API: {@link dev.thence.shacl.Shapes}, and the results of validating against them.
 */
@NullMarked
package dev.thence.shacl;

import org.jspecify.annotations.NullMarked;
