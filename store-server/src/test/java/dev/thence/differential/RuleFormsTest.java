package dev.thence.differential;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Sets;
import dev.thence.InputException;
import dev.thence.NaiveReasoner;
import dev.thence.NaiveRules;
import dev.thence.Regime;
import dev.thence.Seeds;
import dev.thence.Stores;
import dev.thence.Turtle;
import dev.thence.semantics.Inquiry;
import dev.thence.semantics.Proof;
import dev.thence.sparql.budget.Budget;
import dev.thence.storage.file.Disk;
import dev.thence.store.Store;
import dev.thence.store.layer.Tuning;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.GraphMemFactory;
import org.apache.jena.query.ARQ;
import org.apache.jena.query.Query;
import org.apache.jena.query.QueryFactory;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFWriter;
import org.apache.jena.sparql.algebra.Algebra;
import org.apache.jena.sparql.engine.binding.BindingRoot;
import org.apache.jena.sparql.engine.ref.QueryEngineRef;
import org.apache.jena.sparql.modify.TemplateLib;
import org.apache.jena.sparql.util.Context;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.util.Statements;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Random rules with all of SPARQL's forms, kept through random commits. The reference runs each rule as a query in Jena, and then the
 * naive reasoner, until nothing is new, and goes on to the next rule.
 */
class RuleFormsTest {

    private static final String PREFIXES = Turtle.PREFIXES + "PREFIX owl: <" + OWL.NAMESPACE + ">\n";

    private Random random;
    private final Set<Statement> asserted = new LinkedHashSet<>();
    private List<RandomRule> rules;
    private boolean owl;

    static IntStream seeds() {
        return Seeds.range(2).skip(Integer.getInteger("thence.from", 0));
    }

    private Statement quad() {
        String node = ":i" + random.nextInt(5);
        String triple = switch (random.nextInt(12)) {
            case 0, 1, 2 -> " :a " + node;
            case 3, 4, 5 -> " :b " + node;
            case 6, 7, 8, 9 -> " :n " + (random.nextInt(6) - 1);
            case 10 -> " a :C";
            default -> random.nextBoolean() ? " owl:sameAs " + node : "";
        };
        Statement made = Turtle.quad(PREFIXES
                + (triple.isEmpty()
                        ? random.nextBoolean() ? ":a sp :b" : ":b rdfs:range :C"
                        : ":i" + random.nextInt(5) + triple));
        return Statements.statement(
                made.getSubject(),
                made.getPredicate(),
                made.getObject(),
                random.nextBoolean() ? null : Turtle.iri("g" + random.nextInt(2)));
    }

