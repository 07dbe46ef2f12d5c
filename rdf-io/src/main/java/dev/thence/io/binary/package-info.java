/**
 * Parsers for the binary syntaxes of RDF4J and Jena, which their clients send. Start at
 * {@link dev.thence.io.binary.ThriftParser}.
 */
@NullMarked
package dev.thence.io.binary;

import org.jspecify.annotations.NullMarked;
