package dev.thence.shacl;

import dev.thence.Turtle;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Shapes and triples over so few names that they run into each other. */
final class RandomShapes {
    static final String PREFIXES = Turtle.PREFIXES
            + "PREFIX sh: <http://www.w3.org/ns/shacl#>\nPREFIX owl: <http://www.w3.org/2002/07/owl#>\n";

    private static final int NAMED = 4;

    /** P is a property, C a class, I an individual and V any value. */
    private static final List<String> PATTERNS = List.of(
            "$this P ?value . FILTER(isIRI(?value))",
            "$this P ?value . FILTER NOT EXISTS { ?value a C }",
            "$this P ?x . ?x P ?value . FILTER(?value != $this)",
            "?value P $this . OPTIONAL { ?value P ?y } FILTER(!BOUND(?y))",
            "$this P ?value . ?other P ?value . FILTER(!sameTerm(?other, $this))",
            "$this P/P* ?value . ?value a C",
            "$this P* ?value . FILTER NOT EXISTS { ?value P [] }",
            "{ $this P ?value } UNION { ?value P $this } ?value P V",
            "{ $this P ?value } UNION { ?value a C FILTER(sameTerm(?value, $this)) }",
            "FILTER NOT EXISTS { $this a/rdfs:subClassOf* C }",
            "I P ?value . FILTER NOT EXISTS { $this P ?value }",
            "OPTIONAL { $this P ?value } FILTER NOT EXISTS { ?value P I }",
            "$this ?any ?value . ?value a C",
            "{ SELECT $this (COUNT(*) AS ?value) { $this P/P? [] } GROUP BY $this } FILTER(?value > 1)",
            "{ SELECT $this ?value { $this P ?value FILTER(isIRI(?value)) } ORDER BY ?value LIMIT 1 }");

    private static final List<String> TARGETS = List.of(
            "?this P ?x . ?x a C",
            "?this a C FILTER NOT EXISTS { ?this P [] }",
            "{ ?this P I } UNION { I P ?this }",
            "?this P [] MINUS { ?this a C }",
            "I P+ ?this");

    private final Random random;

    /**
     * Whether shapes may refer to one another in circles, and have the forms in which Jena departs from the standard. It
     * orders IRIs. It applies {@code sh:closed} in a property shape to the focus node, where the standard says to the values,
     * and does the same with {@code sh:property} unless the property shape is itself a value of that.
     */
    private final boolean wild;

    RandomShapes(Random random, boolean wild) {
        this.random = random;
        this.wild = wild;
    }

    private String pick(String... options) {
        return options[random.nextInt(options.length)];
    }

    private String some(int most, String separator, Supplier<String> item) {
        return Stream.generate(item).limit(1 + random.nextInt(most)).collect(Collectors.joining(separator));
    }

    String filled(String template) {
        return Pattern.compile("\\b[PCIV]\\b").matcher(template).replaceAll(letter -> switch (letter.group()) {
            case "P" -> ":p" + random.nextInt(3);
            case "C" -> ":C" + random.nextInt(4);
            case "I" -> ":i" + random.nextInt(6);
            default ->
                random.nextInt(3) > 0
                        ? ":i" + random.nextInt(6)
                        : pick(
                                "1",
                                "2",
                                "2.5",
                                "'a'",
                                "'abc'",
                                "'a'@en",
                                "'b'@en",
                                "'a'@de-AT",
                                "true",
                                "'x'^^xsd:integer",
                                "'2020-01-01'^^xsd:date");
        });
    }

    String triple() {
        return filled(pick(
                        "I P V",
                        "I P V",
                        "I P V",
                        "I P V",
                        "I P I",
                        "I :number " + random.nextInt(4),
                        "I a C",
                        "I a C",
                        "C rdfs:subClassOf C"))
                + " .\n";
    }

    String axiom() {
        return filled(pick(
                        "P rdfs:domain C",
                        "P rdfs:range C",
                        "P rdfs:subPropertyOf P",
                        "C rdfs:subClassOf C",
                        "P owl:inverseOf P",
                        "P a owl:TransitiveProperty",
                        "I owl:sameAs I",
                        "C owl:equivalentClass C"))
                + " .\n";
    }

    String shapes() {
        return PREFIXES
                + IntStream.range(0, NAMED)
                        .mapToObj(n -> ":S" + n + " a sh:Shape ; "
                                + (n > 0 && random.nextInt(3) == 0 ? "" : some(2, " ; ", this::target) + " ; ")
                                + body(n, 2, n % 2 == 1 && random.nextBoolean()) + " .\n")
                        .distinct()
                        .collect(Collectors.joining());
    }

    /** What one shape says, which names no other. */
    String condition() {
        return body(NAMED, 2, random.nextBoolean());
    }

