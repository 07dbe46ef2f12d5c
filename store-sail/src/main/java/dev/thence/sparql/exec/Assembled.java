package dev.thence.sparql.exec;

/** An operator that has been built, and what it reads of its input. */
record Assembled(Operator operator, Demand input) {}
