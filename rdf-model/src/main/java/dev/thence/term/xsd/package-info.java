/** What literals denote: one model of XSD values, for queries and checks alike. */
@NullMarked
package dev.thence.term.xsd;

import org.jspecify.annotations.NullMarked;
