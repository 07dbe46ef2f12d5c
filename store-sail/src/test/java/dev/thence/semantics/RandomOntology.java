package dev.thence.semantics;

import dev.thence.NaiveReasoner;
import dev.thence.NaiveRules;
import dev.thence.Turtle;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Statements;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.OWL;

/** Axioms, data and rules over so few names that they run into each other. In a wild one a name may be of any kind. */
final class RandomOntology {
    /** I is an individual, V a value, C a class and P a property. */
    private static final List<String> AXIOMS = List.of(
            "C sc C",
            "C sc C",
            "P sp P",
            "P rdfs:domain C",
            "P rdfs:range C",
            "C owl:equivalentClass C",
            "P owl:equivalentProperty P",
            "P owl:inverseOf P",
            "P a owl:TransitiveProperty",
            "P a owl:TransitiveProperty",
            "P a owl:SymmetricProperty",
            "P a owl:FunctionalProperty",
            "P a owl:InverseFunctionalProperty",
            "P a owl:ObjectProperty",
            "C a owl:Class",
            "C owl:onProperty P ; owl:someValuesFrom C",
            "C owl:onProperty P ; owl:someValuesFrom owl:Thing",
            "C owl:onProperty P ; owl:allValuesFrom C",
            "C owl:onProperty P ; owl:hasValue V",
            "C owl:onProperty P ; owl:maxCardinality 1",
            "C owl:onProperty P ; owl:maxQualifiedCardinality 1 ; owl:onClass C",
            "C owl:intersectionOf ( C C )",
            "C owl:unionOf ( C C )",
            "C owl:oneOf ( I I )",
            "P owl:propertyChainAxiom ( P P )",
            "C owl:hasKey ( P )",
            "C owl:sameAs C",
            "P owl:sameAs P",
            "P sp owl:sameAs",
            "P sp rdfs:subClassOf",
            "P owl:inverseOf rdfs:subPropertyOf",
            "C sc owl:TransitiveProperty . P a C",
            "P owl:inverseOf rdf:_1",
            "P sp rdf:type");

    /** These would let the datatypes of literals reach legal triples, and the naive reasoner has no datatypes. */
    private static final List<String> ABOUT_TYPE =
            List.of("P owl:inverseOf rdf:type", "P owl:sameAs rdf:type", "rdf:type rdfs:range C");

    /** R is a restriction. Each use of one is a blank node of its own, and most uses repeat an earlier definition. */
    private static final List<String> USES = List.of(
            "C sc R",
            "C sc R",
            "C sc R",
            "R sc C",
            "C owl:equivalentClass R",
            "I a R",
            "P rdfs:range R",
            "P rdfs:domain R",
            "C owl:intersectionOf ( C R )",
            "C owl:unionOf ( R C )",
            "C owl:sameAs R",
            "R owl:hasKey ( P )",
            "R sc R",
            "R owl:onProperty P",
            "R owl:someValuesFrom C",
            "R owl:maxCardinality 1",
            "P sp P",
            "P a owl:ObjectProperty",
            "C a owl:Class");

    private static final List<String> RESTRICTIONS = List.of(
            "[ a owl:Restriction ; owl:onProperty P ; owl:someValuesFrom C ]",
            "[ owl:onProperty P ; owl:someValuesFrom C ]",
            "[ a owl:Restriction ; owl:onProperty P ; owl:allValuesFrom C ]",
            "[ a owl:Restriction ; owl:onProperty P ; owl:hasValue V ]",
            "[ a owl:Restriction ; owl:onProperty P ; owl:someValuesFrom R ]",
            "[ a owl:Restriction ; owl:onProperty P ; owl:allValuesFrom R ]");

    private static final List<String> EQUALITIES = List.of(
            "I owl:sameAs I",
            "I owl:sameAs I",
            "I :p0 V",
            "I :p0 I",
            ":p0 a owl:FunctionalProperty",
            ":p0 a owl:InverseFunctionalProperty");

