/**
 * SPARQL, from a parsed query to its answers. Each stage is a package below this one: parse or translate, optimize,
 * plan, and exec. Start at {@link dev.thence.sparql.Evaluation}, which runs them.
 */
@NullMarked
package dev.thence.sparql;

import org.jspecify.annotations.NullMarked;
