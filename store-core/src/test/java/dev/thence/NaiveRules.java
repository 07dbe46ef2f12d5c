package dev.thence;

import static java.util.Objects.requireNonNullElse;

import com.google.common.base.Splitter;
import com.google.common.collect.Iterables;
import dev.thence.NaiveReasoner.Fact;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.eclipse.rdf4j.model.vocabulary.XSD;

/**
 * The reference for OWL 2 RL and for users' rules: it tries every rule on every triple until nothing is new. The
 * table follows section 4.3 of OWL 2 Profiles, with no regard for speed. It shares no code with the store.
 */
public final class NaiveRules {
    private static final String TABLE = """
   eq-ref: ?s ?p ?o > ?s sameAs ?s . ?p sameAs ?p . ?o sameAs ?o
   eq-sym: ?x sameAs ?y > ?y sameAs ?x
   eq-trans: ?x sameAs ?y . ?y sameAs ?z > ?x sameAs ?z
   eq-rep-s: ?s sameAs ?t . ?s ?p ?o > ?t ?p ?o
   eq-rep-p: ?p sameAs ?q . ?s ?p ?o > ?s ?q ?o
   eq-rep-o: ?o sameAs ?t . ?s ?p ?o > ?s ?p ?t
   prp-ap: > label type AnnotationProperty . comment type AnnotationProperty . seeAlso type AnnotationProperty
   prp-ap: > isDefinedBy type AnnotationProperty . deprecated type AnnotationProperty . versionInfo type AnnotationProperty
   prp-ap: > priorVersion type AnnotationProperty . backwardCompatibleWith type AnnotationProperty
   prp-ap: > incompatibleWith type AnnotationProperty
   prp-fp: ?p type FunctionalProperty . ?x ?p ?a . ?x ?p ?b > ?a sameAs ?b
   prp-ifp: ?p type InverseFunctionalProperty . ?a ?p ?y . ?b ?p ?y > ?a sameAs ?b
   prp-symp: ?p type SymmetricProperty . ?x ?p ?y > ?y ?p ?x
   prp-trp: ?p type TransitiveProperty . ?x ?p ?y . ?y ?p ?z > ?x ?p ?z
   prp-eqp1: ?p equivalentProperty ?q . ?x ?p ?y > ?x ?q ?y
   prp-eqp2: ?p equivalentProperty ?q . ?x ?q ?y > ?x ?p ?y
   prp-inv1: ?p inverseOf ?q . ?x ?p ?y > ?y ?q ?x
   prp-inv2: ?p inverseOf ?q . ?x ?q ?y > ?y ?p ?x
   cls-thing: > Thing type owl:Class
   cls-nothing1: > Nothing type owl:Class
   cls-svf1: ?x someValuesFrom ?y . ?x onProperty ?p . ?u ?p ?v . ?v type ?y > ?u type ?x
   cls-svf2: ?x someValuesFrom Thing . ?x onProperty ?p . ?u ?p ?v > ?u type ?x
   cls-avf: ?x allValuesFrom ?y . ?x onProperty ?p . ?u type ?x . ?u ?p ?v > ?v type ?y
   cls-hv1: ?x hasValue ?y . ?x onProperty ?p . ?u type ?x > ?u ?p ?y
   cls-hv2: ?x hasValue ?y . ?x onProperty ?p . ?u ?p ?y > ?u type ?x
   cls-maxc2: ?x maxCardinality 1 . ?x onProperty ?p . ?u type ?x . ?u ?p ?a . ?u ?p ?b > ?a sameAs ?b
   cls-maxqc3: ?x maxQualifiedCardinality 1 . ?x onProperty ?p . ?x onClass ?c . ?u type ?x . ?u ?p ?a . ?a type ?c \
   . ?u ?p ?b . ?b type ?c > ?a sameAs ?b
   cls-maxqc4: ?x maxQualifiedCardinality 1 . ?x onProperty ?p . ?x onClass Thing . ?u type ?x . ?u ?p ?a . ?u ?p ?b > ?a sameAs ?b
   cax-eqc1: ?c equivalentClass ?d . ?x type ?c > ?x type ?d
   cax-eqc2: ?c equivalentClass ?d . ?x type ?d > ?x type ?c
   dt-type1: > rdf:PlainLiteral type Datatype . Literal type Datatype
   scm-cls: ?c type owl:Class > ?c subClassOf ?c . ?c equivalentClass ?c . ?c subClassOf Thing . Nothing subClassOf ?c
   scm-eqc1: ?c equivalentClass ?d > ?c subClassOf ?d . ?d subClassOf ?c
   scm-eqc2: ?c subClassOf ?d . ?d subClassOf ?c > ?c equivalentClass ?d
   scm-op: ?p type ObjectProperty > ?p subPropertyOf ?p . ?p equivalentProperty ?p
   scm-dp: ?p type DatatypeProperty > ?p subPropertyOf ?p . ?p equivalentProperty ?p
   scm-eqp1: ?p equivalentProperty ?q > ?p subPropertyOf ?q . ?q subPropertyOf ?p
   scm-eqp2: ?p subPropertyOf ?q . ?q subPropertyOf ?p > ?p equivalentProperty ?q
   scm-dom1: ?p domain ?c . ?c subClassOf ?d > ?p domain ?d
   scm-dom2: ?q domain ?c . ?p subPropertyOf ?q > ?p domain ?c
   scm-rng1: ?p range ?c . ?c subClassOf ?d > ?p range ?d
   scm-rng2: ?q range ?c . ?p subPropertyOf ?q > ?p range ?c
   scm-hv: ?c hasValue ?i . ?c onProperty ?p . ?d hasValue ?i . ?d onProperty ?q . ?p subPropertyOf ?q > ?c subClassOf ?d
   scm-svf1: ?c someValuesFrom ?y . ?c onProperty ?p . ?d someValuesFrom ?z . ?d onProperty ?p . ?y subClassOf ?z > ?c subClassOf ?d
   scm-svf2: ?c someValuesFrom ?y . ?c onProperty ?p . ?d someValuesFrom ?y . ?d onProperty ?q . ?p subPropertyOf ?q > ?c subClassOf ?d
   scm-avf1: ?c allValuesFrom ?y . ?c onProperty ?p . ?d allValuesFrom ?z . ?d onProperty ?p . ?y subClassOf ?z > ?c subClassOf ?d
   scm-avf2: ?c allValuesFrom ?y . ?c onProperty ?p . ?d allValuesFrom ?y . ?d onProperty ?q . ?p subPropertyOf ?q > ?d subClassOf ?c
   """;

