/** Kernels on columns of ids. They know nothing of SPARQL, nor of any one store. */
@NullMarked
package dev.thence.join;

import org.jspecify.annotations.NullMarked;
