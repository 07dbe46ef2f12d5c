/** The words that every part of Thence and its users share: regimes, and the ways an operation can fail. */
@NullMarked
package dev.thence;

import org.jspecify.annotations.NullMarked;
