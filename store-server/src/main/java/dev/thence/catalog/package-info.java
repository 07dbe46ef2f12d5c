/** The stores that one server has open, and the work that goes on in the background for them. */
@NullMarked
package dev.thence.catalog;

import org.jspecify.annotations.NullMarked;
