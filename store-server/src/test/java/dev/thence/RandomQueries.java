package dev.thence;

import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Random SPARQL over a few terms and variables, so that scopes overlap and joins have answers. */
final class RandomQueries {
    private final Random random;
    /** Tame queries keep to what RDF4J evaluates as the standard says. */
    private final boolean tame;

    private int fresh;

    RandomQueries(Random random, boolean tame) {
        this.random = random;
        this.tame = tame;
    }

    private String pick(String... options) {
        return options[random.nextInt(options.length)];
    }

    private String variable() {
        return pick("?a", "?b", "?c", "?d");
    }

    private String node() {
        return ":n" + random.nextInt(4);
    }

    private String predicate() {
        return pick(":p", ":q");
    }

    /** TriG with the unnamed graph and, unless tame, two more. */
    String data(int triples) {
        Supplier<String> triple = () ->
                node() + " " + predicate() + " " + (random.nextInt(4) == 0 ? pick("1", "2", "10") : node()) + " .";
        return Stream.generate(() ->
                        tame || random.nextBoolean() ? triple.get() : pick(":g", ":n0") + " { " + triple.get() + " }")
                .limit(triples)
                .collect(Collectors.joining("\n"));
    }

    private String triple() {
        return (random.nextInt(6) == 0 ? node() : variable()) + " " + (random.nextInt(8) == 0 ? "?e" : predicate())
                + " " + (random.nextInt(6) == 0 ? node() : variable()) + " .";
    }

    private String triples() {
        return Stream.generate(this::triple)
                .limit(1 + random.nextInt(tame ? 4 : 2))
                .collect(Collectors.joining(" "));
    }

    private String path(int depth) {
        if (depth == 0) {
            return pick(predicate(), predicate(), "^" + predicate(), "!" + predicate());
        }
        return "("
                + pick(
                        path(depth - 1) + "/" + path(depth - 1),
                        path(depth - 1) + "|" + path(depth - 1),
                        "(" + path(depth - 1) + ")" + pick("*", "+", "?"))
                + ")";
    }

    private String condition() {
        return pick(
                variable() + " = " + variable(),
                variable() + " != " + variable(),
                variable() + " = " + node(),
                "isIRI(" + variable() + ")",
                pick("", "!") + "BOUND(" + variable() + ")",
                variable() + " > 1",
                "STR(" + variable() + ") < STR(" + variable() + ")");
    }

    private String element(int depth) {
        int kind = depth == 0 ? 0 : random.nextInt(14);
        return switch (kind) {
            case 2 -> "{ " + triples() + " } UNION { " + triples() + " }";
            // Jena's reference engine drops the left side's solutions when the right side is only a filter.
            case 3, 4 -> "OPTIONAL { " + triple() + " " + element(depth - 1) + " }";
            case 5 -> "FILTER(" + condition() + pick("", " && " + condition(), " || " + condition()) + ")";
            case 6 -> "MINUS " + group(depth - 1);
            case 7 -> group(depth - 1) + pick("", " UNION " + group(depth - 1));
            case 8 -> "GRAPH " + pick(":g", "?g", variable()) + " " + group(depth - 1);
            case 9 ->
                "FILTER " + pick("", "NOT ") + "EXISTS { " + triples() + pick("", " FILTER(" + condition() + ")")
                        + " }";
            case 10 ->
                "VALUES (?a ?c) { "
                        + (" (" + pick(node(), "UNDEF") + " " + pick(node(), "1", ":absent") + ")")
                                .repeat(1 + random.nextInt(2))
                        + " (" + node() + " UNDEF)".concat(" }");
            case 11 ->
                "BIND(" + pick(variable(), variable() + " + 1", "COALESCE(" + variable() + ", 0)") + " AS ?v" + fresh++
                        + ")";
            case 12 -> "{ " + select(group(depth - 1)) + " }";
            case 13 ->
                pick("?a", "?b", node()) + " " + path(1 + random.nextInt(2)) + " " + pick("?b", "?c", node()) + " .";
            default -> triples();
        };
    }

    private String group(int depth) {
        return Stream.generate(() -> element(depth))
                .limit(1 + random.nextInt(3))
                .collect(Collectors.joining(" ", "{ ", " }"));
    }

    private String select(String where) {
        return switch (random.nextInt(5)) {
            case 0 -> "SELECT DISTINCT ?a ?b " + where;
            case 1 ->
                "SELECT ?a (COUNT(" + pick("*", "?b", "DISTINCT ?c") + ") AS ?v" + fresh++ + ") { ?a :p [] . "
                        + (tame ? where.substring(1) : where + " }") + " GROUP BY ?a";
            case 2 ->
                "SELECT ?b ?c " + where + " ORDER BY DESC(?b) ?c LIMIT " + random.nextInt(6) + " OFFSET "
                        + random.nextInt(2);
            default -> pick("SELECT ?a ?b ?d ?g ", "SELECT * ") + where;
        };
    }

    String query() {

        return select(
                tame
                        ? "{ " + triples()
                                + pick(
                                        "",
                                        " OPTIONAL { " + triples() + " }",
                                        " OPTIONAL { " + triples() + " } OPTIONAL { " + triples() + " }")
                                + pick("", " FILTER(" + condition() + ")") + " }"
                        : group(2));
    }
}
