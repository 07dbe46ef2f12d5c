/** Recursive Datalog over triples, on top of the RDFS closure, kept current under inserts and deletes. */
@NullMarked
package dev.thence.reason.rules;

import org.jspecify.annotations.NullMarked;