    private static final String RDFS_TABLE = """
   rdfD2: ?s ?p ?o > ?p type rdf:Property
   rdfs2|prp-dom: ?p domain ?c . ?x ?p ?y > ?x type ?c
   rdfs3|prp-rng: ?p range ?c . ?x ?p ?y > ?y type ?c
   rdfs4a: ?s ?p ?o > ?s type Resource
   rdfs4b: ?s ?p ?o > ?o type Resource
   rdfs5|scm-spo: ?p subPropertyOf ?q . ?q subPropertyOf ?r > ?p subPropertyOf ?r
   rdfs6: ?p type rdf:Property > ?p subPropertyOf ?p
   rdfs7|prp-spo1: ?p subPropertyOf ?q . ?x ?p ?y > ?x ?q ?y
   rdfs8: ?c type Class > ?c subClassOf Resource
   rdfs9|cax-sco: ?c subClassOf ?d . ?x type ?c > ?x type ?d
   rdfs10: ?c type Class > ?c subClassOf ?c
   rdfs11|scm-sco: ?c subClassOf ?d . ?d subClassOf ?e > ?c subClassOf ?e
   rdfs12: ?p type ContainerMembershipProperty > ?p subPropertyOf member
   rdfs13: ?c type Datatype > ?c subClassOf Literal
   """;

    private static final List<String> OF_RDFS = List.of(
            "Resource",
            "Class",
            "member",
            "ContainerMembershipProperty",
            "label",
            "comment",
            "seeAlso",
            "isDefinedBy",
            "subClassOf",
            "subPropertyOf",
            "domain",
            "range",
            "Datatype",
            "Literal");

    /** A rule. A variable is a blank node whose label starts with a question mark. It fires only if nothing matches {@code absent}. */
    public record Rule(String name, List<Fact> body, List<Fact> absent, List<Fact> head) {
        /** Reads {@code name: patterns ! patterns > patterns}, where the part from "!" is optional. */
        public static Rule of(String line) {
            List<String> parts = Splitter.onPattern(": |>").splitToList(line);
            List<String> sides = Splitter.on('!').splitToList(parts.get(1) + "!");
            return new Rule(parts.get(0), patterns(sides.get(0)), patterns(sides.get(1)), patterns(parts.get(2)));
        }
    }