    private String target() {
        return filled(pick(
                "sh:targetClass C",
                "sh:targetClass C",
                "sh:targetNode V",
                "sh:targetSubjectsOf P",
                "sh:targetObjectsOf P",
                "sh:target [ a sh:SPARQLTarget ; sh:select " + query("SELECT ?this", TARGETS) + " ]"));
    }

    private String query(String head, List<String> patterns) {
        return "\"\"\"" + Turtle.PREFIXES + head + " { " + patterns.get(random.nextInt(patterns.size())) + " }\"\"\"";
    }

    private String path(int depth) {
        return switch (depth == 0 ? 0 : random.nextInt(9)) {
            case 1, 2 -> "[ sh:inversePath " + path(wild ? depth - 1 : 0) + " ]";
            case 3 -> "( " + path(depth - 1) + " " + path(depth - 1) + " )";
            case 4 -> "[ sh:alternativePath ( " + path(depth - 1) + " " + path(depth - 1) + " ) ]";
            case 5 ->
                "[ " + pick("sh:zeroOrMorePath ", "sh:oneOrMorePath ", "sh:zeroOrOnePath ") + path(depth - 1) + " ]";
            default -> filled("P");
        };
    }

    private String inner(int within, int depth) {
        int least = wild ? 0 : within + 1;
        return least < NAMED && random.nextInt(3) < (wild ? 2 : 1)
                ? ":S" + (least + random.nextInt(NAMED - least))
                : "[ " + body(within, depth - 1, random.nextBoolean()) + " ]";
    }

    private String body(int within, int depth, boolean property) {
        Map<String, String> parts = new LinkedHashMap<>();
        if (property) {
            parts.put("sh:path", "sh:path " + path(2));
        }
        for (int i = random.nextInt(3); i >= 0; i--) {
            String part = depth > 0 && random.nextBoolean() ? nested(within, depth, property) : filled(plain(property));
            parts.putIfAbsent(part.startsWith("sh:property") ? part : part.substring(0, part.indexOf(' ')), part);
        }
        return String.join(" ; ", parts.values());
    }

    private String nested(int within, int depth, boolean property) {
        return switch (random.nextInt(property ? 8 : 7)) {
            case 0 -> "sh:not " + inner(within, depth);
            case 1, 2 ->
                "sh:node "
                        + (wild
                                ? inner(within, depth)
                                : within < 2 && random.nextBoolean()
                                        ? ":S2"
                                        : "[ " + body(within, depth - 1, false) + " ]");
            case 3 ->
                pick("sh:and", "sh:or", "sh:or", "sh:xone") + " ( " + inner(within, depth) + " " + inner(within, depth)
                        + " )";
            case 7 ->
                "sh:qualifiedValueShape " + inner(within, depth)
                        + pick(" ; sh:qualifiedMinCount 1", " ; sh:qualifiedMaxCount 1", " ; sh:qualifiedMinCount 2")
                        + (wild ? pick("", " ; sh:qualifiedValueShapesDisjoint true") : "");
            default ->
                property && !wild
                        ? "sh:minCount 1"
                        : "sh:property [ " + body(within, depth - 1, true)
                                + (random.nextInt(4) == 0
                                        ? " ; sh:property [ " + body(within, 0, true) + " ] ]"
                                        : " ]");
        };
    }

    private String plain(boolean property) {
        return switch (random.nextInt(property ? 7 : 4)) {
            case 0 ->
                pick(
                        "sh:class C",
                        "sh:class C",
                        "sh:hasValue V",
                        "sh:in ( V V V V )",
                        "sh:severity sh:Warning ; sh:class C");
            case 1 ->
                pick(
                        "sh:datatype xsd:integer",
                        "sh:datatype xsd:string",
                        "sh:nodeKind sh:IRI",
                        "sh:nodeKind sh:BlankNodeOrLiteral",
                        "sh:minInclusive 2",
                        "sh:maxExclusive 2.5",
                        "sh:minExclusive 'a'",
                        "sh:minLength 2",
                        "sh:maxLength 1",
                        "sh:pattern '[aB1]$' ; sh:flags 'i'",
                        "sh:languageIn ( 'de' )");
            case 2 ->
                pick(
                        "sh:equals P",
                        "sh:disjoint P",
                        "sh:class C",
                        property && !wild ? "sh:class C" : "sh:closed true ; sh:ignoredProperties ( rdf:type P )");
            case 3 ->
                property && !wild
                        ? "sh:minCount 1"
                        : "sh:sparql [ sh:select " + query("SELECT DISTINCT $this ?value", PATTERNS) + " ]";
            default ->
                pick(
                        "sh:minCount 1",
                        "sh:minCount 2",
                        "sh:maxCount 1",
                        "sh:maxCount 2",
                        "sh:uniqueLang true",
                        pick("sh:lessThan", "sh:lessThanOrEquals") + (wild ? " P" : " :number"));
        };
    }
}
