/** Reads and writes the literals of GeoSPARQL: WKT, GeoJSON and GML. Start at {@link dev.thence.geometry.literal.GeometryValue}. */
@NullMarked
package dev.thence.geometry.literal;

import org.jspecify.annotations.NullMarked;
