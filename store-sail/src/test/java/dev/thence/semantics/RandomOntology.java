package dev.thence.semantics;

import dev.thence.NaiveReasoner;
import dev.thence.NaiveRules;
import dev.thence.Turtle;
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
            "?x P ?z . ?y P ?z > ?x sameAs ?y");

    private final Random random;
    private final int wildness;
    private int cells;

    RandomOntology(Random random) {
        this.random = random;
        this.wildness = new int[] {0, 0, 10, 30}[random.nextInt(4)];
    }

    <T> T pick(List<T> from) {
        return from.get(random.nextInt(from.size()));
    }

    private String fill(String template) {
        return Pattern.compile("\\b[IVCP]\\b").matcher(template).replaceAll(found -> {
            String kind = random.nextInt(100) < wildness ? pick(List.of("I", "C", "P")) : found.group();
            return kind.equals("V")
                    ? pick(List.of("\"v\"", "\"w\"", ":i0"))
                    : ":" + kind.toLowerCase(Locale.ROOT) + random.nextInt(kind.equals("I") ? 5 : 4);
        });
    }

    List<Statement> quads() {
        IRI graph = random.nextInt(3) == 0 ? Turtle.iri("g" + random.nextInt(2)) : null;
        Map<Value, Value> names = new HashMap<>();
        UnaryOperator<Value> named =
                term -> term.isBNode() ? names.computeIfAbsent(term, cell -> Values.bnode("cell" + cells++)) : term;
        return Turtle.parse("PREFIX owl: <" + OWL.NAMESPACE + "> " + fill(pick(random.nextInt(5) < 2 ? AXIOMS : DATA)))
                .stream()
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
