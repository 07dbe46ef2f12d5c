package dev.thence.semantics;

import dev.thence.InputException;
import dev.thence.Regime;
import dev.thence.StoreException;
import dev.thence.check.Clashes;
import dev.thence.check.Contradictions;
import dev.thence.check.Premise;
import dev.thence.limit.Budget;
import dev.thence.sparql.Evaluation;
import dev.thence.sparql.translate.Root;
import dev.thence.store.Isolation;
import dev.thence.store.Snapshot;
import dev.thence.store.Store;
import dev.thence.store.Transaction;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.eclipse.rdf4j.common.iteration.CloseableIteration;
import org.eclipse.rdf4j.model.BNode;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Statements;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.algebra.Join;
import org.eclipse.rdf4j.query.algebra.StatementPattern;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.Var;
import org.eclipse.rdf4j.query.algebra.helpers.TupleExprs;
import org.eclipse.rdf4j.query.impl.EmptyBindingSet;

/**
 * Decides whether one graph entails another. Instances are immutable.
 *
 * <pre>{@code Entailment.under(Regime.RDFS).decide(premise, conclusion).entailed()}</pre>
 */
public final class Entailment {
    private final Regime regime;
    private final Datatypes datatypes;
    private final boolean extensional;
    private final Duration timeout;

    private Entailment(Regime regime, Datatypes datatypes, boolean extensional, Duration timeout) {
        this.regime = regime;
        this.datatypes = datatypes;
        this.extensional = extensional;
        this.timeout = timeout;
    }

    /** With the regime's {@linkplain Datatypes#defaultFor usual datatypes}, and a time limit of a minute. */
    public static Entailment under(Regime regime) {
        // A premise is no store, and has no rules of its own.
        return new Entailment(
                regime == Regime.RULES ? Regime.RDFS : regime,
                Datatypes.defaultFor(regime),
                false,
                Duration.ofMinutes(1));
    }

    public Entailment recognising(Datatypes recognised) {
        return new Entailment(regime, recognised, extensional, timeout);
    }

    /** Adds the optional rules ext1 to ext9 of the 2004 RDF Semantics, which need the regime RDFS. */
    public Entailment extensional() {
        if (regime != Regime.RDFS) {
            throw new InputException("the extensional rules extend rdfs, not " + regime);
        }
        return new Entailment(regime, datatypes, true, timeout);
    }

    /** Zero is no limit. Matching blank nodes is NP-complete, so some small graphs take very long. */
    public Entailment within(Duration limit) {
        return new Entailment(regime, datatypes, extensional, limit);
    }

    /**
     * Graph names are ignored. The conclusion's blank nodes are existential, and may stand for literals.
     *
     * @throws QueryInterruptedException at the time limit, when the answer is not known
     */
    public Verdict decide(Iterable<? extends Statement> premise, Iterable<? extends Statement> conclusion) {
        Path folder;
        try {
            folder = Files.createTempDirectory("thence");
        } catch (IOException e) {
            throw StoreException.cannot(
                    "create a folder in", FileUtils.getTempDirectory().toPath(), e);
        }
        Budget budget = new Budget(timeout);
        try (Store store = Store.create(folder);
                Transaction scratch = store.begin(Isolation.SNAPSHOT)) {
            if (regime == Regime.OWL_RL) {
                return underOwl(store, scratch, premise, conclusion, budget);
            }
            Premise given = new Premise(scratch, regime, datatypes, budget);
            premise.forEach(given::add);
            conclusion.forEach(triple -> terms(triple).forEach(given::mention));
            try (Snapshot closed = given.close(extensional)) {
                return given.clashes().isEmpty()
                        ? match(given::encode, given::decode, closed, parts(conclusion), budget)
                        : new Verdict(List.copyOf(given.clashes()), Map.of(), List.of());
            }
        } finally {
            FileUtils.deleteQuietly(folder.toFile());
        }
    }

