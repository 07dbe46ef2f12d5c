/**
 * The HTTP server. It takes each request through the checks to one of the routes in the packages below this one. Start
 * at {@link dev.thence.http.Router}.
 */
@NullMarked
package dev.thence.http;

import org.jspecify.annotations.NullMarked;
