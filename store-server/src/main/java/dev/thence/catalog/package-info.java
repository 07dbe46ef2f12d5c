/**
 * The stores that one server has open, and the background tasks that run for them. Start at
 * {@link dev.thence.catalog.Catalog}.
 */
@NullMarked
package dev.thence.catalog;

import org.jspecify.annotations.NullMarked;
