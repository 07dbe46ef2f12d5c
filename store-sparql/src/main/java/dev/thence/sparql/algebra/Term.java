package dev.thence.sparql.algebra;

/** What may stand in a triple pattern. */
public sealed interface Term extends Expression permits Variable, Constant {}
