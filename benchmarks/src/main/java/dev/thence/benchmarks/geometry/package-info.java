/** Measures spatial queries beside Jena's GeoSPARQL. Start at {@link dev.thence.benchmarks.geometry.GeometryBenchmark}. */
@NullMarked
package dev.thence.benchmarks.geometry;

import org.jspecify.annotations.NullMarked;
