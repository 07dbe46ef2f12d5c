/** What the command line and HTTP share in serving a request: its answer, and whose fault a failure is. */
@NullMarked
package dev.thence.request;

import org.jspecify.annotations.NullMarked;
