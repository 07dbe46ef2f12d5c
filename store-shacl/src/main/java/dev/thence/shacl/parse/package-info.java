/**
 * Reads a shapes graph into shapes, and says what is wrong with it. Start at {@link
 * dev.thence.shacl.parse.ShapeParser}.
 */
@NullMarked
package dev.thence.shacl.parse;

import org.jspecify.annotations.NullMarked;
