/** What the feed of changes and the checking of tokens cost a server. */
@NullMarked
package dev.thence.benchmarks.application;

import org.jspecify.annotations.NullMarked;