    /** The engine keeps triples that are not legal RDF, so literals need no stand-ins here. */
    private Verdict underOwl(
            Store store,
            Transaction scratch,
            Iterable<? extends Statement> premise,
            Iterable<? extends Statement> conclusion,
            Budget budget) {
        IRI mentions = Values.iri("urn:uuid:" + UUID.randomUUID());
        premise.forEach(triple -> scratch.add(triple.getSubject(), triple.getPredicate(), triple.getObject(), null));
        conclusion.forEach(triple -> terms(triple)
                .filter(term -> !term.isBNode()
                        && !(term instanceof Literal literal
                                && datatypes.recognises(literal.getDatatype())
                                && datatypes.value(literal) == null))
                .forEach(term -> scratch.add(mentions, mentions, term, null)));
        try (Snapshot given = scratch.snapshot();
                Snapshot closed = store.withDatatypes(regime, given, datatypes.iris(), budget::check)) {
            List<Finding> clashes = new ArrayList<>();
            new Clashes(given, Regime.RDFS, datatypes, budget, clashes::add).run();
            if (clashes.isEmpty()) {
                new Contradictions(closed, regime, budget, clashes::add).run(List.of());
            }
            return clashes.isEmpty()
                    ? match(term -> term, term -> term, closed, parts(conclusion), budget)
                    : new Verdict(List.copyOf(clashes), Map.of(), List.of());
        }
    }

    private static Stream<Value> terms(Statement triple) {
        return Stream.of(triple.getSubject(), triple.getPredicate(), triple.getObject());
    }

    /** The sets of triples that blank nodes tie together. Each can be matched without regard to the others. */
    private static List<List<Statement>> parts(Iterable<? extends Statement> conclusion) {
        Set<Statement> left = new LinkedHashSet<>();
        conclusion.forEach(triple -> left.add(Statements.stripContext(triple)));
        Map<Value, List<Statement>> byNode = new HashMap<>();
        left.forEach(triple -> terms(triple)
                .filter(Value::isBNode)
                .forEach(node ->
                        byNode.computeIfAbsent(node, key -> new ArrayList<>()).add(triple)));
        List<List<Statement>> parts = new ArrayList<>();
        for (Statement first : List.copyOf(left)) {
            List<Statement> part = new ArrayList<>(left.remove(first) ? List.of(first) : List.of());
            for (int i = 0; i < part.size(); i++) {
                terms(part.get(i))
                        .map(byNode::remove)
                        .filter(Objects::nonNull)
                        .flatMap(List::stream)
                        .filter(left::remove)
                        .forEachOrdered(part::add);
            }
            if (!part.isEmpty()) {
                parts.add(part);
            }
        }
        return parts;
    }

    private Verdict match(
            UnaryOperator<Value> encode,
            UnaryOperator<Value> decode,
            Snapshot closed,
            List<List<Statement>> parts,
            Budget budget) {
        Function<List<Statement>, Optional<BindingSet>> solve = triples -> {
            budget.check();
            try (CloseableIteration<BindingSet> solutions = Evaluation.start(
                    closed.retain(),
                    Evaluation.Settings.local(regime, budget),
                    Root.queryOf(pattern(triples, encode)),
                    null,
                    EmptyBindingSet.getInstance())) {
                return solutions.hasNext() ? Optional.of(solutions.next()) : Optional.empty();
            }
        };
        Map<BNode, Value> mapping = new LinkedHashMap<>();
        List<List<Statement>> unmatched = new ArrayList<>();
        for (List<Statement> part : parts) {
            // A triple that fails alone is the clearer answer, and spares the search.
            List<Statement> hopeless = part.stream()
                    .filter(triple -> solve.apply(List.of(triple)).isEmpty())
                    .toList();
            Optional<BindingSet> solution = hopeless.isEmpty() ? solve.apply(part) : Optional.empty();
            solution.ifPresentOrElse(
                    found -> found.forEach(
                            binding -> mapping.put(Values.bnode(binding.getName()), decode.apply(binding.getValue()))),
                    () -> unmatched.add(hopeless.isEmpty() ? part : hopeless));
        }
        return new Verdict(
                List.of(),
                unmatched.isEmpty() ? Collections.unmodifiableMap(mapping) : Map.of(),
                List.copyOf(unmatched));
    }

    /** A balanced tree of joins, so that a long list in the conclusion needs no deep stack. */
    private static TupleExpr pattern(List<Statement> triples, UnaryOperator<Value> encode) {
        if (triples.size() > 1) {
            return new Join(
                    pattern(triples.subList(0, triples.size() / 2), encode),
                    pattern(triples.subList(triples.size() / 2, triples.size()), encode));
        }
        List<Var> places = terms(triples.get(0))
                .map(term ->
                        term.isBNode() ? new Var(term.stringValue()) : TupleExprs.createConstVar(encode.apply(term)))
                .toList();
        return new StatementPattern(places.get(0), places.get(1), places.get(2));
    }
}
