package dev.thence.differential;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Regime;
import dev.thence.Seeds;
import dev.thence.Stores;
import dev.thence.Turtle;
import dev.thence.store.Store;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.sparql.exec.QueryExec;
import org.eclipse.rdf4j.model.util.Statements;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Rules with filters, computed terms and negations, kept through random commits, beside Jena's answer to the same text as a query.
 * There is enough data that joins leave their first plan.
 */
class RandomRulesTest {
    private static final int NODES = 160;

    /** They conclude with :out and nothing else, and do not read it, so one pass of each is their closure. */
    private static final List<String> RULES = List.of(
            "{ ?a :out ?b } WHERE { ?a :v ?x . ?b :w ?y FILTER(?x = ?y) }",
            "{ ?a :out ?b } WHERE { ?a :v ?x . ?b :w ?y FILTER(sameTerm(?y, ?x) && ?a != ?b) }",
            "{ ?a :out ?b } WHERE { ?a :v ?x . ?b :w ?y FILTER(LCASE(STR(?x)) = LCASE(STR(?y))) }",
            "{ ?a :out ?b } WHERE { ?a :v ?x . ?b :w ?y FILTER(?x = ?y || ?a = ?b) }",
            "{ ?a :out ?b } WHERE { ?a :n ?x ; :in ?g . ?b :in ?g ; :n ?y FILTER(?y = ?x + 1) }",
            "{ ?a :out ?b } WHERE { ?a :n ?x . ?b :to ?c . ?c :n ?y FILTER(?x = ?y * 2) }",
            "{ ?a :out ?b } WHERE { ?a :v ?x BIND(UCASE(STR(?x)) AS ?y) ?b :w ?y }",
            "{ ?a :out ?b } WHERE { ?a :in ?g . ?b :in ?g . ?a :n ?x . ?b :n ?x }",
            "{ ?a :out :seen } WHERE { ?a :in ?g . ?b :in ?g ; :n 7 }",
            "{ ?a :out ?g } WHERE { ?a :n 7 ; :to ?any . ?some :in ?g }",
            "{ ?a :out :twin } WHERE { ?a :n ?x . ?b :n ?x ; :v ?any FILTER(?a != ?b) }",
            "{ ?k :out ?g } WHERE { ?a :n ?x ; :in ?g BIND(IRI(CONCAT('urn:n', STR(?x))) AS ?k) }",
            "{ [ :out ?g , ?b ] } WHERE { ?a :in ?g ; :to ?b }",
            "{ ?g :out ?a } WHERE { ?a :in ?g ; :n ?x FILTER NOT EXISTS { ?b :in ?g ; :n ?y FILTER(?y > ?x) } }",
            "{ ?a :out :most } WHERE { ?a :n ?x FILTER NOT EXISTS { ?b :n ?y FILTER(?y > ?x) } }",
            "{ ?a :out :alone } WHERE { ?a :v ?x FILTER NOT EXISTS { ?b :w ?y FILTER(?x = ?y) } }",
            "{ ?a :out :far } WHERE { ?a :n ?x FILTER NOT EXISTS { ?a :to ?b . ?b :to ?c . ?c :in :g0 } }",
            "{ ?a :out ?b } WHERE { ?a :v ?x . ?b :to ?c . ?c :w ?y FILTER(?x = ?y) FILTER NOT EXISTS { ?b :in ?g . ?d :in ?g ; :n 7 } }",
            "{ ?a :out :calm } WHERE { ?a :in :g1 FILTER NOT EXISTS { ?b :n 7 ; :to ?c } }");

    /** Several of these are equal in value, and differ as terms. */
    private static final List<String> VALUES = List.of(
            "#",
            "#.0",
            "#e0",
            "'0#'^^xsd:int",
            "'#'^^xsd:float",
            "-#",
            "'k#'",
            "'K#'",
            "'k#'@en",
            ":i#",
            "'1#-01-01T12:00:00Z'^^xsd:dateTime",
            "'1#-01-01T13:00:00+01:00'^^xsd:dateTime");

    private Random random;

    static IntStream seeds() {
        return Seeds.range(5);
    }

    private String triple() {
        String value = VALUES.get(random.nextInt(VALUES.size())).replace("#", "" + (100 + random.nextInt(20)));
        return ":i" + random.nextInt(NODES)
                + switch (random.nextInt(5)) {
                    case 0 -> " :v " + value;
                    case 1 -> " :w " + value;
                    case 2 -> " :n " + random.nextInt(100);
                    case 3 -> " :in :g" + random.nextInt(5) / 4;
                    default -> " :to :i" + random.nextInt(NODES);
                }
                + " .\n";
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theConclusionsAreWhatJenaConstructsAfterEachCommit(int seed, @TempDir Path folder) {
        random = Seeds.random(seed);
        String rule = Turtle.PREFIXES + "CONSTRUCT " + RULES.get(seed % RULES.size());
        Set<String> asserted = new TreeSet<>();
        int rulesAt = random.nextInt(2);
        try (Store store = Store.create(folder)) {
            for (int commit = 0; commit < 7; commit++) {
                if (commit == rulesAt) {
                    store.write(() -> {}, transaction -> transaction.setRules(rule));
                }
                int odds = random.nextBoolean() ? 5 : 200;
                List<String> removed = asserted.stream()
                        .filter(each -> random.nextInt(odds) == 0)
                        .toList();
                List<String> added = IntStream.range(0, commit == 0 ? 800 : 700 / odds)
                        .mapToObj(i -> triple())
                        .toList();
                Stores.commit(store, Turtle.parse(String.join("", removed)), Turtle.parse(String.join("", added)));
                removed.forEach(asserted::remove);
                asserted.addAll(added);
                if (commit >= rulesAt) {
                    assertThat(concluded(store))
                            .as("%s after commit %d", rule, commit)
                            .isEqualTo(constructed(rule, asserted));
                }
            }
            assertThat(Stores.faults(store)).isEmpty();
        }
    }

    private static List<String> concluded(Store store) {
        return bySubject(Jena.dataset(Stores.quads(store, Regime.RULES).stream()
                        .filter(quad -> quad.getPredicate().getLocalName().equals("out"))
                        .map(Statements::stripContext)
                        .toList())
                .getDefaultGraph());
    }

    private static List<String> constructed(String query, Set<String> triples) {
        Graph data = RDFParser.fromString(Turtle.PREFIXES + String.join("", triples), Lang.TURTLE)
                .toGraph();
        return bySubject(QueryExec.graph(data).query(query).construct());
    }

    /** A line for each subject, with its objects. Blank nodes go without their labels, which each engine chooses. */
    private static List<String> bySubject(Graph graph) {
        Map<Node, Set<String>> objects = new HashMap<>();
        graph.find()
                .forEach(triple -> objects.computeIfAbsent(triple.getSubject(), key -> new TreeSet<>())
                        .add(triple.getObject().getURI()));
        return objects.entrySet().stream()
                .map(node -> (node.getKey().isBlank() ? "" : node.getKey().getURI()) + node.getValue())
                .sorted()
                .toList();
    }
}
