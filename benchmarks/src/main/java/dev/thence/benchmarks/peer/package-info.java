/** The stores that are measured, behind one interface. */
@NullMarked
package dev.thence.benchmarks.peer;

import org.jspecify.annotations.NullMarked;
