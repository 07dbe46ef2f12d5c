/**
 * What the command line and HTTP share in serving a request: writing its answer, running its update, and classifying
 * its failure. Start at {@link dev.thence.sparql.Answers}.
 */
@NullMarked
package dev.thence.request;

import org.jspecify.annotations.NullMarked;