    private static final List<Rule> RDFS_RULES =
            RDFS_TABLE.lines().map(Rule::of).toList();
    private static final List<Rule> OWL_RULES =
            (RDFS_TABLE + TABLE).lines().map(Rule::of).toList();

    /** What follows from the axioms alone follows from any data, so every closure can start from it. */
    private static final NaiveRules RDFS_AXIOMS =
            new NaiveRules(null, NaiveReasoner.OF_RDFS).close(false, List.of(), Set.of());

    private static final NaiveRules OWL_AXIOMS =
            new NaiveRules(null, NaiveReasoner.OF_RDFS).close(true, List.of(), Set.of());

    private final NaiveRules base;
    private final Set<Fact> facts = new HashSet<>();
    private final Map<Fact, List<Fact>> index = new HashMap<>();
    private final Deque<Fact> untried = new ArrayDeque<>();
    private int maxFacts = Integer.MAX_VALUE;

    private NaiveRules(NaiveRules base, Collection<Fact> given) {
        this.base = base;
        given.forEach(this::add);
    }

    private void add(Fact fact) {
        if ((base == null || !base.facts.contains(fact)) && facts.add(fact)) {
            untried.add(fact);
            for (int mask = 0; mask < 8; mask++) {
                index.computeIfAbsent(
                                new Fact(
                                        mask % 2 == 0 ? null : fact.s(),
                                        mask / 2 % 2 == 0 ? null : fact.p(),
                                        mask < 4 ? null : fact.o()),
                                key -> new ArrayList<>())
                        .add(fact);
            }
        }
    }

    private static Value term(String word) {
        if (word.startsWith("?") || word.equals("1")) {
            return word.equals("1")
                    ? Values.literal("1", XSD.INTEGER)
                    : SimpleValueFactory.getInstance().createBNode(word);
        }
        String space = word.startsWith(":")
                ? Turtle.BASE
                : word.equals("type") || word.startsWith("rdf:")
                        ? RDF.NAMESPACE
                        : OF_RDFS.contains(word) ? RDFS.NAMESPACE : OWL.NAMESPACE;
        return SimpleValueFactory.getInstance().createIRI(space + word.substring(word.indexOf(':') + 1));
    }

    private static List<Fact> patterns(String text) {
        return Splitter.on(" . ")
                .trimResults()
                .omitEmptyStrings()
                .splitToStream(text)
                .map(Splitter.on(' ')::splitToList)
                .map(words -> new Fact(term(words.get(0)), term(words.get(1)), term(words.get(2))))
                .toList();
    }

    static boolean isVariable(Value term) {
        return term.isBNode() && term.stringValue().charAt(0) == '?';
    }

    private static boolean isLegal(Fact fact) {
        return !fact.s().isLiteral() && fact.p().isIRI();
    }

    /**
     * The legal triples that follow, by the alternating fixpoint: judging negations by too few facts gives too many, and the other
     * way round. For stratified rules the two estimates meet. Empty if they never do.
     */
    public static Optional<Set<Fact>> closure(Collection<Statement> asserted, boolean owl, List<Rule> own) {
        boolean negates = own.stream().anyMatch(rule -> !rule.absent.isEmpty());
        for (Set<Fact> least = Set.of(); ; ) {
            Set<Fact> most = closed(asserted, owl, own, least).legalFacts();
            Set<Fact> next = negates ? closed(asserted, owl, own, most).legalFacts() : most;
            if (next.equals(most) || next.equals(least)) {
                return Optional.of(next).filter(most::equals);
            }
            least = next;
        }
    }

    /** @param known the facts by which negations are judged */
    static NaiveRules closed(Collection<Statement> asserted, boolean owl, List<Rule> own, Set<Fact> known) {
        return new NaiveRules(owl ? OWL_AXIOMS : RDFS_AXIOMS, NaiveReasoner.facts(asserted)).close(owl, own, known);
    }

    private Set<Fact> legalFacts() {
        return Stream.concat(base.facts.stream(), facts.stream())
                .filter(NaiveRules::isLegal)
                .collect(Collectors.toSet());
    }

    /** The standard's rules, once for each way in which these facts match the premises that are chosen. */
    Set<Rule> instances(boolean owl, Function<Rule, List<Fact>> chosen) {
        Set<Rule> instances = new HashSet<>();
        for (Rule rule : owl ? Iterables.concat(OWL_RULES, listRules()) : RDFS_RULES) {
            solve(
                    chosen.apply(rule),
                    Binding.NONE,
                    false,
                    bound -> instances.add(new Rule(
                            rule.name,
                            rule.body.stream().map(bound::fillKnown).toList(),
                            List.of(),
                            rule.head.stream().map(bound::fillKnown).toList())));
        }
        return instances;
    }

