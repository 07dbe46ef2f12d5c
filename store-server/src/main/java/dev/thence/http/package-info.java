/** The HTTP server. Every request passes {@code AccessControl} and {@code Limits}, and every refusal says why in plain text. */
@NullMarked
package dev.thence.http;

import org.jspecify.annotations.NullMarked;
