package dev.thence.reason.rules.model;

/** What other rules need to find stored, mostly about a property {@code ?p}. Rules that meet a need are compiled only for it. */
public enum Need {
    /** Which of its objects are of the datatype {@code ?d}. With no property, this is asked of every literal. */
    DATATYPE,
    /** Which literals have the same values as its objects. */
    OBJECTS,
    /** That its objects match a literal in a restriction by value. */
    CONSTANTS,
    /** That what it says of a literal holds of that literal's other spellings. */
    SUBJECTS,
    /** Its triples for each of the literals that are {@code owl:sameAs} an object. */
    EQUAL_LITERALS,
    /** Its triples for each of the names that are equal to a subject or an object. */
    EQUAL_NAMES,
    /** Every triple for each of the names that are equal to its predicate. */
    EQUAL_PREDICATES,
    /** The members of each of the restrictions that are alike. */
    LIKE_MEMBERS,
    /** Their subclasses too. */
    LIKE_SUBCLASSES,
    /** The same, but only where such restrictions may differ in the blank node that they restrict to. */
    LIKE_NESTED
}
