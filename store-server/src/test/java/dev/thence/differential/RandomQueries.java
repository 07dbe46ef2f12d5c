package dev.thence.differential;

import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Random SPARQL over a few terms and variables, so that scopes overlap and joins have answers. */
public final class RandomQueries extends Draws {
    /** Tame queries keep to what RDF4J's parser translates as the standard says. */
    private final boolean tame;

    /** The standard does not say whether strings sort before numbers, so data with both is sorted on that first. */
    private final boolean strings;

    private int fresh;

    /** Whether data and patterns have triple terms. */
    public boolean annotated;

    public RandomQueries(Random random, boolean tame) {
        super(random);
        this.tame = tame;
        this.strings = random.nextBoolean();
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

    private String literal() {
        return pick("1", "2", "10", strings ? "'x'" : "1");
    }

    private String ascending(String variable) {
        return (strings ? "isNumeric(" + variable + ") " : "") + variable + " ";
    }

    private String descending(String variable) {
        return (strings ? "isNumeric(" + variable + ") " : "") + "DESC(" + variable + ") ";
    }

    /** TriG with the unnamed graph and two more, and a little schema so that the regimes differ. */
    public String data(int triples) {
        Supplier<String> triple = () -> oneIn(12)
                ? pick(":p rdfs:subPropertyOf :q .", ":q rdfs:range :n1 .", ":p rdfs:domain :n2 .")
                : node() + " " + predicate() + " "
                        + (annotated && oneIn(2) ? tripleTerm(this::node) : oneIn(4) ? literal() : node()) + " .";
        return Stream.generate(
                        () -> random.nextBoolean() ? triple.get() : pick(":g", ":n0") + " { " + triple.get() + " }")
                .limit(triples)
                .collect(Collectors.joining("\n"));
    }

    private String tripleTerm(Supplier<String> end) {
        return "<<( " + end.get() + " " + predicate() + " "
                + (oneIn(5) ? tripleTerm(end) : oneIn(6) ? pick("1", "2") : end.get()) + " )>>";
    }

    private String triple() {
        if (annotated && oneIn(3)) {
            return variable() + " " + predicate() + " " + tripleTerm(() -> oneIn(5) ? node() : variable()) + " .";
        }
        return (oneIn(6) ? node() : variable()) + " " + (oneIn(10) ? pick("?e", "a") : predicate()) + " "
                + (oneIn(6) ? pick(node(), node(), literal()) : variable()) + " .";
    }

    private String triples() {
        if (oneIn(10)) {
            return variable() + " " + predicate() + " "
                    + pick(
                            variable() + ", " + variable(),
                            variable() + " ; " + predicate() + " " + node(),
                            "[ " + predicate() + " " + variable() + " ]")
                    + " .";
        }
        return some(3, " ", this::triple);
    }

    private String path(int depth) {
        if (depth == 0) {
            return pick(
                    predicate(),
                    predicate(),
                    "^" + predicate(),
                    "!" + predicate(),
                    tame ? predicate() : "!(" + predicate() + "|^" + predicate() + ")");
        }
        // Jena is wrong for the inverse of a chain that has an inverse in it: its ^(^p/p) is not symmetric.
        String inner = path(depth - 1);
        String inverse = tame || (inner.contains("/") && inner.contains("^")) ? inner : "^(" + inner + ")";
        return "("
                + pick(
                        inner + "/" + path(depth - 1),
                        inner + "|" + path(depth - 1),
                        "(" + inner + ")" + pick("*", "+", "?"),
                        inverse)
                + ")";
    }

    private String condition() {
        if (annotated && oneIn(4)) {
            return pick(
                    "isTRIPLE(" + variable() + ")",
                    "isLITERAL(" + variable() + ")",
                    pick("SUBJECT(", "OBJECT(") + variable() + ") = " + variable(),
                    variable() + " = " + tripleTerm(this::node));
        }
        return pick(
                variable() + " = " + variable(),
                "sameTerm(" + variable() + ", " + pick(variable(), node(), literal()) + ")",
                variable() + " != " + pick(variable(), node()),
                variable() + " = " + pick(node(), literal(), ":absent"),
                variable() + pick(" IN (", " NOT IN (") + some(3, ", ", () -> pick(node(), node(), literal())) + ")",
                "isIRI(" + variable() + ")",
                pick("", "!") + "BOUND(" + variable() + ")",
                variable() + " > 1",
                annotated ? "isNumeric(" + variable() + ")" : "STR(" + variable() + ") < STR(" + variable() + ")");
    }

    private String conditions() {
        return some(3, pick(" && ", " || "), this::condition);
    }

    /** The standard leaves open what EXISTS does to MINUS, BIND and subqueries, so it has none of them here. */
    private String exists(int depth) {
        return pick("", "NOT ") + "EXISTS { " + triples() + " "
                + switch (random.nextInt(depth == 0 ? 5 : 6)) {
                    case 0 -> "FILTER(" + condition() + ")";
                    case 1 -> "{ " + triple() + " } UNION { " + triple() + " }";
                    case 2 -> "OPTIONAL { " + triple() + " } FILTER(" + condition() + ")";
                    case 5 -> "FILTER " + exists(depth - 1);
                    default -> "";
                }
                + " }";
    }

    private String values() {
        return "VALUES (?a ?c) { "
                + some(
                        3,
                        " ",
                        () -> "(" + pick(node(), node(), "UNDEF") + " " + pick(node(), "1", ":absent", "UNDEF") + ")")
                + " }";
    }

    private String element(int depth) {
        return switch (depth == 0 ? 0 : random.nextInt(16)) {
            case 2 -> "{ " + triples() + " } UNION { " + triples() + " }";
            // Jena's reference engine drops the left side's solutions when the right side is only a filter.
            case 3, 4 -> "OPTIONAL { " + triple() + " " + element(depth - 1) + " }";
            case 5, 14 -> "FILTER(" + conditions() + ")";
            case 6 -> "MINUS " + group(depth - 1);
            case 7 -> group(depth - 1) + sometimes(2, () -> " UNION " + group(depth - 1));
            case 8 -> "GRAPH " + pick(":g", "?g", variable()) + " " + group(depth - 1);
            case 9 -> "FILTER(" + exists(1) + sometimes(4, () -> " || " + condition()) + ")";
            case 10 -> values();
            case 11 ->
                "BIND("
                        + pick(
                                variable(),
                                variable() + " + 1",
                                "COALESCE(" + variable() + ", 0)",
                                "STR(" + variable() + ")",
                                exists(0))
                        + " AS ?v" + fresh++ + ")";
            case 12 -> "{ " + select("", group(depth - 1)) + " }";
            case 13 ->
                pick("?a", "?b", node()) + " " + path(1 + random.nextInt(2)) + " " + pick("?b", "?c", node()) + " .";
            case 15 ->
                "{ " + triple() + " BIND(" + pick("?e", node(), "1 + 1", "1 + 2")
                        + " AS ?w) } { ?a :p ?w } UNION { VALUES ?w { 3 } }";
            default -> triples();
        };
    }

    String group(int depth) {
        return "{ " + (tame ? tameElements() : some(3, " ", () -> element(depth))) + " }";
    }

    private String tameElements() {
        return triples() + " "
                + pick(
                        "",
                        "OPTIONAL { " + triples() + " }",
                        "{ " + triple() + " } UNION { " + triple() + " }",
                        "?a " + path(1) + " ?f .",
                        "MINUS { " + triples() + " }")
                + sometimes(2, () -> " FILTER(" + pick(conditions(), exists(0)) + ")");
    }

    private String aggregate() {
        String argument = pick("", "DISTINCT ") + variable();
        return pick(
                "COUNT(*)",
                "COUNT(" + argument + ")",
                "COUNT(" + argument + " + 1)",
                "SUM(" + pick("", "DISTINCT ") + "COALESCE(" + variable() + " + 0, 3))",
                "AVG(IF(BOUND(?b), 2, 2.0))",
                pick("MIN", "MAX") + "(COALESCE(" + (strings ? "STR(" + variable() + "), ''" : variable() + ", 0")
                        + "))",
                // Jena has no value for GROUP_CONCAT(DISTINCT) of nothing, where the standard has the empty string.
                "COALESCE(STRLEN(GROUP_CONCAT(" + pick("", "DISTINCT ") + "COALESCE(STR(" + variable()
                        + "), '-') ; SEPARATOR = ', ')), 0)");
    }

    private String select(String from, String where) {
        return switch (random.nextInt(8)) {
            case 0 -> "SELECT DISTINCT " + pick("?a ?b ", "?c ") + from + where;
            // Jena's reference engine gives a group for no solutions, so ?a is always bound and that group is dropped.
            case 1 ->
                "SELECT ?a " + some(2, " ", () -> "(" + aggregate() + " AS ?v" + fresh++ + ")") + " " + from
                        + "{ ?a :p [] . " + where + " } GROUP BY ?a" + sometimes(3, () -> " ?b")
                        + " HAVING (COUNT(*) > " + random.nextInt(3) + ")";
            case 2 -> "SELECT (" + aggregate() + " AS ?v" + fresh++ + ") " + from + where;
            case 3 ->
                "SELECT " + pick("", "DISTINCT ") + "?b ?c " + from + where + " ORDER BY "
                        + sometimes(3, () -> ascending("?a")) + descending("?b") + ascending("?c") + "LIMIT "
                        + random.nextInt(6) + " OFFSET " + random.nextInt(2);
            default ->
                pick("SELECT ?a ?b ?d ?g ", "SELECT * ")
                        + from
                        + where
                        + sometimes(tame ? 1000 : 10, () -> " " + values());
        };
    }

    public String query() {
        String where = group(2 + random.nextInt(5) / 4);
        String from = sometimes(12, () -> pick("FROM :g ", "FROM :g FROM :n0 FROM NAMED :g ", "FROM NAMED :n0 "));
        return switch (random.nextInt(16)) {
            case 0 -> "ASK " + from + where;
            case 1 -> "CONSTRUCT { " + some(3, " ", this::triple) + " } " + from + where;
            case 2 ->
                "SELECT ?a ?b ?c " + from + where + " ORDER BY " + ascending("?c") + descending("?a") + ascending("?b");
            default -> select(from, where);
        };
    }

    private String quads(Supplier<String> triple, String... graphs) {
        return some(3, " ", () -> oneIn(3) ? "GRAPH " + pick(graphs) + " { " + triple.get() + " }" : triple.get());
    }

    private String operation() {
        Supplier<String> ground = () -> node() + " " + predicate() + " " + pick(node(), literal()) + " .";
        Supplier<String> template = () -> "{ " + quads(this::triple, ":g", ":h", "?g", "?a") + " } ";
        return switch (random.nextInt(10)) {
            case 0 -> pick("INSERT", "DELETE") + " DATA { " + quads(ground, ":g", ":h") + " }";
            case 1 -> "DELETE WHERE " + template.get();
            case 2 -> pick("CLEAR", "DROP") + " SILENT " + pick("DEFAULT", "NAMED", "GRAPH :g", "GRAPH :h");
            case 3 ->
                "INSERT DATA { GRAPH :g { " + ground.get() + " } } ; " + pick("ADD", "COPY", "MOVE") + " "
                        + pick("DEFAULT", ":g") + " TO " + pick("DEFAULT", ":g", ":h");
            // Jena finds no solutions under WITH a graph that is empty.
            default ->
                sometimes(5, () -> "INSERT DATA { GRAPH :g { " + ground.get() + " } } ; WITH :g ")
                        + pick(
                                "DELETE " + template.get(),
                                "INSERT " + template.get(),
                                "DELETE " + template.get() + "INSERT " + template.get())
                        + sometimes(8, () -> pick("USING :n0 ", "USING :g USING NAMED :n0 ")) + "WHERE " + group(1);
        };
    }

    String update() {
        return some(2, " ; ", this::operation);
    }
}
