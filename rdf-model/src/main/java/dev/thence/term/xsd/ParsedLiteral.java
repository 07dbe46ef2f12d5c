package dev.thence.term.xsd;

import org.eclipse.rdf4j.model.Literal;
import org.jspecify.annotations.Nullable;

/** A literal that knows its value, so that its text need not be parsed at each use. */
public interface ParsedLiteral extends Literal {
    /** Null if the literal is ill-typed, or its datatype is not supported. */
    @Nullable
    DataValue dataValue();
}