    private String text() {
        return PREFIXES + rules.stream().map(rule -> rule.text).collect(Collectors.joining());
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theClosureIsTheReferencesAfterEachCommitAndEveryProofHolds(int seed, @TempDir Path folder) {
        random = Seeds.random(seed);
        rules = IntStream.range(0, 1 + random.nextInt(3))
                .mapToObj(number -> new RandomRule(random, number))
                .toList();
        owl = random.nextInt(3) == 0;
        int rulesAt = random.nextInt(2);
        Tuning tuning = (seed % 16 == 15 ? Stores.TINY : Tuning.standard()).withMaxTwins(seed % 2 == 0 ? 1 : 8);
        for (int commit = 0; commit < 6; ) {
            try (Store store = new Store(folder, true, tuning, new Disk())) {
                do {
                    change(store, commit == 0, commit == rulesAt);
                    if (commit >= rulesAt) {
                        compare(store);
                    }
                } while (++commit < 6 && random.nextInt(4) > 0);
                assertThat(Stores.faults(store)).as(this::text).isEmpty();
                if (random.nextBoolean()) {
                    store.compact();
                }
            }
        }
    }

    private void change(Store store, boolean first, boolean setsRules) {
        List<Statement> removed =
                asserted.stream().filter(each -> random.nextInt(6) == 0).toList();
        List<Statement> added = Stream.generate(this::quad)
                .limit(first ? 16 : random.nextInt(5))
                .toList();
        removed.forEach(asserted::remove);
        asserted.addAll(added);
        try {
            store.write(() -> {}, transaction -> {
                removed.forEach(quad -> Stores.remove(transaction, quad));
                added.forEach(quad -> Stores.add(transaction, quad));
                transaction.maintain(owl ? Regime.OWL_RL : Regime.RDFS);
                if (setsRules) {
                    transaction.setRules(text());
                }
            });
        } catch (InputException refused) {
            Assumptions.assumeFalse(
                    refused.getMessage().contains("combinations, which is the limit"), refused.getMessage());
            throw new AssertionError(refused.getMessage() + "\n" + text(), refused);
        }
    }

    private static Statement statement(NaiveReasoner.Fact fact, Resource graph) {
        return Statements.statement((Resource) fact.s(), (IRI) fact.p(), fact.o(), graph);
    }

    /** What a rule gives where only some facts hold. The named graphs are RDFS's, which other tests judge. */
    private Set<NaiveReasoner.Fact> construct(RandomRule rule, Set<NaiveReasoner.Fact> facts, Set<Statement> ofRdfs) {
        List<Statement> quads = new ArrayList<>();
        facts.forEach(fact -> quads.add(statement(fact, null)));
        ofRdfs.stream()
                .filter(quad -> quad.getContext() != null && facts.contains(NaiveReasoner.Fact.of(quad)))
                .forEach(quads::add);
        NaiveReasoner.facts(asserted).stream()
                .filter(facts::contains)
                .forEach(fact -> quads.add(statement(fact, Values.iri(RandomRule.ASSERTED))));
        // Jena's reference engine follows the standard's algebra step by step.
        Query query = QueryFactory.create(PREFIXES + rule.query());
        Graph built = GraphMemFactory.createDefaultGraphSameTerm();
        Context context = ARQ.getContext().copy().set(ARQ.optimization, false);
        TemplateLib.calcTriples(
                        query.getConstructTemplate().getTriples(),
                        QueryEngineRef.getFactory()
                                .create(
                                        SubstitutedExists.within(Algebra.compile(query)),
                                        Jena.dataset(quads),
                                        BindingRoot.create(),
                                        context)
                                .iterator())
                .forEachRemaining(triple -> {
                    if (!triple.getSubject().isLiteral() && triple.isConcrete()) {
                        built.add(triple);
                    }
                });
        return NaiveReasoner.facts(
                Turtle.parse(RDFWriter.source(built).lang(Lang.NTRIPLES).asString()));
    }

    private Set<NaiveReasoner.Fact> expected(Set<Statement> ofRdfs) {
        List<Statement> given = new ArrayList<>(asserted);
        Set<NaiveReasoner.Fact> facts =
                NaiveRules.closure(given, owl, List.of()).orElseThrow();
        for (RandomRule rule : rules) {
            for (Set<NaiveReasoner.Fact> more; !facts.containsAll(more = construct(rule, facts, ofRdfs)); ) {
                more.forEach(fact -> given.add(statement(fact, null)));
                facts = NaiveRules.closure(given, owl, List.of()).orElseThrow();
            }
        }
        return facts;
    }

    private void compare(Store store) {
        Set<Statement> ofRdfs = Stores.quads(store, Regime.RDFS);
        Set<NaiveReasoner.Fact> facts = NaiveReasoner.facts(Stores.quads(store, Regime.RULES));
        assertThat(Sets.symmetricDifference(facts, expected(ofRdfs)).stream()
                        .sorted(Comparator.comparing(
                                fact -> !fact.p().stringValue().contains("out")))
                        .limit(3)
                        .map(fact -> (facts.contains(fact) ? "extra " : "missing ") + fact))
                .as("%s with OWL %s, given %s", text(), owl, asserted)
                .isEmpty();

        try (Inquiry inquiry = new Inquiry(store, store.snapshot(), Budget.unlimited())) {
            Set<Proof> seen = Collections.newSetFromMap(new IdentityHashMap<>());
            facts.stream()
                    .filter(fact -> fact.p().stringValue().contains("out"))
                    .limit(6)
                    .forEach(fact -> check(
                            inquiry.explain(statement(fact, null), Regime.RULES).orElseThrow(), facts, ofRdfs, seen));
        }
    }

    private static NaiveReasoner.Fact fact(Proof proof) {
        return new NaiveReasoner.Fact(
                proof.conclusion().subject(),
                proof.conclusion().predicate(),
                proof.conclusion().object());
    }

    /** A step holds if the rule that it names gives its conclusion from its premises alone. */
    private void check(Proof proof, Set<NaiveReasoner.Fact> answer, Set<Statement> ofRdfs, Set<Proof> seen) {
        List<Proof> steps = proof.premises().stream()
                .filter(each -> !each.rule().equals(Proof.ABSENT))
                .toList();
        if (!seen.add(proof) || proof.rule().matches("axiom|rdfs1")) {
            return;
        }
        Set<NaiveReasoner.Fact> premises =
                steps.stream().map(RuleFormsTest::fact).collect(Collectors.toSet());
        RandomRule own = rules.stream()
                .filter(rule -> rule.name.equals(proof.rule()))
                .findFirst()
                .orElse(null);
        Collection<NaiveReasoner.Fact> allowed = proof.rule().equals(Proof.ASSERTED)
                ? NaiveReasoner.facts(asserted)
                : own == null
                        ? NaiveRules.step(premises, proof.rule(), List.of(), answer)
                        : construct(own, own.followsFromPremises ? premises : answer, ofRdfs);
        assertThat(allowed.contains(fact(proof)))
                .as(() -> proof.rule() + " gives " + fact(proof) + " from " + premises + " in " + text())
                .isTrue();
        steps.forEach(step -> check(step, answer, ofRdfs, seen));
    }
}
