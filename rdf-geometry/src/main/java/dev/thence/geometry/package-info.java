/**
 * GeoSPARQL's functions, relations and aggregates, and the boxes by which an index finds their candidates. Nothing here knows of queries or
 * stores. Start at {@link dev.thence.geometry.GeoFunctions}.
 */
@NullMarked
package dev.thence.geometry;

import org.jspecify.annotations.NullMarked;
