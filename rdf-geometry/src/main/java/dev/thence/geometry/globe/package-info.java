/**
 * Geometry on the WGS 84 ellipsoid: reference systems, and measures in metres. Here x is always the longitude or the easting, whatever
 * order a literal has. Start at {@link dev.thence.geometry.globe.ReferenceSystem} and {@link dev.thence.geometry.globe.Geodesics}.
 */
@NullMarked
package dev.thence.geometry.globe;

import org.jspecify.annotations.NullMarked;
