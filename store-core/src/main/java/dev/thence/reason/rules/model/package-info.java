/**
 * Datalog rules over triples, as data. The packages beside this one compile, evaluate and maintain them, on top of the
 * RDFS closure. Start at {@link dev.thence.reason.rules.model.Rule}.
 */
@NullMarked
package dev.thence.reason.rules.model;

import org.jspecify.annotations.NullMarked;
