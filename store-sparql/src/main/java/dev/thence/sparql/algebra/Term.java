package dev.thence.sparql.algebra;

/** What may stand in a triple pattern, or in a template. */
public sealed interface Term extends Expression permits Variable, Constant, TripleTemplate {}
