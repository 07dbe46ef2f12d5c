/**
 * The constraint components of SHACL Core, each under the name of its parameter. {@link
 * dev.thence.shacl.core.MinCount} is the simplest.
 */
@NullMarked
package dev.thence.shacl.core;

import org.jspecify.annotations.NullMarked;
