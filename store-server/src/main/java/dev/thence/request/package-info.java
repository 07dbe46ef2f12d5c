/** What the command line and the HTTP server have in common: running a request, writing its answer, naming its failure. */
@NullMarked
package dev.thence.request;

import org.jspecify.annotations.NullMarked;
