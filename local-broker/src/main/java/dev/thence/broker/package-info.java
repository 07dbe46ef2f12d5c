/** A real Kafka broker for one machine. It is no part of the product. */
@NullMarked
package dev.thence.broker;

import org.jspecify.annotations.NullMarked;
