/** The parser for RDF/XML, with its guard against entity bombs. Start at {@link dev.thence.io.rdfxml.RdfXmlParser}. */
@NullMarked
package dev.thence.io.rdfxml;

import org.jspecify.annotations.NullMarked;