    /** Whether more than so many facts follow under OWL, where every negation holds. It stops once that is known. */
    public static boolean outgrows(Collection<Statement> asserted, List<Rule> own, int most) {
        NaiveRules closing = new NaiveRules(OWL_AXIOMS, NaiveReasoner.facts(asserted));
        closing.maxFacts = most;
        return closing.close(true, own, Set.of()).facts.size() > most;
    }

    private NaiveRules close(boolean owl, List<Rule> own, Set<Fact> answer) {
        List<Rule> table = owl ? OWL_RULES : RDFS_RULES;
        List<Fact> found = new ArrayList<>();
        do {
            while (!untried.isEmpty()) {
                Fact fact = untried.remove();
                found.addAll(NaiveReasoner.membershipAxioms(fact, Regime.RDFS));
                for (Rule rule : table) {
                    for (Fact pattern : rule.body) {
                        Binding bound = Binding.NONE.with(pattern, fact);
                        if (bound != null) {
                            solve(without(rule.body, pattern), bound, false, each -> conclude(rule, each, found));
                        }
                    }
                }
                found.forEach(this::add);
                found.clear();
                if (facts.size() > maxFacts) {
                    return this;
                }
            }
            apply(
                            Iterables.concat(
                                    owl ? listRules() : List.of(),
                                    Iterables.filter(table, rule -> rule.body.isEmpty())),
                            own,
                            answer)
                    .forEach(this::add);
        } while (!untried.isEmpty());
        return this;
    }

    private static List<Fact> without(List<Fact> body, Fact matched) {
        List<Fact> rest = new ArrayList<>(body);
        rest.remove(matched);
        return rest;
    }

    /** What the rules of one name conclude from some premises, in one step. */
    public static List<Fact> step(Set<Fact> premises, String name, List<Rule> own, Set<Fact> answer) {
        NaiveRules given = new NaiveRules(null, premises);
        return given.apply(
                Iterables.filter(Iterables.concat(OWL_RULES, given.listRules()), rule -> name.matches(rule.name)),
                own.stream().filter(rule -> rule.name.equals(name)).toList(),
                answer);
    }

    private List<Fact> apply(Iterable<Rule> standard, List<Rule> own, Set<Fact> answer) {
        List<Fact> found = new ArrayList<>();
        for (Rule rule : own) {
            solve(rule.body, Binding.NONE, true, bound -> {
                if (rule.absent.isEmpty() || !matchesIn(answer, rule.absent, bound)) {
                    conclude(rule, bound, found);
                }
            });
        }
        found.removeIf(fact -> !isLegal(fact));
        standard.forEach(rule -> solve(rule.body, Binding.NONE, false, bound -> conclude(rule, bound, found)));
        return found;
    }

    private static boolean matchesIn(Set<Fact> answer, List<Fact> patterns, Binding bound) {
        return bound != null
                && (patterns.isEmpty()
                        || answer.stream()
                                .anyMatch(fact -> matchesIn(
                                        answer,
                                        patterns.subList(1, patterns.size()),
                                        bound.with(patterns.get(0), fact))));
    }

    /** The store does not say of a literal, for no other reason, that it is the same as itself. */
    private static void conclude(Rule rule, Binding bound, List<Fact> found) {
        for (Fact head : rule.head) {
            Fact fact = bound.fill(head);
            if (!(fact.s().isLiteral()
                    && fact.s().equals(fact.o())
                    && rule.name.matches("eq-ref|prp-(i?fp|key)|cls-max.*"))) {
                found.add(fact);
            }
        }
    }

    /** The values of some variables, as a chain. */
    private record Binding(Value variable, Value value, Binding rest) {
        static final Binding NONE = new Binding(null, null, null);

        Value get(Value term) {
            return !isVariable(term) ? term : term.equals(variable) ? value : rest == null ? null : rest.get(term);
        }

        Fact fill(Fact pattern) {
            return new Fact(get(pattern.s()), get(pattern.p()), get(pattern.o()));
        }

        Fact fillKnown(Fact pattern) {
            Fact known = fill(pattern);
            return new Fact(
                    requireNonNullElse(known.s(), pattern.s()),
                    requireNonNullElse(known.p(), pattern.p()),
                    requireNonNullElse(known.o(), pattern.o()));
        }

