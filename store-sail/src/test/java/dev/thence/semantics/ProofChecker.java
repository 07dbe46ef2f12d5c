package dev.thence.semantics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.NaiveReasoner;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;

/** Judges a proof step by step against the W3C's rule table. It shares no code with the store. */
final class ProofChecker {
    /** Each rule's premises and then its conclusion. Single letters are variables. */
    private static final Map<String, String> RULES = Map.ofEntries(
            Map.entry("rdfD2", "x p y ; p type Property"),
            Map.entry("rdfs2", "p domain c ; x p y ; x type c"),
            Map.entry("rdfs3", "p range c ; x p y ; y type c"),
            Map.entry("rdfs4a", "x p y ; x type Resource"),
            Map.entry("rdfs4b", "x p y ; y type Resource"),
            Map.entry("rdfs5", "p subPropertyOf q ; q subPropertyOf r ; p subPropertyOf r"),
            Map.entry("rdfs6", "p type Property ; p subPropertyOf p"),
            Map.entry("rdfs7", "p subPropertyOf q ; x p y ; x q y"),
            Map.entry("rdfs8", "c type Class ; c subClassOf Resource"),
            Map.entry("rdfs9", "c subClassOf d ; x type c ; x type d"),
            Map.entry("rdfs10", "c type Class ; c subClassOf c"),
            Map.entry("rdfs11", "c subClassOf d ; d subClassOf e ; c subClassOf e"),
            Map.entry("rdfs12", "p type ContainerMembershipProperty ; p subPropertyOf member"),
            Map.entry("rdfs13", "c type Datatype ; c subClassOf Literal"));

    private final Set<Statement> asserted;

    ProofChecker(Set<Statement> asserted) {
        this.asserted = asserted;
    }

    private static List<Value> terms(Fact fact) {
        return List.of(fact.subject(), fact.predicate(), fact.object());
    }

    private static boolean isAxiom(Fact fact) {
        return NaiveReasoner.OF_RDFS.contains(new NaiveReasoner.Fact(fact.subject(), fact.predicate(), fact.object()))
                || (NaiveReasoner.isMembership(fact.subject())
                        && membershipAxioms(fact.subject()).contains(fact));
    }

    private static List<Fact> membershipAxioms(Value property) {
        return List.of(
                new Fact(property, RDF.TYPE, RDF.PROPERTY),
                new Fact(property, RDF.TYPE, RDFS.CONTAINERMEMBERSHIPPROPERTY),
                new Fact(property, RDFS.DOMAIN, RDFS.RESOURCE),
                new Fact(property, RDFS.RANGE, RDFS.RESOURCE));
    }

    /** Checks a proof, and returns its number of rule applications. */
    int check(Proof proof, Set<Fact> below) {
        assertThat(below).as("a proof rests on its own conclusion").doesNotContain(proof.conclusion());
        if (proof.premises().isEmpty()) {
            List<Resource> graphs = asserted.stream()
                    .filter(quad -> Fact.of(quad).equals(proof.conclusion()))
                    .map(Statement::getContext)
                    .toList();
            assertThat(proof.graphs()).containsExactlyInAnyOrderElementsOf(graphs);
            assertThat(
                            proof.rule().equals("asserted")
                                    ? !graphs.isEmpty()
                                    : proof.rule().matches("axiom|rdfs1") && isAxiom(proof.conclusion()))
                    .as("%s", proof)
                    .isTrue();
            return 0;
        }
        List<Fact> facts = Stream.concat(
                        proof.premises().stream().map(Proof::conclusion), Stream.of(proof.conclusion()))
                .toList();
        String[] patterns = RULES.get(proof.rule()).split(" ; ");
        Map<String, Value> bound = new HashMap<>();
        assertThat(facts.size() == patterns.length
                        && IntStream.range(0, patterns.length).allMatch(i -> match(patterns[i], facts.get(i), bound)))
                .as("%s", proof)
                .isTrue();
        Set<Fact> path = new HashSet<>(below);
        path.add(proof.conclusion());
        return 1
                + proof.premises().stream()
                        .mapToInt(premise -> check(premise, path))
                        .sum();
    }

    private static Value resolve(String word, Map<String, Value> bound) {
        return word.length() == 1
                ? bound.get(word)
                : SimpleValueFactory.getInstance()
                        .createIRI((word.equals("type") || word.equals("Property") ? RDF.NAMESPACE : RDFS.NAMESPACE)
                                + word);
    }

    private static boolean match(String pattern, Fact fact, Map<String, Value> bound) {
        String[] words = pattern.split(" ");
        for (int i = 0; i < 3; i++) {
            bound.putIfAbsent(words[i], terms(fact).get(i));
            if (!terms(fact).get(i).equals(resolve(words[i], bound))) {
                return false;
            }
        }
        return true;
    }

    /** The fewest rule applications that prove each fact, by trying every rule on everything until none improves. */
    Map<Fact, Integer> leastCosts() {
        Map<Fact, Integer> costs = new HashMap<>();
        asserted.forEach(quad -> costs.put(Fact.of(quad), 0));
        NaiveReasoner.OF_RDFS.forEach(axiom -> costs.put(new Fact(axiom.s(), axiom.p(), axiom.o()), 0));
        asserted.stream()
                .flatMap(quad -> terms(Fact.of(quad)).stream())
                .filter(NaiveReasoner::isMembership)
                .flatMap(term -> membershipAxioms(term).stream())
                .forEach(axiom -> costs.put(axiom, 0));
        Map<Fact, Integer> before;
        do {
            before = new HashMap<>(costs);
            Map<Fact, Integer> known = before;
            Map<Value, List<Fact>> byPredicate =
                    known.keySet().stream().collect(Collectors.groupingBy(Fact::predicate));
            RULES.values().forEach(rule -> apply(List.of(rule.split(" ; ")), Map.of(), 1, known, byPredicate, costs));
        } while (!costs.equals(before));
        return costs;
    }

    private static void apply(
            List<String> rule,
            Map<String, Value> bound,
            int cost,
            Map<Fact, Integer> known,
            Map<Value, List<Fact>> byPredicate,
            Map<Fact, Integer> costs) {
        List<Value> wanted = Arrays.stream(rule.get(0).split(" "))
                .map(word -> resolve(word, bound))
                .toList();
        if (rule.size() == 1) {
            costs.merge(new Fact(wanted.get(0), wanted.get(1), wanted.get(2)), cost, Math::min);
            return;
        }
        for (Fact fact : wanted.get(1) == null ? known.keySet() : byPredicate.getOrDefault(wanted.get(1), List.of())) {
            if ((wanted.get(0) == null || wanted.get(0).equals(fact.subject()))
                    && (wanted.get(2) == null || wanted.get(2).equals(fact.object()))) {
                Map<String, Value> extended = new HashMap<>(bound);
                if (match(rule.get(0), fact, extended)) {
                    apply(rule.subList(1, rule.size()), extended, cost + known.get(fact), known, byPredicate, costs);
                }
            }
        }
    }
}