    private static final List<String> DATA =
            List.of("I P I", "I P I", "I P I", "I P V", "I a C", "I a C", "I owl:sameAs I");
    private static final List<String> RULES = List.of(
            "?x P ?y . ?y P ?z > ?x P ?z",
            "?x :p0 ?y . ?y :p0 ?z > ?x :p0 ?z",
            "?x P ?y > ?y P ?x",
            "?x P ?y . ?y type C > ?x type C",
            "?x P ?y > ?x subClassOf ?y",
            "?x type C ! ?x P ?y > ?x type :lone",
            "?x P ?y ! ?y P ?x > ?x :oneWay ?y",
            "?x type C ! ?x :oneWay ?y . ?y type C > ?x :calm I",
            "?x P ?y ! ?y type C > ?x P ?y",
            "?x P ?y . ?z P ?y > ?x type C",
            "?x type C . ?y P ?z > ?x P I",
            "?x P ?y . ?y P ?z . ?z P ?w > ?x P ?y . ?y P ?x",
            "?x P ?y ! ?z P ?y . ?z type C > ?x :calm ?y",
            "?x type C > ?x type ?x",
            "?x subClassOf C > ?x subClassOf ?x . I type ?x",
            "?x ?p I > ?x P ?p",
            "?x P ?x > ?x type C",
            "I P ?x > I P I",
            "?x P ?z . ?y P ?z > ?x sameAs ?y",
            "?x subClassOf ?r . ?r onProperty P . ?r someValuesFrom ?y > ?x :part ?y",
            "?x type ?r . ?r type Restriction . ?r onProperty ?p > ?x :uses ?p",
            "?x type ?r . ?r onProperty P > ?x :in ?r",
            "?r equivalentClass ?s . ?s onProperty P > ?r :like ?s");

    private final Random random;
    private final int wildness;
    private final boolean hasLiterals;
    private int cells;

    /** What it has more of than usual, if anything. */
    private final List<String> favourites;

    private final List<String> definitions = new ArrayList<>();

    RandomOntology(Random random) {
        this.random = random;
        this.wildness = new int[] {0, 0, 10, 30}[random.nextInt(4)];
        this.hasLiterals = random.nextInt(8) > 0;
        this.favourites = pick(List.of(DATA, USES, USES, EQUALITIES));
    }

    <T> T pick(List<T> from) {
        return from.get(random.nextInt(from.size()));
    }

    private String restriction() {
        if (definitions.isEmpty() || random.nextInt(5) == 0) {
            definitions.add(fill(pick(definitions.isEmpty() ? RESTRICTIONS.subList(0, 4) : RESTRICTIONS)));
        }
        return pick(definitions);
    }

    private String fill(String template) {
        return Pattern.compile("\\b[IVCPR]\\b").matcher(template).replaceAll(found -> {
            if (found.group().equals("R")) {
                return restriction();
            }
            String kind = random.nextInt(100) < wildness ? pick(List.of("I", "C", "P")) : found.group();
            return kind.equals("V")
                    ? pick(hasLiterals ? List.of("\"v\"", "\"w\"", ":i0") : List.of(":i0"))
                    : ":" + kind.toLowerCase(Locale.ROOT) + random.nextInt(kind.equals("I") ? 5 : 4);
        });
    }

    private String template() {
        String template = pick(
                !hasLiterals && random.nextInt(12) == 0
                        ? ABOUT_TYPE
                        : pick(List.of(AXIOMS, AXIOMS, DATA, DATA, favourites, favourites)));
        return hasLiterals || !template.contains("Cardinality") ? template : template();
    }

    List<Statement> quads() {
        IRI graph = random.nextInt(3) == 0 ? Turtle.iri("g" + random.nextInt(2)) : null;
        Map<Value, Value> names = new HashMap<>();
        UnaryOperator<Value> named =
                term -> term.isBNode() ? names.computeIfAbsent(term, cell -> Values.bnode("cell" + cells++)) : term;
        return Turtle.parse("PREFIX owl: <" + OWL.NAMESPACE + "> " + fill(template()) + " .").stream()
                .map(each -> Statements.statement(
                        (Resource) named.apply(each.getSubject()),
                        each.getPredicate(),
                        named.apply(each.getObject()),
                        graph))
                .toList();
    }

    List<NaiveRules.Rule> rules() {
        return IntStream.range(0, random.nextInt(4))
                .mapToObj(i -> NaiveRules.Rule.of("own" + i + ": " + fill(pick(RULES))))
                .toList();
    }

    static String text(List<NaiveRules.Rule> rules) {
        return rules.stream()
                .map(rule ->
                        "# " + rule.name() + "\nRULE { " + patterns(rule.head()) + "} WHERE { " + patterns(rule.body())
                                + (rule.absent().isEmpty() ? "" : "NOT { " + patterns(rule.absent()) + "} ") + "}\n")
                .collect(Collectors.joining());
    }

    private static String patterns(List<NaiveReasoner.Fact> facts) {
        return facts.stream()
                .map(fact -> Stream.of(fact.s(), fact.p(), fact.o())
                        .map(term -> term.isIRI() ? "<" + term + ">" : term.stringValue())
                        .collect(Collectors.joining(" ", "", " . ")))
                .collect(Collectors.joining());
    }
}
