/**
 * What literals denote: one model of XSD's values and patterns, which queries, rules and checks share. Start at
 * {@link dev.thence.term.xsd.DataValue}.
 */
@NullMarked
package dev.thence.term.xsd;

import org.jspecify.annotations.NullMarked;
