/**
 * SHACL-SPARQL: constraints, validators and targets that are queries. Start at {@link
 * dev.thence.shacl.sparql.PreBoundQuery}.
 */
@NullMarked
package dev.thence.shacl.sparql;

import org.jspecify.annotations.NullMarked;
