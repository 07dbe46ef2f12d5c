package dev.thence.differential;

import java.util.Random;
import java.util.function.Supplier;

/**
 * Random expressions, whose arguments are mostly of the right type and now and then of any, ill-typed or unbound. Left out are
 * the cases in which Jena departs from the standard, which the tests of each function have: SUBSTR from before the start, the truth
 * of an ill-typed number, the sign of a rounded zero, rounding beyond 64 bits, "$" in a replacement under the flag "q", and a category
 * under the flag "i".
 */
final class RandomExpressions extends Draws {
    RandomExpressions(Random random) {
        super(random);
    }

    private String wrong() {
        return pick(
                "?unbound",
                ":a",
                "'n/a'^^xsd:integer",
                "'x'^^:type",
                "(1/0)",
                "'abc'",
                "'abc'@en",
                "7",
                "true",
                "'2001-02-30T00:00:00Z'^^xsd:dateTime");
    }

    private String number(int depth) {
        if (depth == 0) {
            return pick(
                    "0",
                    "1",
                    "-3",
                    "12",
                    "2.5",
                    "-2.5",
                    "0.5",
                    "1.5e0",
                    "-1.5e0",
                    "1e3",
                    "'4'^^xsd:int",
                    "'+04'^^xsd:integer",
                    "'2.5'^^xsd:float",
                    "'200'^^xsd:unsignedByte",
                    "321");
        }
        Supplier<String> operand = () ->
                oneIn(12) ? pick("?unbound", ":a", "'n/a'^^xsd:integer", "'300'^^xsd:byte", "true") : number(depth - 1);
        return switch (random.nextInt(7)) {
            case 0, 1 -> "(" + operand.get() + pick(" + ", " - ", " * ", " / ") + operand.get() + ")";
            case 2 -> pick("ABS", "CEIL", "FLOOR", "ROUND", "-", "+") + "(" + operand.get() + ")";
            case 3 -> "STRLEN(" + textOrNot(depth - 1) + ")";
            case 4 ->
                pick("YEAR", "MONTH", "DAY", "HOURS", "MINUTES", "SECONDS") + "(" + (oneIn(6) ? wrong() : moment())
                        + ")";
            case 5 ->
                pick("xsd:integer", "xsd:decimal", "xsd:double", "xsd:float") + "("
                        + pick(number(0), "'12'", "'1.50'", "'1e2'", "'x'", "''", "true", ":a", moment()) + ")";
            default -> choice(depth, () -> number(depth - 1));
        };
    }

    private String moment() {
        return "'" + pick("2001-01-01T00:00:00", "2000-12-31T19:00:00", "1999-05-31T13:20:05.5", "2024-02-29T23:59:59")
                + pick("Z", "-05:00", "+05:30") + "'^^xsd:dateTime";
    }

    private String plain() {
        return pick("''", "'a'", "'b'", "'abc'", "'Abc Abd'", "'é'", "'ß'", "'a😀b'", "'a.c'", "'abab'");
    }

    private String textOrNot(int depth) {
        return oneIn(10) ? wrong() : text(depth);
    }

    private String text(int depth) {
        if (depth == 0) {
            return plain() + sometimes(3, () -> pick("@en", "@fr", "@en-GB", "^^xsd:string"));
        }
        Supplier<String> operand = () -> textOrNot(depth - 1);
        return switch (random.nextInt(10)) {
            case 0 -> pick("UCASE", "LCASE", "ENCODE_FOR_URI") + "(" + operand.get() + ")";
            case 1 -> pick("STRBEFORE", "STRAFTER") + "(" + operand.get() + ", " + operand.get() + ")";
            case 2 -> "CONCAT(" + some(3, ", ", operand) + ")";
            case 3 ->
                "SUBSTR(" + operand.get() + ", " + pick("1", "2", "4", "0, 2", "-1, 4", "1, 0", "2, 1", "2, 9", "3, -1")
                        + ")";
            case 4 ->
                "REPLACE(" + operand.get() + ", " + regex() + ", " + pick("'-'" + flags(), "''" + flags(), "'[$0]'")
                        + ")";
            case 5 -> pick("STR", "LANG") + "(" + operand.get() + ")";
            case 6 -> pick("MD5", "SHA1", "SHA256", "SHA384", "SHA512") + "(" + pick(plain(), wrong()) + ")";
            case 7 -> "STRLANG(" + operand.get() + ", 'de')";
            case 8 ->
                pick(
                        "TZ(" + moment() + ")",
                        "STR(TIMEZONE(" + moment() + "))",
                        "STR(DATATYPE(" + pick(any(0), "1 / 2", number(0) + " * " + number(0)) + "))");
            default -> choice(depth, () -> text(depth - 1));
        };
    }

    private String regex() {
        return pick("'a'", "'^a'", "'b$'", "'a.'", "'[a-c]+'", "'(ab){2}'", "'B|c'", "'\\\\s'", "'[^a]'", "'\\\\p{P}'");
    }

    private String flags() {
        return sometimes(3, () -> pick(", 'i'", ", 's'", ", 'q'"));
    }

    private String truth(int depth) {
        if (depth == 0) {
            return pick("true", "false", "'1'^^xsd:boolean");
        }
        String comparison = pick(" = ", " != ", " < ", " <= ", " > ", " >= ");
        Supplier<String> operand =
                () -> oneIn(3) ? pick(wrong().replace("integer", "date"), "0", "''", "0.0e0") : truth(depth - 1);
        return switch (random.nextInt(11)) {
            case 0 -> "(" + operand.get() + pick(" && ", " || ") + operand.get() + ")";
            case 1 -> "!(" + operand.get() + ")";
            // Jena takes negative zero to differ from zero, and adding zero makes it positive.
            case 2 -> "(0 + " + number(depth - 1) + comparison + "0 + " + number(depth - 1) + ")";
            case 3 ->
                "("
                        + pick(
                                plain() + comparison + plain(),
                                moment() + comparison + moment(),
                                truth(0) + comparison + truth(0))
                        + ")";
            case 4 -> "(" + any(0) + pick(" = ", " != ") + any(0) + ")";
            case 5 -> "(" + any(0) + pick(" IN (", " NOT IN (") + some(3, ", ", () -> any(0)) + "))";
            case 6 -> pick("isIRI", "isBlank", "isLiteral", "isNumeric") + "(" + any(depth - 1) + ")";
            case 7 ->
                pick("STRSTARTS", "STRENDS", "CONTAINS") + "(" + textOrNot(depth - 1) + ", " + textOrNot(depth - 1)
                        + ")";
            case 8 -> "REGEX(" + textOrNot(depth - 1) + ", " + regex() + flags() + ")";
            case 9 ->
                pick(
                        "sameTerm(" + any(0) + ", " + any(0) + ")",
                        "LANGMATCHES(LANG(" + text(0) + "), " + pick("'*'", "'EN'", "'en-gb'", "'e'") + ")");
            default -> "xsd:boolean(" + pick(number(0), "'true'", "'0'", "'yes'", ":a") + ")";
        };
    }

    private String choice(int depth, Supplier<String> result) {
        return oneIn(2)
                ? "IF(" + truth(depth - 1) + ", " + result.get() + ", " + result.get() + ")"
                : "COALESCE(" + pick("?unbound", "1/0", result.get()) + ", " + result.get() + ")";
    }

    String any(int depth) {
        return switch (random.nextInt(depth == 0 ? 5 : 3)) {
            case 0 -> number(depth);
            case 1 -> text(depth);
            case 2 -> truth(depth);
            case 3 -> moment();
            default -> wrong();
        };
    }
}
