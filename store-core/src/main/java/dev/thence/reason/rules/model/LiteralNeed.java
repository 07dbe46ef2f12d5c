package dev.thence.reason.rules.model;

/** What other rules need to know about the literals of a property {@code ?p}. */
public enum LiteralNeed {
    /** Which of its objects are of the datatype {@code ?d}. With no property, this is asked of every literal. */
    DATATYPE,
    /** Which literals have the same values as its objects. */
    OBJECTS,
    /** That its objects match a literal in a restriction by value. */
    CONSTANTS,
    /** That what it says of a literal holds of that literal's other spellings. */
    SUBJECTS
}
