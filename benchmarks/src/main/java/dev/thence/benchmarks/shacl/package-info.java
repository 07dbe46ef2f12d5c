/** Measures SHACL beside Jena's validator and RDF4J's. Start at {@link dev.thence.benchmarks.shacl.ShaclBenchmark}. */
@NullMarked
package dev.thence.benchmarks.shacl;

import org.jspecify.annotations.NullMarked;
