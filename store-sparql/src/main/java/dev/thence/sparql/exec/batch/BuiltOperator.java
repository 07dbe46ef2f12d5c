package dev.thence.sparql.exec.batch;

/** An operator that has been built, and what it reads of its input. */
public record BuiltOperator(Operator operator, RequiredOutput input) {}
