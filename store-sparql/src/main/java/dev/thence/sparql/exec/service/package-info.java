/**
 * Joins with answers that come from outside: other servers, and functions that are registered with RDF4J. Start at
 * {@link dev.thence.sparql.exec.service.ServiceJoin}.
 */
@NullMarked
package dev.thence.sparql.exec.service;

import org.jspecify.annotations.NullMarked;
