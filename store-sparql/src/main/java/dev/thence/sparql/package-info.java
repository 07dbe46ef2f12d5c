/** SPARQL, from text to answers. {@link dev.thence.sparql.Evaluation} runs the stages, each of which is a package below this one: parse or translate, optimize, plan, exec. */
@NullMarked
package dev.thence.sparql;

import org.jspecify.annotations.NullMarked;
