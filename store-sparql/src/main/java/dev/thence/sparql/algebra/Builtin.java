package dev.thence.sparql.algebra;

import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import org.eclipse.rdf4j.model.IRI;
import org.jspecify.annotations.Nullable;

/** SPARQL's operators, and the functions that have keywords. */
public enum Builtin {
    /** Takes any number of operands, as does {@link #AND}. */
    OR("||"),
    AND("&&"),
    NOT("!"),
    EQUAL("="),
    NOT_EQUAL("!="),
    LESS("<"),
    LESS_OR_EQUAL("<="),
    GREATER(">"),
    GREATER_OR_EQUAL(">="),
    /** The first operand is sought among the others. */
    IN("IN"),
    /** Like the next three, takes two or more operands, and applies from left to right. */
    ADD("+"),
    SUBTRACT("-"),
    MULTIPLY("*"),
    DIVIDE("/"),
    UNARY_PLUS("+"),
    UNARY_MINUS("-"),
    BOUND(1, 1),
    IF(3, 3),
    COALESCE(0, Integer.MAX_VALUE),
    SAMETERM(2, 2),
    ISIRI(1, 1),
    ISBLANK(1, 1),
    ISLITERAL(1, 1),
    ISNUMERIC(1, 1),
    STR(1, 1),
    LANG(1, 1),
    DATATYPE(1, 1),
    /** Where the query has a base, that is added as a second operand. */
    IRI(1, 1),
    /** The optimizer adds an operand after the label: a node that stands for the solution. */
    BNODE(0, 1),
    STRDT(2, 2),
    STRLANG(2, 2),
    STRLANGDIR(3, 3),
    LANGDIR(1, 1),
    HASLANG(1, 1),
    HASLANGDIR(1, 1),
    ISTRIPLE(1, 1),
    TRIPLE(3, 3),
    SUBJECT(1, 1),
    PREDICATE(1, 1),
    OBJECT(1, 1),
    /** The effective boolean value as SPARQL 1.2 has it, which fails for more terms than that of 1.1. */
    EBV(1, 1),
    UUID(0, 0),
    STRUUID(0, 0),
    STRLEN(1, 1),
    SUBSTR(2, 3),
    UCASE(1, 1),
    LCASE(1, 1),
    STRSTARTS(2, 2),
    STRENDS(2, 2),
    CONTAINS(2, 2),
    STRBEFORE(2, 2),
    STRAFTER(2, 2),
    ENCODE_FOR_URI(1, 1),
    CONCAT(0, Integer.MAX_VALUE),
    LANGMATCHES(2, 2),
    REGEX(2, 3),
    REPLACE(3, 4),
    ABS(1, 1),
    ROUND(1, 1),
    CEIL(1, 1),
    FLOOR(1, 1),
    RAND(0, 0),
    NOW(0, 0),
    YEAR(1, 1),
    MONTH(1, 1),
    DAY(1, 1),
    HOURS(1, 1),
    MINUTES(1, 1),
    SECONDS(1, 1),
    TIMEZONE(1, 1),
    TZ(1, 1),
    MD5(1, 1),
    SHA1(1, 1),
    SHA224(1, 1),
    SHA256(1, 1),
    SHA384(1, 1),
    SHA512(1, 1);

    private static final Map<String, Builtin> BY_KEYWORD = new HashMap<>(Map.of("URI", IRI, "ISURI", ISIRI));

    static {
        for (Builtin builtin : values()) {
            if (builtin.symbol == null) {
                BY_KEYWORD.put(builtin.name(), builtin);
            }
        }
    }

    /** Null for a function. */
    public final @Nullable String symbol;

    public final int leastArguments;
    public final int maxArguments;

    Builtin(String symbol) {
        this.symbol = symbol;
        this.leastArguments = 1;
        this.maxArguments = Integer.MAX_VALUE;
    }

    Builtin(int leastArguments, int maxArguments) {
        this.symbol = null;
        this.leastArguments = leastArguments;
        this.maxArguments = maxArguments;
    }

    /** The function with a keyword, given in upper case. */
    public static @Nullable Builtin named(String keyword) {
        return BY_KEYWORD.get(keyword);
    }

    /** Whether it is one of the six operators from {@code =} to {@code >=}. */
    public boolean isComparison() {
        return compareTo(EQUAL) >= 0 && compareTo(GREATER_OR_EQUAL) <= 0;
    }

    /** Whether two calls with the same arguments may give different results. */
    public boolean isVolatile() {
        return this == BNODE || this == UUID || this == STRUUID || this == RAND;
    }
}
