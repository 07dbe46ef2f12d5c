/**
 * A streaming parser for JSON-LD, on top of Titanium's expansion algorithm. Start at
 * {@link dev.thence.io.jsonld.JsonLdParser}.
 */
@NullMarked
package dev.thence.io.jsonld;

import org.jspecify.annotations.NullMarked;
