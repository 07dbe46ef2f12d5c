/**
 * What every route needs of a request: its parameters, its body, its rights and limits, and its reply. Start at
 * {@link dev.thence.http.exchange.Exchange}.
 */
@NullMarked
package dev.thence.http.exchange;

import org.jspecify.annotations.NullMarked;
