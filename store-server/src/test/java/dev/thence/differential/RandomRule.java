package dev.thence.differential;

import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A rule with a random body, which concludes with a predicate of its own. It reads the conclusions of earlier rules anywhere, and its
 * own only where more of them cannot undo one. So a list of them is stratified, in its order.
 */
final class RandomRule {

    static final String ASSERTED = "urn:asserted";

    final String name;

    /** Its text, with DATA before each block that reads the asserted triples. */
    final String text;

    /** Whether it must conclude the same from a proof's premises alone. It need not, if a negation lies in another or in an aggregate. */
    boolean followsFromPremises = true;

    private final Random random;
    private final int number;
    private int fresh;

    /** Where a pattern lies. */
    private record Place(int depth, boolean negated, boolean grouped, boolean inGraph, boolean inExists) {
        Place deeper() {
            return new Place(depth + 1, negated, grouped, inGraph, inExists);
        }
    }

    RandomRule(Random random, int number) {
        this.random = random;
        this.number = number;
        this.name = "own" + number;
        this.text = "# " + name + "\nCONSTRUCT " + body().replace("OUT", ":out" + number) + "\n";
    }

    /** The same as a query for Jena, where a graph has the asserted triples. */
    String query() {
        return text.replaceAll("NOT DATA (\\{[^}]*})", "FILTER NOT EXISTS { GRAPH <" + ASSERTED + "> $1 }")
                .replace("WHERE DATA {", "WHERE { GRAPH <" + ASSERTED + "> {")
                .replace("# end", "}")
                .replace("GRAPH ?g", "FILTER(?g != <" + ASSERTED + ">) GRAPH ?g");
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private String body() {
        Place top = new Place(0, false, false, false, false);
        return switch (random.nextInt(12)) {
            case 0, 1, 2 -> aggregate();
            case 3 ->
                "{ ?x OUT ?y } WHERE { { ?x OUT ?y } UNION { ?x " + predicate(top)
                        + " ?y FILTER(?x < ?y || ?y = :i1) } UNION { SELECT ?x ?y { ?x OUT|:a ?z . ?z "
                        + predicate(top) + " ?y . ?z :n ?v FILTER(?v >= 0) } GROUP BY ?x ?y HAVING ("
                        + pick("SUM(?v) > 3", "COUNT(*) >= 2", "2 < MAX(?v)", "MIN(?v) <= 1 && COUNT(DISTINCT ?z) > 1")
                        + ") } }";
            case 4 ->
                "{ ?x OUT ?y } WHERE DATA { ?x " + pick(":a", ":b", ":a+", ":a/:b*")
                        + " ?y FILTER NOT EXISTS { ?y :b ?x } }\n# end";
            case 5 ->
                "{ ?x OUT ?y } WHERE { ?x " + predicate(top) + " ?y NOT DATA { ?x " + pick("OUT ?z", ":b ?y", "a ?z")
                        + " } }";
            case 6 ->
                number > 0
                        ? aggregate()
                        : "{ ?x owl:sameAs ?y } WHERE { ?x :a ?z . ?y :a ?z . ?z :n " + random.nextInt(3) + " }";
            default ->
                "{ " + pick("?x OUT ?y", "?x OUT ?y", "?y OUT ?x", "?x OUT ?z", "?z OUT ?y") + " } WHERE { { ?x "
                        + path(top) + " ?y . " + elements(top) + " OPTIONAL { ?y :n ?z } } }";
        };
    }

    private String aggregate() {
        Place inside = new Place(1, false, true, false, false);
        String rows = "?x " + path(inside) + " ?y . " + elements(inside)
                + pick(" ?y :n ?v . ", " ?y :n ?v . ", " OPTIONAL { ?y :n ?v } ");
        followsFromPremises &= !rows.contains("OPTIONAL");
        String value = pick(
                "COUNT(*)",
                "COUNT(DISTINCT ?y)",
                "COUNT(?v)",
                "SUM(?v)",
                "SUM(DISTINCT ?v)",
                "MAX(COALESCE(?v, 0))",
                "MIN(COALESCE(?v + 1, 7))");
        return switch (random.nextInt(6)) {
            case 0 -> "{ :i0 OUT ?t } WHERE { SELECT (" + value + " AS ?t) { " + rows + " } }";
            case 1 ->
                "{ ?x OUT ?y } WHERE { { SELECT ?x ?y { " + rows + " } GROUP BY ?x ?y ?z HAVING (" + value
                        + pick(" > 1", " < 3", " = 2") + ") } }";
            case 2 ->
                "{ ?x OUT ?u } WHERE { ?x :b ?w { SELECT ?x ?w (" + value + " AS ?t) (COUNT(*) AS ?c) { " + rows
                        + " ?y :b ?w } GROUP BY ?x ?w } BIND(?t + ?c AS ?u) }";
            case 3 ->
                "{ :i1 OUT ?m } WHERE { SELECT (SUM(?t) AS ?m) { SELECT (COUNT(*) AS ?t) { " + rows
                        + " } GROUP BY ?x } }";
            default ->
                "{ ?x OUT ?t } WHERE { { SELECT ?x (" + value + " AS ?t) { " + rows + " } GROUP BY ?x } "
                        + pick("", "FILTER(?t > 1)") + " }";
        };
    }

    private String predicate(Place place) {
        int readable = place.inGraph ? 0 : place.negated || place.grouped ? number : number + 1;
        return readable > 0 && random.nextInt(3) == 0 ? ":out" + random.nextInt(readable) : pick(":a", ":b");
    }

    private String path(Place place) {
        return Pattern.compile("P")
                .matcher(pick(
                        "P",
                        "P",
                        "P",
                        "P",
                        "P",
                        "P",
                        "^P",
                        "P/P",
                        "P|P",
                        "P+",
                        "(P|^P)+",
                        "P/P*",
                        "P/P?",
                        "(P/P)+",
                        "P/(P*/P?)+"))
                .replaceAll(each -> predicate(place));
    }

    private String triple(Place place) {
        return switch (random.nextInt(8)) {
            case 0 ->
                pick("?x", "?y", "?z") + " " + predicate(place) + pick("*", "+", "?") + " :i" + random.nextInt(3)
                        + " . ";
            case 1 -> place.inGraph ? "?y !(:a|rdf:type) ?z . " : pick("?x", "?y") + " a :C . ";
            default ->
                pick("?x", "?y", "?y", "?z") + " " + path(place) + " " + pick("?x", "?y", "?z", "?z", "[]", ":i2")
                        + " . ";
        };
    }

    private String elements(Place place) {
        return IntStream.range(0, place.depth > 2 ? 0 : random.nextInt(3 - place.depth / 2))
                .mapToObj(i -> element(place))
                .collect(Collectors.joining(" "));
    }

    private String group(Place place) {
        return "{ " + triple(place) + elements(place.deeper()) + " }";
    }

    private Place negating(Place place, boolean exists) {
        followsFromPremises &= !place.negated && !place.grouped;
        return new Place(place.depth, true, place.grouped, place.inGraph, place.inExists || exists);
    }

    /** What the standard leaves open within an EXISTS, such as a MINUS or a subquery, is not put there. */
    private String element(Place place) {
        return switch (random.nextInt(place.inExists ? 6 : 13)) {
            case 0 -> triple(place);
            case 1 -> group(place) + " UNION " + group(place);
            case 2 -> "FILTER NOT EXISTS " + group(negating(place, true));
            case 3 ->
                "FILTER EXISTS " + group(new Place(place.depth, place.negated, place.grouped, place.inGraph, true));
            case 4 -> "FILTER(" + pick("?x != ?y", "!BOUND(?z)", "?z = :i1 || ?x != :i0", "isIRI(?z)") + ")";
            case 5 -> "FILTER(IF(EXISTS " + group(negating(place, true)) + ", ?x != :i1, ?y != :i2))";
            case 6, 7 -> "OPTIONAL " + group(negating(place, false));
            case 8 -> "MINUS " + group(negating(place, false));
            case 9 ->
                pick(
                        "VALUES ?y { :i0 :i1 :i1 }",
                        "VALUES (?x ?z) { (:i0 :i1) (:i1 UNDEF) (:i2 :i3) (UNDEF :i2) (:i3 :i0) (:i0 :i1) }");
            case 10 ->
                place.inGraph
                        ? triple(place)
                        : "{ GRAPH " + pick("?g", ":g0") + " "
                                + group(new Place(2, place.negated, place.grouped, true, true)) + " }";
            case 11 ->
                place.inGraph ? triple(place) : "{ SELECT " + pick("", "DISTINCT ") + "?y ?z " + group(place) + " }";
            default -> "{ ?y :n ?w" + ++fresh + " BIND(IF(?w" + fresh + " > 1, :i3, 1 / 0) AS ?z) }";
        };
    }
}
