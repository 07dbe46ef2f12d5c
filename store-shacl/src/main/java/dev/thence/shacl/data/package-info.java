/**
 * The data graph as validation reads it: triples and terms by their ids, classes, and paths. Start at {@link
 * dev.thence.shacl.data.DataGraph}.
 */
@NullMarked
package dev.thence.shacl.data;

import org.jspecify.annotations.NullMarked;
