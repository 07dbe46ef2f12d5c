package dev.thence;

import static org.junit.jupiter.api.Assertions.assertSame;

import dev.thence.dictionary.Dictionary;
import dev.thence.quad.Scan;
import dev.thence.store.Isolation;
import dev.thence.store.Store;
import dev.thence.store.Transaction;
import dev.thence.store.layer.QuadPattern;
import dev.thence.store.layer.Snapshot;
import dev.thence.store.layer.Tuning;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.util.Statements;
import org.junit.jupiter.api.Assertions;

/** Reading and writing a store in tests. */
public final class Stores {
    /** Sizes so small that a few quads spill, checkpoint and merge. */
    public static final Tuning TINY = new Tuning(20_000, 8_000, 600, 12_000);

    private Stores() {}

    public static void add(Transaction transaction, Statement quad) {
        transaction.add(quad.getSubject(), quad.getPredicate(), quad.getObject(), quad.getContext());
    }

    public static void remove(Transaction transaction, Statement quad) {
        transaction.remove(quad.getSubject(), quad.getPredicate(), quad.getObject(), quad.getContext());
    }

    public static void add(Store store, String turtle) {
        commit(store, List.of(), Turtle.parse(turtle));
    }

    public static void remove(Store store, String turtle) {
        commit(store, Turtle.parse(turtle), List.of());
    }

    public static void commit(Store store, Collection<Statement> removed, Collection<Statement> added) {
        try (Transaction transaction = store.begin(Isolation.SNAPSHOT)) {
            removed.forEach(quad -> remove(transaction, quad));
            added.forEach(quad -> add(transaction, quad));
            transaction.commit();
        }
    }

    public static Set<Statement> quads(Store store, Regime regime) {
        try (Snapshot snapshot = store.under(regime, store.snapshot(), () -> {})) {
            return quads(snapshot, regime);
        }
    }

    public static Set<Statement> quads(Snapshot snapshot, Regime regime) {
        Set<Statement> quads = new HashSet<>();
        Dictionary terms = snapshot.dictionary();
        for (Scan quad = new QuadPattern(null, null, null, null, regime).scan(snapshot); quad.next(); ) {
            quads.add(Statements.statement(
                    (Resource) terms.term(quad.get(0)),
                    (IRI) terms.term(quad.get(1)),
                    terms.term(quad.get(2)),
                    quad.get(3) == 0 ? null : (Resource) terms.term(quad.get(3))));
        }
        return quads;
    }

    public static boolean holds(Store store, Regime regime, String triple) {
        return NaiveReasoner.facts(quads(store, regime)).contains(NaiveReasoner.Fact.of(Turtle.quad(triple)));
    }

    public static List<String> faults(Store store) {
        List<String> faults = new ArrayList<>();
        store.verify(faults::add);
        return faults;
    }

    /** Compares all three regimes with the reference reasoner. */
    public static void assertClosed(Snapshot snapshot, Set<Statement> asserted) {
        assertSame(quads(snapshot, Regime.SIMPLE), asserted, asserted);
        for (Regime regime : List.of(Regime.RDF, Regime.RDFS)) {
            assertSame(NaiveReasoner.facts(quads(snapshot, regime)), NaiveReasoner.closure(asserted, regime), asserted);
        }
    }

    private static <T> void assertSame(Set<T> actual, Set<T> expected, Set<Statement> asserted) {
        if (!actual.equals(expected)) {
            Assertions.fail("extra "
                    + actual.stream()
                            .filter(one -> !expected.contains(one))
                            .limit(5)
                            .toList() + ", missing "
                    + expected.stream()
                            .filter(one -> !actual.contains(one))
                            .limit(5)
                            .toList() + ", given " + asserted.stream().limit(40).toList());
        }
    }
}
