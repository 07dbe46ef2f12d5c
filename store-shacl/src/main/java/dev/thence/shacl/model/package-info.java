/**
 * What a shapes graph says, once it has been read: shapes, their targets and constraints, and the triples that each
 * of those reads. Start at {@link dev.thence.shacl.model.Shape}.
 */
@NullMarked
package dev.thence.shacl.model;

import org.jspecify.annotations.NullMarked;
