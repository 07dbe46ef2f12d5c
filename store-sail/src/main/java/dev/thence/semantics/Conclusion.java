package dev.thence.semantics;

import dev.thence.Regime;
import dev.thence.io.write.TermFormatter;
import dev.thence.sparql.Evaluation;
import dev.thence.sparql.budget.Budget;
import dev.thence.sparql.translate.QueryCarrier;
import dev.thence.store.layer.Snapshot;
import dev.thence.term.Rdf12;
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
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.eclipse.rdf4j.common.iteration.CloseableIteration;
import org.eclipse.rdf4j.model.BNode;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Triple;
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

/** A graph whose blank nodes may stand for any term, to be found in all that follows from a premise. */
final class Conclusion {
    /** Starts the names of the variables that stand for triple terms. */
    private static final String OF_TRIPLE_TERM = "<<";

    private final List<List<Statement>> parts;

    Conclusion(Iterable<? extends Statement> triples) {
        parts = parts(triples);
    }

    /** The IRIs, blank nodes and literals of a triple, with those inside its triple terms. */
    static Stream<Value> terms(Statement triple) {
        return Stream.of(triple.getSubject(), triple.getPredicate(), triple.getObject())
                .flatMap(Rdf12::leaves);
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

    /** The store may hold a term under another, which {@code encode} gives and {@code decode} undoes. */
    Verdict match(
            Snapshot closed, Regime regime, UnaryOperator<Value> encode, UnaryOperator<Value> decode, Budget budget) {
        Function<List<Statement>, Optional<BindingSet>> solve = triples -> {
            budget.check();
            try (CloseableIteration<BindingSet> solutions = Evaluation.start(
                    closed.retain(),
                    Evaluation.Settings.local(regime, budget),
                    QueryCarrier.queryOf(pattern(triples, encode)),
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
                    found -> found.getBindingNames().stream()
                            .filter(name -> !name.startsWith(OF_TRIPLE_TERM))
                            .forEach(name -> mapping.put(Values.bnode(name), decode.apply(found.getValue(name)))),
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
        Statement triple = triples.get(0);
        return pattern(
                place(triple.getSubject(), encode), place(triple.getPredicate(), encode), triple.getObject(), encode);
    }

    /** A triple term is matched by its parts, as {@link TripleTermNodes} gives them. */
    private static TupleExpr pattern(Var subject, Var predicate, Value object, UnaryOperator<Value> encode) {
        TupleExpr all = new StatementPattern(subject, predicate, place(object, encode));
        if (object instanceof Triple term) {
            List<Value> parts = List.of(term.getSubject(), term.getPredicate(), term.getObject());
            for (int i = 0; i < parts.size(); i++) {
                all = new Join(
                        all,
                        pattern(
                                place(term, encode),
                                place(TripleTermNodes.PARTS.get(i), encode),
                                parts.get(i),
                                encode));
            }
        }
        return all;
    }

    private static Var place(Value term, UnaryOperator<Value> encode) {
        return term.isTriple()
                ? new Var(TermFormatter.full(term))
                : term.isBNode() ? new Var(term.stringValue()) : TupleExprs.createConstVar(encode.apply(term));
    }
}
