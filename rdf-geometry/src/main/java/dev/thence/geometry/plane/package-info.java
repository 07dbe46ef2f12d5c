/**
 * Geometry in the plane, which is the library JTS's work. These classes add what a server needs around it: limits, and ways to stop. Start at
 * {@link dev.thence.geometry.plane.BoundedWork}.
 */
@NullMarked
package dev.thence.geometry.plane;

import org.jspecify.annotations.NullMarked;
