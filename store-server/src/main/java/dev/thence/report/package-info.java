/** Proofs and findings, written for people and programs. */
@NullMarked
package dev.thence.report;

import org.jspecify.annotations.NullMarked;
