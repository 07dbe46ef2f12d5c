package dev.thence.differential;

import dev.thence.Regime;
import dev.thence.Stores;
import dev.thence.Turtle;
import dev.thence.sail.ThenceConnection;
import dev.thence.sail.ThenceSail;
import dev.thence.sparql.exec.batch.QueryTuning;
import dev.thence.sparql.optimize.Optimizer;
import dev.thence.sparql.parse.Prefixes;
import dev.thence.sparql.parse.QueryParser;
import dev.thence.sparql.plan.JoinMethod;
import dev.thence.sparql.translate.QueryCarrier;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.eclipse.rdf4j.query.Dataset;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.impl.EmptyBindingSet;

/** The store under test, with its data in several layers, and with ways to evaluate that are drawn at random. */
final class Subject implements AutoCloseable {
    final ThenceSail sail;
    private final Random random;

    Subject(Path folder, Random random) {
        this.sail = new ThenceSail(folder);
        this.random = random;
        sail.setRegime(Regime.SIMPLE);
        sail.setUnionDefaultGraph(false);
    }

    /** Adds some statements and removes them again, so that the layers above must hide them, and then adds the parts in turn. */
    void fill(String removed, List<String> parts) {
        String all = removed
                + IntStream.range(0, 300).mapToObj(i -> ":x :y " + i + " .").collect(Collectors.joining(" "));
        Stores.add(sail.store(), all);
        Stores.remove(sail.store(), all);
        parts.forEach(part -> Stores.add(sail.store(), part));
    }

    /** Gives the regimes beyond RDFS something to conclude, in both kinds of table. */
    void prepareFor(Regime regime) {
        if (regime == Regime.OWL_RL || regime == Regime.RULES) {
            Stores.add(sail.store(), ":r a <" + OWL.TRANSITIVEPROPERTY + "> . :q <" + OWL.INVERSEOF + "> :w");
            sail.store().write(() -> {}, transaction -> {
                transaction.maintain(Regime.OWL_RL);
                transaction.setRules(Turtle.expand("RULE { ?y a :C2 ; :p ?x } WHERE { ?x :r ?y . ?y :q ?z }"));
            });
        }
    }

    /** Each rewrite and join method is on or off, and batches and memory are small enough for these rows to overflow them. */
    QueryTuning retune(int rows) {
        QueryTuning tuning = random.nextInt(4) == 0
                ? QueryTuning.DEFAULT
                : new QueryTuning(
                        random.nextBoolean() ? Long.MAX_VALUE / 32 : 8L * random.nextInt(8 * rows),
                        Long.MAX_VALUE,
                        random.nextBoolean() ? 1024 : 1 + random.nextInt(Math.min(1024, rows)),
                        random.nextBoolean() ? 1 : Long.MAX_VALUE,
                        subset(Optimizer.Rewrite.class),
                        subset(JoinMethod.class));
        sail.setTuning(tuning);
        return tuning;
    }

    private <T extends Enum<T>> Set<T> subset(Class<T> type) {
        Set<T> chosen = EnumSet.allOf(type);
        chosen.removeIf(each -> random.nextInt(3) == 0);
        return chosen;
    }

    List<String> rows(String query, Regime regime) {
        return rows(new QueryCarrier(QueryParser.parse(query, null, Prefixes.NONE)), null, regime);
    }

    List<String> rows(TupleExpr query, Dataset dataset, Regime regime) {
        try (ThenceConnection connection = sail.getConnection()) {
            connection.setRegime(regime);
            return Jena.rows(connection.evaluate(query, dataset, EmptyBindingSet.getInstance(), true));
        }
    }

    /** The order counts only where the query ends in a sort on all that it selects. */
    static List<String> comparable(String query, List<String> rows) {
        return query.matches("(?s).* ORDER BY [^{}]*")
                ? rows
                : rows.stream().sorted().toList();
    }

    @Override
    public void close() {
        sail.shutDown();
    }
}