        /** Null if they do not match. */
        Binding with(Fact pattern, Fact fact) {
            Binding predicate = with(pattern.p(), fact.p());
            Binding object = predicate == null ? null : predicate.with(pattern.o(), fact.o());
            return object == null ? null : object.with(pattern.s(), fact.s());
        }

        private Binding with(Value term, Value given) {
            Value known = get(term);
            return known == null ? new Binding(term, given, this) : known.equals(given) ? this : null;
        }
    }

    Iterable<Fact> matches(Value s, Value p, Value o) {
        List<Fact> own = index.getOrDefault(new Fact(s, p, o), List.of());
        return base == null ? own : Iterables.concat(base.matches(s, p, o), own);
    }

    private void solve(List<Fact> body, Binding bound, boolean legal, Consumer<Binding> out) {
        if (body.isEmpty()) {
            out.accept(bound);
            return;
        }
        Fact wanted = bound.fill(body.get(0));
        for (Fact fact : matches(wanted.s(), wanted.p(), wanted.o())) {
            Binding more = bound.with(body.get(0), fact);
            if (more != null && (!legal || isLegal(fact))) {
                solve(body.subList(1, body.size()), more, legal, out);
            }
        }
    }

    private void readings(Value cell, List<Value> cells, List<Value> members, Consumer<List<Value>> out) {
        if (cell.equals(RDF.NIL) && !members.isEmpty()) {
            out.accept(members);
        }
        for (Fact first :
                cells.contains(cell) || cell.equals(RDF.NIL) ? List.<Fact>of() : matches(cell, RDF.FIRST, null)) {
            matches(cell, RDF.REST, null)
                    .forEach(rest -> readings(rest.o(), with(cells, cell), with(members, first.o()), out));
        }
    }

    private static <T> List<T> with(List<T> list, T last) {
        return Stream.concat(list.stream(), Stream.of(last)).toList();
    }

    /** The rules that speak of lists, written out for each list that there is. */
    private List<Rule> listRules() {
        List<Rule> rules = new ArrayList<>();
        for (String kind : List.of("propertyChainAxiom", "hasKey", "intersectionOf", "unionOf", "oneOf")) {
            matches(null, term(kind), null)
                    .forEach(fact -> readings(
                            fact.o(), List.of(), List.of(), members -> listRules(kind, fact.s(), members, rules)));
        }
        return rules;
    }

    private static void listRules(String kind, Value c, List<Value> members, List<Rule> rules) {
        Value x = term("?x");
        Value y = term("?y");
        List<Fact> body = new ArrayList<>(
                kind.equals("hasKey") ? List.of(new Fact(x, RDF.TYPE, c), new Fact(y, RDF.TYPE, c)) : List.of());
        for (int i = 0; i < members.size(); i++) {
            Value m = members.get(i);
            switch (kind) {
                case "propertyChainAxiom" -> body.add(new Fact(term("?" + i), m, term("?" + (i + 1))));
                case "hasKey" -> body.addAll(List.of(new Fact(x, m, term("?" + i)), new Fact(y, m, term("?" + i))));
                case "intersectionOf" -> {
                    body.add(new Fact(x, RDF.TYPE, m));
                    rules.add(new Rule(
                            "cls-int2",
                            List.of(new Fact(x, RDF.TYPE, c)),
                            List.of(),
                            List.of(new Fact(x, RDF.TYPE, m))));
                    rules.add(new Rule("scm-int", List.of(), List.of(), List.of(new Fact(c, RDFS.SUBCLASSOF, m))));
                }
                case "unionOf" -> {
                    rules.add(new Rule(
                            "cls-uni",
                            List.of(new Fact(x, RDF.TYPE, m)),
                            List.of(),
                            List.of(new Fact(x, RDF.TYPE, c))));
                    rules.add(new Rule("scm-uni", List.of(), List.of(), List.of(new Fact(m, RDFS.SUBCLASSOF, c))));
                }
                default -> rules.add(new Rule("cls-oo", List.of(), List.of(), List.of(new Fact(m, RDF.TYPE, c))));
            }
        }
        switch (kind) {
            case "propertyChainAxiom" ->
                rules.add(new Rule(
                        "prp-spo2", body, List.of(), List.of(new Fact(term("?0"), c, term("?" + members.size())))));
            case "hasKey" -> rules.add(new Rule("prp-key", body, List.of(), List.of(new Fact(x, OWL.SAMEAS, y))));
            case "intersectionOf" ->
                rules.add(new Rule("cls-int1", body, List.of(), List.of(new Fact(x, RDF.TYPE, c))));
            default -> {}
        }
    }
}
